/** Compiles the AssemblyScript in `kernels`. */

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LAYOUT as LAYOUT_6 } from '../../engine/builds/csound6/layout.ts';
import { LAYOUT as LAYOUT_7 } from '../../engine/builds/csound7/layout.ts';
import { REPLACEMENT_LAYOUTS } from '../../engine/builds/replacement.ts';
import { HEAP_START } from '../../engine/wasm/memory.ts';
import type { CsoundVersion } from '../../format/csd/csound-version.ts';

const KERNELS_FOLDER = join(import.meta.dirname, 'kernels');
/** The kernels' tables and scratch lie above either Csound's data, and far below the top of its stack. */
const DATA_START = 2 * 2 ** 20;

const POINTERS = 4096;

/** Its own declarations would change the types of JavaScript's arrays for the whole project, so they are not loaded. */
const COMPILER = 'assemblyscript/asc';
interface Compiler {
  main(
    args: string[],
    files: { readFile(name: string): string | null; writeFile(name: string, bytes: Uint8Array): void },
  ): Promise<{ error: Error | null; stderr: { toString(): string } }>;
}
const OPTIONS =
  '--optimizeLevel 3 --shrinkLevel 0 --noAssert --runtime stub --enable simd --zeroFilledMemory --importMemory --noExportMemory';

/**
 * Every function is inlined: a call would push a loop's values out of their registers, and a helper's flags are meant to
 * be folded away. The mark for that is not TypeScript, so the files go without it.
 */
function readInlined(name: string): string | null {
  const path = join(KERNELS_FOLDER, name);
  return existsSync(path) ? readFileSync(path, 'utf8').replace(/^(?=(export )?function )/gm, '@inline ') : null;
}

async function compile(entry: string, flags: readonly string[]): Promise<Uint8Array<ArrayBuffer>> {
  // It takes a second to load, and most builds find its work in the cache.
  const { main } = (await import(/* @vite-ignore */ COMPILER)) as Compiler;
  let module: Uint8Array<ArrayBuffer> | undefined;
  const { error, stderr } = await main([`${entry}.ts`, '--outFile', 'out.wasm', ...OPTIONS.split(' '), ...flags], {
    readFile: readInlined,
    writeFile: (_name, bytes) => void (module = new Uint8Array(bytes)),
  });
  if (error || !module) throw new Error(`The kernels do not compile:\n${stderr.toString()}`);
  return module;
}

export function compileFft(): Promise<Uint8Array<ArrayBuffer>> {
  return compile('scripts', []);
}

export function compileKernels(version: CsoundVersion): Promise<Uint8Array<ArrayBuffer>> {
  const layout = version === 6 ? LAYOUT_6 : LAYOUT_7;
  const constants = [layout, REPLACEMENT_LAYOUTS[version]].flatMap((structures) =>
    Object.entries<object>({ ...structures }).flatMap(([structure, fields]) =>
      // The compiler takes no negative constant.
      Object.entries<number>({ ...fields }).flatMap(([field, offset]) =>
        offset < 0 ? [] : `${structure}_${field}=${offset}`,
      ),
    ),
  );
  const uses = [`CSOUND=${version}`, `POINTERS=${POINTERS}`, `HEAP_START=${HEAP_START}`, ...constants].flatMap(
    (constant) => ['--use', constant],
  );
  return compile(`csound${version}`, ['--importTable', '--memoryBase', String(DATA_START), ...uses]);
}
