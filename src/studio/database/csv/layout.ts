/** Finds the table among a CSV file's rows: what stands above it, whether it has names, and whether it ends in a total. */

import { DECIMAL_MARKS, isNumber, readNumber } from '../numbers.ts';
import { SAMPLE_ROWS, widthOf, type Cell } from './cells.ts';

type Rows = readonly (readonly Cell[])[];

const TOTAL = /^\s*(grand )?(total|sum)s?:?\s*$/i;
const MISSING = /^(#?n\/?a|nan|null|none|\\N|[-–—?]*)$/i;
/** How many rows of titles are looked through. */
const TITLE_ROWS = 20;

const textAt = (cells: readonly Cell[], at: number): string => cells[at]?.text.trim() ?? '';
const hasNumber = (cells: readonly Cell[]): boolean => cells.some(({ text }) => isNumber(text.trim()));

/** Years, or numbers that rise by even steps or ratios, as the bands `125, 250, 500` do. */
function isSeries(cells: readonly Cell[]): boolean {
  return DECIMAL_MARKS.some((mark) =>
    rises(cells.flatMap(({ text }) => readNumber(text.trim(), mark) ?? []).map(Number)),
  );
}

function rises(numbers: number[]): boolean {
  if (numbers.length < 2 || new Set(numbers).size < numbers.length) return false;
  if (numbers.every((year) => Number.isInteger(year) && year >= 1900 && year <= 2100)) return true;
  const isEven = (scale: number[], within: number): boolean => {
    const steps = scale.slice(1).map((value, at) => value - scale[at]!);
    return steps.every((step) => step > 0 && Math.abs(step / steps[0]! - 1) < within);
  };
  if (numbers.length === 2) return numbers[1] === 2 * numbers[0]!;
  return isEven(numbers, 0.001) || isEven(numbers.map(Math.log), 0.15);
}

/** Whether the first row is unlike the rest: it has a word above a column of numbers, or it alone is a series. */
function standsOut([first, ...rest]: Rows): boolean {
  if (!first || rest.length === 0) return false;
  const most = (test: (cells: readonly Cell[]) => boolean): boolean => rest.filter(test).length * 2 > rest.length;
  const isWord = (text: string): boolean => !isNumber(text) && !MISSING.test(text);
  if (first.some(({ text }, at) => isWord(text.trim()) && most((cells) => isNumber(textAt(cells, at))))) return true;
  const hasCorner = textAt(first, 0) === '' && rest.every((cells) => textAt(cells, 0) !== '');
  return hasCorner || (isSeries(first) && !most(isSeries));
}

/** How many rows stand above the table. */
export function findSkip(rows: Rows): number {
  const filled = rows.slice(0, SAMPLE_ROWS).flatMap((cells, index) => (widthOf(cells) > 0 ? { cells, index } : []));
  const table = filled.map(({ cells }) => cells);
  const widths = table.map(widthOf);
  // In a short file the titles could outnumber the table's rows.
  const lower = widths.slice(widths.length >> 2).sort((a, b) => a - b);
  const usual = lower[lower.length >> 1]!;
  const isTitle = (at: number): boolean => {
    if (widths[at]! <= usual / 2) return true;
    const next = widths.findIndex((width, other) => other > at && width >= usual);
    if (next < 0 || at >= TITLE_ROWS) return false;
    const below = table.slice(next);
    const isNames = standsOut(below) && (!hasNumber(below[0]!) || isSeries(below[0]!));
    const isApart = filled[next]!.index - filled[at]!.index > next - at;
    if (widths[at]! < usual) return isNames || (!below.some(hasNumber) && (isApart || widths[at] === 2));
    // A row as wide as the table could be its names, so it takes more to leave it out.
    const isLabelled = usual === 2 && (textAt(table[at]!, 0).endsWith(':') || /^\d/.test(textAt(table[at]!, 1)));
    return isNames && (isApart || (isLabelled && !hasNumber(below[0]!)));
  };
  return filled.find((_, at) => !isTitle(at))?.index ?? Math.max(0, rows.findIndex(widthOf));
}

/** Whether the first of these rows holds names. `doubt` is set where it could well be otherwise. */
export function findHeader(rows: Rows): { header: boolean; doubt?: 'numbers' | 'next' } {
  const table = rows.slice(0, SAMPLE_ROWS).filter(widthOf);
  if (table[0] && hasNumber(table[0])) return { header: standsOut(table), doubt: 'numbers' };
  const rest = table.slice(1);
  const nextIsNames = standsOut(rest) && !hasNumber(rest[0]!) && !startsWithUnits(rest);
  return { header: true, doubt: nextIsNames ? 'next' : undefined };
}

/** The first row under the names has no number, and a word only above numbers or in brackets. */
export function startsWithUnits([first, ...rest]: Rows): boolean {
  if (!first || rest.length < 2 || hasNumber(first)) return false;
  const isUnit = (text: string, at: number): boolean =>
    /^([[(].*[\])]|-?)$/.test(text) || rest.slice(0, SAMPLE_ROWS).every((cells) => isNumber(textAt(cells, at) || '0'));
  return rest[0]!.length > 1 && rest.some(hasNumber) && first.every(({ text }, at) => isUnit(text.trim(), at));
}

/** Undefined unless the last row is labelled as a total; then whether one of its numbers is the sum of those above. */
export function totalAddsUp(rows: Rows): boolean | undefined {
  const last = rows.at(-1);
  if (rows.length < 3 || !last?.some(({ text }) => TOTAL.test(text)) || !hasNumber(last)) return undefined;
  return DECIMAL_MARKS.some((mark) =>
    last.some((_, at) => {
      const numbers = rows.map((cells) => Number(readNumber(textAt(cells, at), mark)));
      const stated = numbers.pop()!;
      const sum = numbers.reduce((all, one) => all + (one || 0), 0);
      return Math.abs(sum - stated) < Math.abs(stated) / 1000;
    }),
  );
}
