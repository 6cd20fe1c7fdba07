/** CSV as spreadsheets save it, and as they can open it safely. */

import Papa from 'papaparse';
import type { SqlValue } from '../../database/scripts/script-types.ts';
import { decodeFile } from '../../format/files/text.ts';

export interface CsvOptions {
  /** The code page of a file that is not Unicode. */
  encoding?: string;
  /** Empty for a file of one column. */
  delimiter?: string;
  /** The row that holds the columns' names, counted from 1; 0 when there is none. Rows above it are left out. */
  header?: number;
  decimal?: '.' | ',';
  /** Whether a last row that is labelled as a total is imported. */
  total?: boolean;
}

export interface CsvTable {
  /** What was given, and what was found for the rest. There is no `encoding` for Unicode, and no `total` without one. */
  options: CsvOptions & Required<Omit<CsvOptions, 'encoding' | 'total'>>;
  columns: { name: string; type: 'INTEGER' | 'REAL' | 'TEXT' }[];
  /** `row` is its number in a spreadsheet. An empty cell is null. */
  records: { row: number; texts: (string | null)[]; values: SqlValue[] }[];
  /** What had to be guessed, or was left out. */
  notes: string[];
}

const DELIMITERS = ['\t', ';', '|', ','];
const TOTAL = /^\s*(grand )?(total|sum)s?:?\s*$/i;
const SHOWN_NEGATIVE = /^\((.+)\)$|^(.+)-$/;
const SAMPLE_ROWS = 200;
/** A spreadsheet would take such text for a formula. Apostrophes before it count, so that guarding can be undone. */
const FORMULA = /^'*(?:\s*[=+\-@＝＋－＠]|[\t\r])/;
/** Zeros in front mark a code rather than a number. */
const number = (decimal: string, groups: string): RegExp =>
  new RegExp(
    `^[+−-]?(?:(?:0|[1-9]\\d*|[1-9]\\d{0,2}(?:[${groups}'’ \u00a0\u202f]\\d{3})+)(?:[${decimal}]\\d+)?|[${decimal}]\\d+)(?:e[+-]?\\d+)?$`,
    'i',
  );
const NUMBERS = { '.': number('.', ','), ',': number(',', '.') };

export function readNumber(text: string, decimal: '.' | ',' = '.'): number | bigint | undefined {
  if (!NUMBERS[decimal].test(text)) return undefined;
  const plain = text
    .replace('−', '-')
    .replace(decimal === '.' ? /[^\d.e+-]/gi : /[^\d,e+-]/gi, '')
    .replace(',', '.');
  const value = Number(plain);
  if (Number.isSafeInteger(value) || /[.e]/i.test(plain)) return Number.isFinite(value) ? value : undefined;
  return BigInt.asIntN(64, BigInt(plain)) === BigInt(plain) ? BigInt(plain) : undefined;
}

/** Also as a spreadsheet may show it: in full-width digits, or negative as `(3)` or `3-`. */
function readShownNumber(text: string, decimal: '.' | ','): number | bigint | undefined {
  const narrow = text.replace(/[＋-９]/g, (wide) => wide.normalize('NFKC'));
  return readNumber(narrow.replace(SHOWN_NEGATIVE, '-$1$2'), decimal);
}

function parse(text: string, delimiter: string, preview = 0): Papa.ParseResult<string[]> {
  return Papa.parse<string[]>(text, { delimiter: delimiter || '\0', newline: '\n', preview });
}

/** The cells up to the last that holds something. */
const widthOf = (cells: readonly string[]): number => cells.findLastIndex((cell) => cell.trim() !== '') + 1;

/** The one that gives the most rows the same number of cells. */
function findDelimiter(text: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    const rows = parse(text, delimiter, SAMPLE_ROWS).data.filter((cells) => widthOf(cells) > 0);
    const hasDecimalCommas = rows[0]?.length === 1 && rows.slice(1).every((cells) => NUMBERS[','].test(cells.join()));
    if (delimiter === ',' && hasDecimalCommas) return 0;
    const counts = new Map<number, number>();
    for (const { length } of rows) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
    const split = [...counts.values()].reduce((sum, count) => sum + count, 0);
    return split * 2 >= rows.length || rows[0]!.length > 1 ? Math.max(0, ...counts.values()) : 0;
  });
  return Math.max(...scores) === 0 ? '' : DELIMITERS[scores.indexOf(Math.max(...scores))]!;
}

