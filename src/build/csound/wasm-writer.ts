/** Adds to a WebAssembly module, without moving anything that it already numbers. */

import { HEADER, leb, Section } from '../../format/wasm-encoding.ts';
import { Reader, type Part } from './wasm-reader.ts';

export type Bytes = Uint8Array | readonly number[];

/** The ids of the sections, in the order that a module must have them. */
const ORDER = [1, 2, 3, 4, 5, 13, 6, 7, 8, 9, 12, 10, 11];

export function join(pieces: readonly Bytes[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

/** Adds entries to the end of a section, which is made if the module lacks it. */
export function append(sections: Part[], id: number, entries: readonly Bytes[]): void {
  let part = sections.find((each) => each.id === id);
  if (!part) {
    const before = sections.findLastIndex((s) => s.id !== Section.custom && ORDER.indexOf(s.id) < ORDER.indexOf(id));
    sections.splice(before + 1, 0, (part = { id, body: Uint8Array.of(0) }));
  }
  const reader = new Reader(part.body);
  part.body = join([leb(reader.number() + entries.length), reader.rest, ...entries]);
}

export function writeModule(sections: readonly Part[]): Uint8Array<ArrayBuffer> {
  return join([HEADER, ...sections.flatMap(({ id, body }) => [[id, ...leb(body.length)], body])]);
}
