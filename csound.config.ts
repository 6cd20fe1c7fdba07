/**
 * Takes Csound's WebAssembly out of `@csound/browser`, whose own loader is slow and hides the C API. The code is left as
 * it is: the debugging sections are dropped, and some functions and the stack pointer are added to the exports.
 */

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inflateSync } from 'node:zlib';
import { normalizePath, type Plugin } from 'vite';
import { ADDED_EXPORTS } from './src/engine/wasm/exports.ts';
import { HEADER, Kind, leb, Section, section, text, vector } from './src/format/wasm-encoding.ts';

const ID = 'virtual:csound-wasm';
const SOURCE = join(import.meta.dirname, 'node_modules/@csound/browser/dist/csound.js');
/** The part of the name section that names functions. */
const FUNCTION_NAMES = 1;

class Reader {
  at = 0;
  readonly bytes: Buffer;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  number(): number {
    for (let value = 0, shift = 0; ; shift += 7) {
      const byte = this.bytes[this.at++]!;
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  }

  sized(): Buffer {
    const size = this.number();
    return this.bytes.subarray(this.at, (this.at += size));
  }

  *sections(): Generator<{ id: number; body: Reader; whole: Buffer }> {
    while (this.at < this.bytes.length) {
      const start = this.at;
      yield { id: this.number(), body: new Reader(this.sized()), whole: this.bytes.subarray(start, this.at) };
    }
  }
}

function functionIndexes(names: Reader): Map<string, number> {
  const { body } = [...names.sections()].find(({ id }) => id === FUNCTION_NAMES)!;
  const pairs = Array.from({ length: body.number() }, () => [body.number(), body.sized().toString()] as const);
  return new Map(pairs.map(([index, name]) => [name, index]));
}

function extract(): Buffer {
  const packed = /"(eNr[\w+/=]{1000})/.exec(readFileSync(SOURCE, 'latin1'));
  if (!packed) throw new Error('@csound/browser no longer holds its WebAssembly as a zlib string');
  const base64 = packed.input.slice(packed.index + 1, packed.input.indexOf('"', packed.index + 1));
  const wasm = inflateSync(Buffer.from(base64, 'base64'));
  const sections = [...new Reader(wasm.subarray(HEADER.length)).sections()];
  const names = sections.find(({ id, body }) => id === Section.custom && body.sized().toString() === 'name')!;
  const indexes = functionIndexes(names.body);
  const added = ADDED_EXPORTS.map((name) => {
    if (!indexes.has(name)) throw new Error(`Csound's WebAssembly has no function called ${name}`);
    return [...text(name), Kind.function, ...leb(indexes.get(name)!)];
  });
  added.push([...text('stackPointer'), Kind.global, 0]);
  const kept = sections.filter((each) => each.id !== Section.custom || each === names);
  const parts = kept.map(({ id, body, whole }) => {
    if (id !== Section.export) return whole;
    const count = body.number() + added.length;
    return Uint8Array.from(section(id, [...leb(count), ...body.bytes.subarray(body.at), ...added.flat()]));
  });
  return Buffer.concat([Uint8Array.from(HEADER), ...parts]);
}

/** The path of the extracted file, which is made when it is missing or out of date. */
function csoundWasmFile(): string {
  const recipe = [statSync(SOURCE).size, ...vector(ADDED_EXPORTS.map(text))].join();
  const folder = join(import.meta.dirname, '.cache/csound', createHash('sha1').update(recipe).digest('hex'));
  const file = join(folder, 'csound.wasm');
  if (!existsSync(file)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${file}.${process.pid}`, extract());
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
