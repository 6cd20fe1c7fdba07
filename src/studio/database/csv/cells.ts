/** Splits CSV into cells. Libraries do not say which cells were quoted, and that is what tells `"1.10"` from `1.10`. */

import { readNumber } from '../numbers.ts';

export interface Cell {
  text: string;
  quoted: boolean;
}

export interface Split {
  rows: Cell[][];
  /** The row, from 1, in which a quotation opens and never closes. */
  unpaired?: number;
}

export const SAMPLE_ROWS = 200;
const DELIMITERS = ['\t', ';', '|', ','];

/** The cells up to the last that holds something. */
export const widthOf = (cells: readonly Cell[]): number => cells.findLastIndex(({ text }) => text.trim() !== '') + 1;

function closingQuote(text: string, opening: number): number {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/** An empty delimiter gives one column. A cell that goes on after its quotation, as `"Big" kick` does, is taken as written. */
export function split(text: string, delimiter: string, limit = Infinity): Split {
  const rows: Cell[][] = [];
  const endFrom = (from: number): number => {
    let end = from;
    while (end < text.length && text[end] !== delimiter && text[end] !== '\n' && text[end] !== '\r') end++;
    return end;
  };
  let unpaired: number | undefined;
  for (let at = 0; at < text.length && rows.length < limit;) {
    const cells: Cell[] = [];
    do {
      let end = endFrom(at);
      let cell = { text: text.slice(at, end), quoted: false };
      if (cell.text.trimStart().startsWith('"')) {
        const opening = text.indexOf('"', at);
        const closing = closingQuote(text, opening);
        const [inside, after] = [text.slice(opening + 1, closing), endFrom(closing + 1)];
        const quoted = text.slice(closing + 1, after).trim() === '';
        if (closing < 0 || (!quoted && inside.includes('\n'))) unpaired ??= rows.length + 1;
        else [cell, end] = [{ text: quoted ? inside.replaceAll('""', '"') : text.slice(at, after), quoted }, after];
      }
      cells.push(cell);
      at = end + 1;
    } while (text[at - 1] === delimiter);
    if (text[at - 1] === '\r' && text[at] === '\n') at++;
    rows.push(cells);
  }
  return { rows, unpaired };
}

/** The one that gives the most rows the same number of cells. */
export function findDelimiter(text: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    const rows = split(text, delimiter, SAMPLE_ROWS).rows.filter(widthOf);
    const isOneNumber = (cells: Cell[]): boolean =>
      readNumber(cells.map((cell) => cell.text).join(), ',') !== undefined;
    if (delimiter === ',' && rows[0]?.length === 1 && rows.slice(1).every(isOneNumber)) return 0;
    const counts = new Map<number, number>();
    for (const { length } of rows) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
    const divided = [...counts.values()].reduce((sum, count) => sum + count, 0);
    return divided * 2 >= rows.length || rows[0]!.length > 1 ? Math.max(0, ...counts.values()) : 0;
  });
  return Math.max(...scores) === 0 ? '' : DELIMITERS[scores.indexOf(Math.max(...scores))]!;
}
