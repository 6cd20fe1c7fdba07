/** Packs the site's WebAssembly as src/format/wasm-packing.ts reads it. No index, slot, export or address changes. */

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join as joinPath } from 'node:path';
import { gzipSync } from 'node:zlib';
import { normalizePath, type Plugin } from 'vite';
import { HEADER, I32, leb, Op, Section, signedLeb } from '../format/wasm-encoding.ts';
import { Operands, OPERANDS_OF, Stream, STREAM_COUNT } from '../format/wasm-packing.ts';
import { Reader, readSections } from './csound/wasm-reader.ts';
import { join, type Bytes } from './csound/wasm-writer.ts';

const ROOT = joinPath(import.meta.dirname, '../..');
/** The code that decides what a packed file holds. */
const MAKERS = ['src/build/packing.ts', 'src/format/wasm-packing.ts'];
const WASM_URL = /\.wasm\?url$/;

class Streams {
  readonly #streams = Array.from({ length: STREAM_COUNT }, (): number[] => []);
  /** The bytes of the module that they stand for. */
  written = 0;

  /** Takes bytes of the module. */
  put(stream: number, bytes: Bytes): void {
    this.note(stream, bytes);
    this.written += bytes.length;
  }

  /** Takes bytes that only guide the unpacking. */
  note(stream: number, bytes: Bytes): void {
    const target = this.#streams[stream]!;
    for (let i = 0; i < bytes.length; i++) target.push(bytes[i]!);
  }

  joined(): Uint8Array {
    const header = Uint32Array.of(this.written, ...this.#streams.map(({ length }) => length));
    return join([new Uint8Array(header.buffer), ...this.#streams]);
  }
}

/** Sorts the rest of a function's body into the streams. The linker pads numbers to five bytes, which is undone here. */
function putCode(streams: Streams, reader: Reader): void {
  const { bytes } = reader;
  while (reader.at < bytes.length) {
    const { code, operand, start, end } = reader.instruction();
    const operands = OPERANDS_OF[code]!;
    streams.put(Stream.codes, [code]);
    if (operands === Operands.none) continue;
    const given = bytes.subarray(start + 1, end);
    if (operands === Operands.counted) {
      streams.note(Stream.others, [...Array<number>(Math.floor(given.length / 255)).fill(255), given.length % 255]);
      streams.put(Stream.others, given);
    } else if (operands === Operands.memory) {
      const place = new Reader(given);
      streams.put(Stream.codes, [place.number()]);
      streams.put(Stream.offsets, leb(place.number() >>> 0));
    } else if (code === I32.constant) streams.put(operands, signedLeb(operand));
    else streams.put(operands, [Op.call, Op.getGlobal, Op.setGlobal].includes(code) ? leb(operand) : given);
  }
}

/** The functions' names, and any other custom section, are left out. */
export function packWasm(module: Uint8Array): Uint8Array<ArrayBuffer> {
  const sections = readSections(module).filter(({ id }) => id !== Section.custom);
  const place = sections.findIndex(({ id }) => id === Section.code);
  const written = sections.map(({ id, body }) => join([[id, ...leb(body.length)], body]));
  const streams = new Streams();
  const code = new Reader(sections[place]!.body);
  const functions = code.list(() => {
    const reader = new Reader(code.sized());
    reader.list(() => [reader.number(), reader.byte()]);
    const [locals, before] = [reader.bytes.subarray(0, reader.at), streams.written];
    putCode(streams, reader);
    const length = streams.written - before;
    return { head: join([leb(locals.length + length), locals]), length };
  });
  const count = leb(functions.length);
  const size = functions.reduce((sum, { head, length }) => sum + head.length + length, count.length);
  const runs = [
    { head: join([HEADER, ...written.slice(0, place), [Section.code, ...leb(size), ...count]]), length: 0 },
    ...functions,
    { head: join(written.slice(place + 1)), length: 0 },
  ];
  for (const { head, length } of runs) {
    streams.note(Stream.lengths, [...leb(head.length), ...leb(length)]);
    streams.put(Stream.raw, head);
  }
  // A low memLevel makes short blocks, whose codes follow the changing contents more closely.
  return gzipSync(streams.joined(), { level: 9, memLevel: 6 });
}

/** The path of a module's packed copy, which is made when it is missing. */
function packedFile(path: string): string {
  const module = readFileSync(path);
  const hash = createHash('sha1').update(module);
  for (const maker of MAKERS) hash.update(readFileSync(joinPath(ROOT, maker)));
  const file = joinPath(ROOT, '.cache/packed', hash.digest('hex'), basename(path));
  if (!existsSync(file)) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(`${file}.${process.pid}`, packWasm(module));
    renameSync(`${file}.${process.pid}`, file);
  }
  return normalizePath(file);
}

/** In a build for browsers, makes an import of `….wasm?url` give the packed copy. */
export function packedWasm(): Plugin {
  return {
    name: 'packed-wasm',
    apply: 'build',
    enforce: 'pre',
    applyToEnvironment: ({ config }) => config.consumer === 'client',
    resolveId: {
      filter: { id: WASM_URL },
      async handler(source, importer) {
        const found = await this.resolve(source, importer);
        return found && `${packedFile(found.id.replace(/\?url$/, ''))}?url`;
      },
    },
  };
}
