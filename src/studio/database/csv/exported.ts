/** The CSV that the panel exports: safe to open in a spreadsheet, and exact enough to be read back without a guess. */

import type { SqlValue } from '../../../database/scripts/script-types.ts';
import { readNumber } from '../numbers.ts';
import { split, type Cell } from './cells.ts';

/** A spreadsheet would take such text for a formula. Apostrophes before it count, so that guarding can be undone. */
const FORMULA = /^'*(?:\s*[=+\-@＝＋－＠]|[\t\r])/;
const BARE = /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?|x'[\da-f]*'|)$/;

function written(value: SqlValue, isReal = false): string {
  if (value === null) return '';
  if (typeof value === 'string') return `"${FORMULA.test(value) ? "'" : ''}${value.replaceAll('"', '""')}"`;
  if (value instanceof Uint8Array)
    return `x'${Array.from(value, (byte) => byte.toString(16).padStart(2, '0')).join('')}'`;
  if (typeof value === 'bigint' || (Number.isSafeInteger(value) && !isReal)) return String(value);
  // SQLite spells infinity so too.
  return String(value)
    .replace(/^-?\d+$/, '$&.0')
    .replace('Infinity', '9e999');
}

/** UTF-8 with a mark, which is how Excel knows it. `reals` says in which columns a whole number is written as `2.0`. */
export function writeCsv(
  columns: readonly string[],
  rows: readonly (readonly SqlValue[])[],
  reals: readonly boolean[] = [],
): string {
  const lines = [columns, ...rows].map((row) => row.map((value, at) => written(value, reals[at])).join());
  return `\ufeff${lines.join('\r\n')}\r\n`;
}

export function unguarded(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/** The cells of a file that has just the form that {@link writeCsv} gives. */
export function exportedRows(bytes: Uint8Array): Cell[][] | undefined {
  if (bytes.subarray(0, 4).join() !== '239,187,191,34') return undefined;
  const text = new TextDecoder().decode(bytes);
  if (!text.endsWith('\r\n')) return undefined;
  const { rows, unpaired } = split(text, ',');
  const fits = (cells: Cell[], row: number): boolean =>
    cells.length === rows[0]!.length && cells.every(({ text, quoted }) => quoted || (row > 0 && BARE.test(text)));
  return !unpaired && rows.every(fits) ? rows : undefined;
}

export function exportedValue({ text, quoted }: Cell): SqlValue {
  if (quoted) return unguarded(text);
  if (text.startsWith('x')) return Uint8Array.from(text.slice(2).match(/\w\w/g) ?? [], (pair) => parseInt(pair, 16));
  return text === '' ? null : (readNumber(text, '.') ?? (/[.e]/.test(text) ? Number(text) : text));
}
