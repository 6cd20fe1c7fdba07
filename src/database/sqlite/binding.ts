/** Gives a request's values to the `?` of SQLite statements. The SQL is read as bytes, so that nothing is decoded. */

import { HEADER_BYTES, type Packet } from '../packet.ts';
import { isTextAt, numberAt, valueAfter } from '../values.ts';
import { type Sqlite, Status } from './sqlite.ts';

const code = (letter: string): number => letter.charCodeAt(0);
const [MARK, DASH, SLASH, STAR, ZERO, NINE] = [code('?'), code('-'), code('/'), code('*'), code('0'), code('9')];
const NEW_LINE = code('\n');
/** A doubled quotation mark reads as one text ending and another beginning, which comes to the same. */
const CLOSERS = new Map(["''", '""', '``', '[]'].map((pair) => [code(pair), pair.charCodeAt(1)]));

/** The plain `?` between two places, outside quotes and comments. SQLite can count only a statement that it has compiled. */
export function countMarks(bytes: Uint8Array, from: number, to: number): number {
  let marks = 0;
  for (let at = from; at < to; at++) {
    const byte = bytes[at]!;
    const next = bytes[at + 1]!;
    const closer = byte === DASH && next === DASH ? NEW_LINE : CLOSERS.get(byte);
    if (closer !== undefined) for (at++; at < to && bytes[at] !== closer;) at++;
    else if (byte === SLASH && next === STAR)
      for (at += 3; at < to && !(bytes[at - 1] === STAR && bytes[at] === SLASH);) at++;
    else if (byte === MARK && (next < ZERO || next > NINE)) marks++;
  }
  return marks;
}

/** A whole number is an integer, as it would be if written out. SQLite itself takes NaN as NULL. */
function bindNumber({ c }: Sqlite, statement: number, index: number, value: number): number {
  if (value === (value | 0)) return c._sqlite3_bind_int(statement, index, value);
  if (Number.isSafeInteger(value)) return c._sqlite3_bind_int64(statement, index, BigInt(value));
  return c._sqlite3_bind_double(statement, index, value);
}

/** Binds `marks` values from `at` onwards, and returns where the next is. `body` is the request's body in SQLite's memory. */
export function bind(
  sqlite: Sqlite,
  statement: number,
  marks: number,
  request: Packet,
  body: number,
  at: number,
): number {
  const { c } = sqlite;
  if (marks > 0 && c._sqlite3_bind_int(statement, marks + 1, 0) === Status.ok) {
    throw new Error('values go only to a plain "?", which cannot be mixed with numbered or named parameters');
  }
  for (let index = 1; index <= marks; index++, at = valueAfter(request, at)) {
    const status = isTextAt(request, at)
      ? c._sqlite3_bind_text(statement, index, body + at + 1 - HEADER_BYTES, -1, 0)
      : bindNumber(sqlite, statement, index, numberAt(request, at));
    if (status !== Status.ok) throw new Error(`value ${index} of the statement could not be bound`);
  }
  return at;
}