/** The first row that is not a title, unless it holds numbers, as data does. */
function findHeader(rows: readonly string[][]): number {
  const widths = rows.slice(0, SAMPLE_ROWS).map(widthOf).filter(Boolean);
  const usual = widths.sort((a, b) => a - b)[widths.length >> 1]!;
  const index = rows.findIndex((cells) => widthOf(cells) > usual / 2);
  const isNumber = (cell: string): boolean => NUMBERS['.'].test(cell.trim()) || NUMBERS[','].test(cell.trim());
  return rows[index]!.some(isNumber) ? 0 : index + 1;
}

/** Space around a cell is dropped, and so are the guards that keep a spreadsheet from reading text as something else. */
function textOf(cell = ''): string | null {
  const text = cell.trim();
  if (text.startsWith("'") && FORMULA.test(text)) return text.slice(1);
  return /^="([^"]*)"$/.exec(text)?.[1] ?? (text || null);
}

function uniqueNames(names: readonly (string | null)[]): string[] {
  const taken = new Set<string>();
  return names.map((written, index) => {
    const wanted = written?.replace(/\s+/g, ' ') ?? `column${index + 1}`;
    let name = wanted;
    for (let n = 2; taken.has(name.toLowerCase()); n++) name = `${wanted}_${n}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

/**
 * The decimal marks with which a column is one of numbers, and a cell that differs by which is taken. A few words such
 * as "n/a" may stand among the numbers, but a code such as "007" makes it all text.
 */
function decimalMarks(cells: readonly string[]): { fits: ('.' | ',')[]; unsure?: string; odd?: string } {
  const misfits = (mark: '.' | ','): string[] => cells.filter((cell) => readShownNumber(cell, mark) === undefined);
  const others = { '.': misfits('.'), ',': misfits(',') };
  const least = Math.min(others['.'].length, others[','].length);
  // With no plain number among them, (1) and (2) are labels.
  if (least * 2 >= cells.length || cells.every((cell) => SHOWN_NEGATIVE.test(cell))) return { fits: [] };
  const best = (['.', ','] as const).filter((mark) => others[mark].length === least);
  const fits = best.filter((mark) => !others[mark].some((cell) => /^[+-]?\d/.test(cell) && !/[^\d.e+-]/i.test(cell)));
  const unsure = fits.length === 2 ? cells.find((cell) => /\d[.,]\d/.test(cell)) : undefined;
  return { fits, unsure, odd: others[best[0]!][0] };
}

/** The last row is labelled as a total, and one of its numbers is the sum of those above. */
function endsWithTotal(rows: readonly string[][]): boolean {
  const last = rows.at(-1);
  if (!last?.some((cell) => TOTAL.test(cell))) return false;
  return (['.', ','] as const).some((mark) =>
    last.some((_, at) => {
      const numbers = rows.map((cells) => Number(readShownNumber(cells[at]?.trim() ?? '', mark)));
      const stated = numbers.pop()!;
      const sum = numbers.reduce((all, one) => all + (one || 0), 0);
      return rows.length > 2 && Math.abs(sum - stated) < Math.abs(stated) / 1000;
    }),
  );
}

/** `doubt` says why the encoding is only a guess. */
function decode(bytes: Uint8Array, codePage: string | undefined): { text: string; encoding?: string; doubt?: string } {
  const { text, format, strayLine } = decodeFile(bytes);
  if (text.includes('\0')) throw new Error('it is not text; from a spreadsheet, save it as CSV first');
  if (format.encoding !== 'windows-1252' && !strayLine) return { text };
  if (codePage === format.encoding) return { text, encoding: codePage };
  if (codePage) return { text: new TextDecoder(codePage).decode(bytes).replace(/\r\n?/g, '\n'), encoding: codePage };
  const doubt = strayLine
    ? `Line ${strayLine} has a byte that is not UTF-8, read as Windows-1252`
    : 'It is not Unicode';
  return { text, encoding: format.encoding, doubt };
}

/** Throws, saying why, when it holds no table. */
export function readCsv(bytes: Uint8Array, given: CsvOptions = {}): CsvTable {
  const notes: string[] = [];
  const { text: whole, encoding, doubt } = decode(bytes, given.encoding);
  if (doubt) notes.push(`${doubt}. If letters look wrong, choose another encoding.`);
  const [hint = '', hinted] = /^"?sep=(.)"?\n/i.exec(whole) ?? [];
  // eslint-disable-next-line no-control-regex -- DOS ends a file with it
  const text = whole.slice(hint.length).replace(/\x1a\s*$/, '');
  const delimiter = given.delimiter ?? hinted ?? findDelimiter(text);
  const { data: rows, errors } = parse(text, delimiter);
  if (errors[0]) throw new Error(`the quotation marks in row ${(errors[0].row ?? 0) + 1} do not pair up`);
  if (/^[\s,;|]*$/.test(text) || !rows.some(widthOf)) throw new Error('it is empty');

  const header = given.header ?? findHeader(rows);
  const title = rows.slice(0, Math.max(0, header - 1)).find(widthOf);
  if (title) notes.push(`What is above row ${header} is left out: “${title.join(' ').trim()}”.`);
  const names = rows[header - 1] ?? [];
  const body = rows.flatMap((cells, index) => (index >= header && widthOf(cells) > 0 ? { row: index + 1, cells } : []));
  const total = endsWithTotal(body.map(({ cells }) => cells)) ? (given.total ?? false) : undefined;
  if (total === false) notes.push(`Row ${body.pop()!.row} is the total of the others, and is left out.`);
  const width = body.reduce((most, { cells }) => Math.max(most, widthOf(cells)), widthOf(names));
  const places = Array.from({ length: width }, (_, at) => at).filter(
    (at) => textOf(names[at]) !== null || body.some(({ cells }) => textOf(cells[at]) !== null),
  );
  const long = header > 0 && body.find(({ cells }) => widthOf(cells) > widthOf(names));
  if (long) notes.push(`Row ${long.row} has more cells than there are names, so a column is added.`);

  const marks = places.map((at) => decimalMarks(body.map(({ cells }) => cells[at]?.trim() ?? '').filter(Boolean)));
  const shown = marks.find(({ fits }) => fits.length === 1)?.fits[0];
  const unsure = marks.find((column) => column.unsure)?.unsure || '';
  const decimal = given.decimal ?? shown ?? (delimiter !== ',' && unsure.includes(',') ? ',' : '.');
  if (unsure && !given.decimal && !shown && (delimiter !== ',' || unsure.includes(','))) {
    notes.push(
      `“${unsure}” is read as ${readShownNumber(unsure, decimal)}. If that is wrong, change the decimal mark.`,
    );
  }

  const records = body.map(({ row, cells }) => {
    const texts = places.map((at) => textOf(cells[at]));
    const values = texts.map((cell, column): SqlValue => {
      const { fits } = marks[column]!;
      const mark = fits.includes(decimal) ? decimal : fits[0];
      return cell !== null && mark ? (readShownNumber(cell, mark) ?? cell) : cell;
    });
    return { row, texts, values };
  });
  const columns = uniqueNames(places.map((at) => textOf(names[at]))).map((name, column) => {
    const isReal = records.some(
      ({ values }) => typeof values[column] === 'number' && !Number.isSafeInteger(values[column]),
    );
    return { name, type: marks[column]!.fits.length === 0 ? 'TEXT' : isReal ? 'REAL' : 'INTEGER' } as const;
  });
  for (const [column, { odd }] of marks.entries()) {
    const row = odd && body.find(({ cells }) => cells[places[column]!]?.trim() === odd)!.row;
    if (row) notes.push(`“${odd}” in row ${row} of “${columns[column]!.name}” is not a number, and is kept as text.`);
  }
  return { options: { encoding, delimiter, header, decimal, total }, columns, records, notes };
}

/** UTF-8 with a mark, which is how Excel knows it. Text is quoted, and guarded where it could become a formula. */
export function writeCsv(columns: readonly string[], rows: readonly (readonly SqlValue[])[]): string {
  const hex = (bytes: Uint8Array): string => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  const data = rows.map((row) => row.map((value) => (value instanceof Uint8Array ? `x'${hex(value)}'` : value)));
  const quotes = (value: unknown): boolean => typeof value === 'string';
  return `\ufeff${Papa.unparse([columns, ...data], { quotes, escapeFormulae: FORMULA })}\r\n`;
}
