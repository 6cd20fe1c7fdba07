/** Adds to a WebAssembly module, without moving anything that it already numbers. */

import { HEADER, leb, Section } from '../../format/wasm-encoding.ts';
import { Reader, type Instruction, type Part } from './wasm-reader.ts';

export type Bytes = Uint8Array | readonly number[];
export type Replacement = readonly [from: number[], to: number[]];

/** The ids of the sections, in the order that a module must have them. */
const ORDER = [1, 2, 3, 4, 5, 13, 6, 7, 8, 9, 12, 10, 11];

export function join(pieces: readonly Bytes[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

/** Adds entries to the end of a section, which is made if the module lacks it. */
export function append(sections: Part[], id: number, entries: readonly Bytes[], count = entries.length): void {
  let part = sections.find((each) => each.id === id);
  if (!part) {
    const before = sections.findLastIndex((s) => s.id !== Section.custom && ORDER.indexOf(s.id) < ORDER.indexOf(id));
    sections.splice(before + 1, 0, (part = { id, body: Uint8Array.of(0) }));
  }
  const reader = new Reader(part.body);
  part.body = join([leb(reader.number() + count), reader.rest, ...entries]);
}

/** A function's body, in which `replace` may give other bytes for an instruction, and move the reader past more of them. */
export function rewritten(
  body: Uint8Array,
  replace: (instruction: Instruction, reader: Reader) => Bytes | undefined,
): Uint8Array {
  const reader = new Reader(body);
  reader.list(() => [reader.number(), reader.byte()]);
  const pieces: Bytes[] = [];
  let copied = 0;
  while (reader.at < body.length) {
    const instruction = reader.instruction();
    const replacement = replace(instruction, reader);
    if (!replacement) continue;
    pieces.push(body.subarray(copied, instruction.start), replacement);
    copied = reader.at;
  }
  return copied === 0 ? body : join([...pieces, body.subarray(copied)]);
}

/** Replaces runs of instructions, after the first `skip` of them. It gives nothing if there were none. */
export function swapped(body: Uint8Array, runs: readonly Replacement[], skip = 0): Uint8Array | undefined {
  const changed = rewritten(body, ({ start }, reader) => {
    const match = runs.find(([from]) => from.every((byte, at) => body[start + at] === byte));
    if (!match || skip-- > 0) return undefined;
    reader.at = start + match[0].length;
    return match[1];
  });
  return changed === body ? undefined : changed;
}

export function setBodies(sections: readonly Part[], bodies: readonly Bytes[]): void {
  const code = sections.find(({ id }) => id === Section.code)!;
  code.body = join([leb(bodies.length), ...bodies.flatMap((body) => [leb(body.length), body])]);
}

export function writeModule(sections: readonly Part[]): Uint8Array<ArrayBuffer> {
  return join([HEADER, ...sections.flatMap(({ id, body }) => [[id, ...leb(body.length)], body])]);
}
