/** What the cells of one CSV column hold. */

import type { SqlValue } from '../../../database/scripts/script-types.ts';
import { DECIMAL_MARKS, readNumber, SHOWN_NEGATIVE, withoutLeadingZeros, type DecimalMark } from '../numbers.ts';
import type { Cell } from './cells.ts';
import { exportedValue, unguarded } from './exported.ts';

/** With no type, each cell is a number or text by itself. */
export type ColumnType = 'TEXT' | 'INTEGER' | 'REAL' | 'BLOB' | '';

export interface CellColumn {
  /** The decimal marks with which it is one of numbers. */
  marks: DecimalMark[];
  /** A cell whose value depends on which of them is taken. */
  unsure?: string;
  type(decimal: DecimalMark): ColumnType;
  values(type: ColumnType, decimal: DecimalMark): SqlValue[];
}

const TEXT_FORMULA = /^="([^"]*)"$/;
/** What SQLite itself turns into a number in a column of numbers. */
const NUMERAL = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*(\0|$)/i;

export const isNumeric = (type: ColumnType): boolean => type === 'INTEGER' || type === 'REAL';

/** Space around a cell is dropped, and so are the guards that keep a spreadsheet from reading text as something else. */
export function textOf(cell: Cell | undefined): string | null {
  const text = cell?.text.trim() ?? '';
  return TEXT_FORMULA.exec(text)?.[1] ?? (unguarded(text) || null);
}

/** A few words such as "n/a" may stand among numbers, but a code such as "007" makes it all text. */
function decimalMarks(texts: readonly string[]): DecimalMark[] {
  const misfits = (mark: DecimalMark): string[] => texts.filter((text) => readNumber(text, mark) === undefined);
  const others = { '.': misfits('.'), ',': misfits(',') };
  const least = Math.min(others['.'].length, others[','].length);
  // With no plain number among them, (1) and (2) are labels.
  if (least * 2 >= texts.length || texts.every((text) => SHOWN_NEGATIVE.test(text))) return [];
  const isCode = (text: string): boolean => /^[+-]?\d[\d.e+-]*$/i.test(text);
  return DECIMAL_MARKS.filter((mark) => others[mark].length === least && !others[mark].some(isCode));
}

/** A column from any program. `saysText` tells whether a cell's quotation marks mean that it is text. */
export function guessedColumn(cells: readonly (Cell | undefined)[], saysText: (cell: Cell) => boolean): CellColumn {
  const texts = cells.map(textOf);
  const isText = cells.map((cell, row) => !!cell && (saysText(cell) || texts[row] !== cell.text.trim()));
  const filled = texts.filter((text) => text !== null);
  const isMarked = texts.some((text, row) => text !== null && isText[row] && NUMERAL.test(text));
  const marks = isMarked ? [] : decimalMarks(filled);
  const markFor = (decimal: DecimalMark): DecimalMark => (marks.includes(decimal) ? decimal : (marks[0] ?? decimal));
  return {
    marks,
    unsure: marks.length === 2 ? filled.find((text) => /\d[.,]\d/.test(text)) : undefined,
    type(decimal) {
      if (marks.length === 0) return 'TEXT';
      const mark = markFor(decimal);
      const isReal = (text: string): boolean =>
        (text.normalize('NFKC').includes(mark) || /e/i.test(text)) && readNumber(text, mark) !== undefined;
      return filled.some(isReal) ? 'REAL' : 'INTEGER';
    },
    values: (type, decimal) =>
      texts.map((text, row) => {
        if (text === null || type === 'TEXT' || (isText[row] && !isNumeric(type))) return text;
        return readNumber(isNumeric(type) ? withoutLeadingZeros(text) : text, markFor(decimal)) ?? text;
      }),
  };
}

/** A column of our own export, in which each cell shows its type. */
export function exportedColumn(cells: readonly Cell[]): CellColumn {
  const values = cells.map(exportedValue);
  const types = new Set<ColumnType>();
  for (const [row, value] of values.entries()) {
    if (value instanceof Uint8Array) types.add('BLOB');
    else if (typeof value === 'string') types.add('TEXT');
    else if (value !== null) types.add(/[.e]/.test(cells[row]!.text) ? 'REAL' : 'INTEGER');
  }
  const hasNumerals = values.some((value) => typeof value === 'string' && NUMERAL.test(value));
  const numeric = [...types].filter(isNumeric);
  const mixed = numeric.length === 0 ? 'TEXT' : numeric.length === 1 && !hasNumerals ? numeric[0]! : '';
  const own = types.size === 1 ? [...types][0]! : mixed;
  return {
    marks: [],
    type: () => own,
    values: (type, decimal) =>
      values.map((value, row) => {
        if (type === 'TEXT' && (typeof value === 'number' || typeof value === 'bigint')) return cells[row]!.text;
        if (type === own || !isNumeric(type) || typeof value !== 'string') return value;
        return readNumber(withoutLeadingZeros(value.trim()), decimal) ?? value;
      }),
  };
}
