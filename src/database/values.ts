/**
 * The arguments that follow a call's SQL. They follow it in the request too, each as a byte for its kind and then a
 * double or zero-terminated UTF-8.
 */

import { HEADER_BYTES, isScalar, type Packet, Word } from './packet.ts';

export type Value = number | string;

const [NUMBER, TEXT] = [1, 2];
const MAX_INDEX = 2 ** 31 - 1;

export function appendNumberValue(request: Packet, value: number): void {
  const at = request.extend(9);
  request.bytes[at] = NUMBER;
  request.view.setFloat64(at + 1, value);
}

/** The zero-terminated text must be appended next. */
export function beginTextValue(request: Packet): void {
  const at = request.extend(1);
  request.bytes[at] = TEXT;
}

/** Where the first value is. That is the request's length when there is none. */
export const valuesStart = (request: Packet): number => request.bytes.indexOf(0, HEADER_BYTES) + 1;

export const isTextAt = (request: Packet, at: number): boolean => request.bytes[at] === TEXT;

export const numberAt = (request: Packet, at: number): number => request.view.getFloat64(at + 1);

export function valueAfter(request: Packet, at: number): number {
  return isTextAt(request, at) ? request.bytes.indexOf(0, at) + 1 || request.length : at + 9;
}

export function readValues(request: Packet): Value[] {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const values: Value[] = [];
  for (let at = valuesStart(request); at < request.length; at = valueAfter(request, at)) {
    const isText = isTextAt(request, at);
    values.push(
      isText ? decoder.decode(request.bytes.subarray(at + 1, valueAfter(request, at) - 1)) : numberAt(request, at),
    );
  }
  return values;
}

/**
 * Gives one argument to each of the SQL's `marks`, and takes any that a scalar has left as its row and column. Throws
 * when they do not come out even.
 */
export function matchValues(request: Packet, marks: number): void {
  const cells = isScalar(request.words[Word.kind]!) ? 2 : 0;
  let count = 0;
  let fits = true;
  for (let at = valuesStart(request); at < request.length; at = valueAfter(request, at), count++) {
    if (count < marks) continue;
    fits &&= count < marks + cells && !isTextAt(request, at);
    if (!fits) continue;
    // One that is too large must not wrap round to a small one.
    const index = numberAt(request, at);
    request.words[count === marks ? Word.row : Word.column] = index > -1 ? Math.min(index, MAX_INDEX) : -1;
  }
  if (fits && count >= marks) return;
  const given = `${count} value${count === 1 ? '' : 's'}`;
  const rest = !fits && cells > 0 ? '; only a row and a column may follow those for the "?"' : '';
  throw new Error(`the SQL has ${marks || 'no'} "?" outside quotes and comments, but the call gives ${given}${rest}`);
}
