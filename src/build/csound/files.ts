/** Makes each WebAssembly file once, and keeps it until the code that decides what it holds is changed. */

import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { createHash } from 'node:crypto';
import { dirname, join } from 'node:path';
import type { CsoundVersion } from '../../format/csd/csound-version.ts';
import { filesUnder } from '../up-to-date.ts';
import { compileFft, compileKernels } from './compile-kernels.ts';
import { extractCsound, packageFile } from './extract.ts';
import { linkKernels } from './link-kernels.ts';
import { addMeter } from './meter.ts';
import { RECIPES } from './recipes.ts';

const ROOT = join(import.meta.dirname, '../../..');
const MAKERS = [
  'src/build/csound',
  'src/engine/builds/csound6/layout.ts',
  'src/engine/builds/csound7/layout.ts',
  'src/engine/builds/replacement.ts',
  'src/engine/wasm/exports.ts',
  'src/engine/wasm/memory.ts',
  'src/format/wasm-encoding.ts',
  'node_modules/assemblyscript/package.json',
];

const underWay = new Map<string, Promise<string>>();

async function make(file: string, bytes: () => Promise<Uint8Array>): Promise<string> {
  if (existsSync(file)) return file;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(`${file}.${process.pid}`, await bytes());
  renameSync(`${file}.${process.pid}`, file);
  return file;
}

function cached(name: string, bytes: () => Promise<Uint8Array>): Promise<string> {
  const hash = createHash('sha1');
  for (const recipe of Object.values(RECIPES)) hash.update(String(statSync(packageFile(recipe)).size));
  for (const path of MAKERS.flatMap((maker) => [...filesUnder(join(ROOT, maker))])) hash.update(readFileSync(path));
  const file = join(ROOT, '.cache/csound', hash.digest('hex'), name);
  if (!underWay.has(file)) underWay.set(file, make(file, bytes));
  return underWay.get(file)!;
}

/** The path of the Fourier transform that scripts use. */
export function fftFile(): Promise<string> {
  return cached('fft.wasm', compileFft);
}

/** The path of one Csound's compiled kernels. */
export function kernelsFile(version: CsoundVersion): Promise<string> {
  return cached(`kernels${version}.wasm`, () => compileKernels(version));
}

/** The path of a finished Csound: changed as its recipe says, with its kernels, and metered. */
export function csoundWasmFile(version: CsoundVersion): Promise<string> {
  return cached(`csound${version}.wasm`, async () => {
    const kernels = readFileSync(await kernelsFile(version));
    return addMeter(linkKernels(extractCsound(RECIPES[version]), kernels, RECIPES[version]));
  });
}
