/**
 * Takes Csound's WebAssembly out of `@csound/browser`, whose own loader is slow and hides the C API. The debugging
 * sections are dropped, some functions and the stack pointer are added to the exports, and its loops are metered.
 */

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inflateSync } from 'node:zlib';
import { normalizePath, type Plugin } from 'vite';
import { ADDED_EXPORTS } from '../../engine/wasm/exports.ts';
import { Kind, leb, Section, text } from '../../format/wasm-encoding.ts';
import { addMeter } from './meter.ts';
import { functionIndexes, readSections, sectionName } from './wasm-reader.ts';
import { append, writeModule } from './wasm-writer.ts';

const ID = 'virtual:csound-wasm';
const ROOT = join(import.meta.dirname, '../../..');
const SOURCE = join(ROOT, 'node_modules/@csound/browser/dist/csound.js');
/** The code that decides what the file holds. */
const RECIPE = [
  ...['plugin', 'meter', 'loops', 'wasm-reader', 'wasm-writer'].map((name) => `src/build/csound/${name}.ts`),
  'src/engine/wasm/exports.ts',
  'src/format/wasm-encoding.ts',
];

/** The module before it is metered. */
export function extractCsound(): Uint8Array<ArrayBuffer> {
  const packed = /"(eNr[\w+/=]{1000})/.exec(readFileSync(SOURCE, 'latin1'));
  if (!packed) throw new Error('@csound/browser no longer holds its WebAssembly as a zlib string');
  const base64 = packed.input.slice(packed.index + 1, packed.input.indexOf('"', packed.index + 1));
  const all = readSections(inflateSync(Buffer.from(base64, 'base64')));
  const sections = all.filter((each) => each.id !== Section.custom || sectionName(each) === 'name');
  const indexes = functionIndexes(sections);
  const added = ADDED_EXPORTS.map((name) => {
    if (!indexes.has(name)) throw new Error(`Csound's WebAssembly has no function called ${name}`);
    return [...text(name), Kind.function, ...leb(indexes.get(name)!)];
  });
  append(sections, Section.export, [...added, [...text('stackPointer'), Kind.global, 0]]);
  return writeModule(sections);
}

/** The path of the finished file, which is made when it is missing or out of date. */
function csoundWasmFile(): string {
  const hash = createHash('sha1').update(String(statSync(SOURCE).size));
  for (const path of RECIPE) hash.update(readFileSync(join(ROOT, path)));
  const folder = join(ROOT, '.cache/csound', hash.digest('hex'));
  const file = join(folder, 'csound.wasm');
  if (!existsSync(file)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${file}.${process.pid}`, addMeter(extractCsound()));
    renameSync(`${file}.${process.pid}`, file);
  }
  return file;
}

/** Makes `virtual:csound-wasm` export the file's URL: an asset for pages, and a `file:` URL for Node. */
export function csoundWasm(): Plugin {
  return {
    name: 'csound-wasm',
    resolveId: (id) => (id === ID ? `\0${ID}` : undefined),
    load(id, options) {
      if (id !== `\0${ID}`) return undefined;
      const file = csoundWasmFile();
      if (!options?.ssr) return `export { default } from ${JSON.stringify(`${normalizePath(file)}?url`)};`;
      if (this.environment.mode !== 'build') return `export default ${JSON.stringify(pathToFileURL(file))};`;
      const asset = this.emitFile({ type: 'asset', fileName: 'csound.wasm', source: readFileSync(file) });
      return `export default import.meta.ROLLUP_FILE_URL_${asset};`;
    },
  };
}
