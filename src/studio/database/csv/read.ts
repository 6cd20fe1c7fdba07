/** Reads CSV as people and spreadsheets save it. Whatever has to be guessed is said, and can be given instead. */

import type { SqlValue } from '../../../database/scripts/script-types.ts';
import { decodeFile } from '../../../format/files/text.ts';
import { isNumber, readNumber, SHOWN_NEGATIVE, type DecimalMark } from '../numbers.ts';
import { findDelimiter, split, widthOf, type Cell } from './cells.ts';
import { exportedColumn, guessedColumn, isNumeric, textOf, type CellColumn, type ColumnType } from './columns.ts';
import { exportedRows, unguarded } from './exported.ts';
import { findHeader, findSkip, startsWithUnits, totalAddsUp } from './layout.ts';

export interface CsvOptions {
  /** The code page of a file that is not Unicode. */
  encoding?: string;
  /** Empty for a file of one column. */
  delimiter?: string;
  /** How many rows above the table are left out. */
  skip?: number;
  /** Whether the table's first row holds the columns' names. */
  header?: boolean;
  decimal?: DecimalMark;
  /** Whether a last row that is labelled as a total is imported. */
  total?: boolean;
  /** Whether a row of units under the names is imported. */
  units?: boolean;
  /** The type of a column, where it is not to be guessed. */
  typeOf?(name: string, index: number, header: boolean): ColumnType | undefined;
}

export interface CsvTable {
  /** What was given, and what was found for the rest. There is no `encoding` for Unicode, and no `total` or `units` without such a row. */
  options: CsvOptions & Required<Pick<CsvOptions, 'delimiter' | 'skip' | 'header' | 'decimal'>>;
  columns: { name: string; type: ColumnType }[];
  /** `row` is its number in a spreadsheet. An empty cell is null. */
  records: { row: number; values: SqlValue[] }[];
  /** What had to be guessed, or was left out. */
  notes: string[];
}

interface Line {
  row: number;
  cells: Cell[];
}

/** The part of a file that is its table. */
interface Found {
  options: Omit<CsvTable['options'], 'decimal'>;
  names: (string | null)[];
  lines: Line[];
  columns: CellColumn[];
}

const QUOTED_LENGTH = 60;
/** Around a table that was copied from Markdown. */
const CODE_FENCE = /^```\w*(\n.*\n)```\s*$/s;

function quote(cells: readonly Cell[]): string {
  const text = cells.flatMap((cell) => textOf(cell) ?? []).join(', ');
  return `“${text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text}”`;
}

function uniqueNames(names: readonly (string | null)[]): string[] {
  const taken = new Set<string>();
  return names.map((written, index) => {
    const wanted = written ?? `column${index + 1}`;
    let name = wanted;
    for (let n = 2; taken.has(name.toLowerCase()); n++) name = `${wanted}_${n}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

function decode(bytes: Uint8Array, codePage: string | undefined, notes: string[]): { text: string; encoding?: string } {
  const { text, format, strayLine } = decodeFile(bytes);
  // eslint-disable-next-line no-control-regex -- a stray zero is common in logs, but these come only with binary data
  if (text.includes('\0') && /[\x01-\x08]/.test(text))
    throw new Error('it is not text; from a spreadsheet, save it as CSV first');
  if (format.encoding !== 'windows-1252' && !strayLine) return { text };
  if (codePage === format.encoding) return { text, encoding: codePage };
  if (codePage) return { text: new TextDecoder(codePage).decode(bytes).replace(/\r\n?/g, '\n'), encoding: codePage };
  const doubt = strayLine
    ? `Line ${strayLine} has a byte that is not UTF-8, read as Windows-1252`
    : 'It is not Unicode';
  notes.push(`${doubt}. If letters look wrong, choose another encoding.`);
  return { text, encoding: format.encoding };
}

/** Nothing in our own export is a title, a total or stray space. */
function findExported(rows: Cell[][], { skip = 0, header = true }: CsvOptions): Found {
  const lines = rows.map((cells, index) => ({ row: index + 1, cells })).slice(skip);
  const first = header ? lines.shift() : undefined;
  const names = rows[0]!.map((_, at) => (first ? unguarded(first.cells[at]!.text) : null));
  const columns = names.map((_, at) => exportedColumn(lines.map(({ cells }) => cells[at]!)));
  return { options: { delimiter: ',', skip, header }, names, lines, columns };
}

/** Takes the rows above the table, and its names, off the lines. */
function takeHead(rows: Cell[][], given: CsvOptions, notes: string[]): [skip: number, names: Line | undefined, Line[]] {
  const skip = given.skip ?? findSkip(rows);
  const title = rows.slice(0, skip).find(widthOf);
  if (title) notes.push(`What is above row ${skip + 1} is left out: ${quote(title)}.`);
  const lines = rows.flatMap((cells, index) => (index >= skip && widthOf(cells) > 0 ? { row: index + 1, cells } : []));
  if (lines.length === 0) throw new Error(`there is nothing below row ${skip}`);
  const { header, doubt } =
    given.header === undefined ? findHeader(rows.slice(skip)) : { header: given.header, doubt: undefined };
  if (doubt === 'numbers') {
    const [taken, other] = header ? ['names', 'data'] : ['data', 'names'];
    notes.push(`Row ${lines[0]!.row} has numbers, and is read as ${taken}. If it holds ${other}, change “First row”.`);
  } else if (doubt && given.skip === undefined) {
    notes.push(`If the names are in row ${lines[1]!.row}, ${quote(lines[1]!.cells)}, skip the rows above it.`);
  }
  return [skip, header ? lines.shift() : undefined, lines];
}

function findTable(bytes: Uint8Array, given: CsvOptions, notes: string[]): Found {
  const { text: whole, encoding } = decode(bytes, given.encoding, notes);
  if (whole.includes('\0')) notes.push('It has zero bytes, which are left out.');
  const [hint = '', hinted] = /^"?sep=(.)"?\n/i.exec(whole) ?? [];
  const text = whole
    .slice(hint.length)
    .replaceAll('\0', '')
    // eslint-disable-next-line no-control-regex -- DOS ends a file with it
    .replace(/\x1a\s*$/, '')
    .replace(CODE_FENCE, '$1');
  const delimiter = given.delimiter ?? hinted ?? findDelimiter(text);
  const { rows, unpaired } = split(text, delimiter);
  if (unpaired) throw new Error(`the quotation marks in row ${unpaired} do not pair up`);
  if (/^[\s,;|]*$/.test(text) || !rows.some(widthOf)) throw new Error('it is empty');

  const [skip, head, lines] = takeHead(rows, given, notes);
  const names = head?.cells ?? [];
  const units = head && startsWithUnits(lines.map(({ cells }) => cells)) ? (given.units ?? false) : undefined;
  if (units === false) notes.push(`Row ${lines[0]!.row} holds units, ${quote(lines.shift()!.cells)}, and is left out.`);
  const addsUp = totalAddsUp(lines.map(({ cells }) => cells));
  const total = addsUp === undefined ? undefined : (given.total ?? !addsUp);
  if (total && !addsUp) notes.push(`Row ${lines.at(-1)!.row} is called a total but does not add up, and is imported.`);
  if (total === false) notes.push(`Row ${lines.pop()!.row} is the total of the others, and is left out.`);
  const width = lines.reduce((most, { cells }) => Math.max(most, widthOf(cells)), widthOf(names));
  const places = Array.from({ length: width }, (_, at) => at).filter(
    (at) => textOf(names[at]) !== null || lines.some(({ cells }) => textOf(cells[at]) !== null),
  );
  const long = head && lines.find(({ cells }) => widthOf(cells) > widthOf(names));
  if (long) notes.push(`Row ${long.row} has more cells than there are names, so a column is added.`);

  // Some programs quote every cell. Where numbers go bare, needless quotation marks say that a cell is text.
  const hasBare = lines.some(({ cells }) => cells.some(({ text, quoted }) => !quoted && isNumber(text.trim())));
  const saysText = ({ text, quoted }: Cell): boolean => hasBare && quoted && !text.includes(delimiter || ',');
  return {
    options: { encoding, delimiter, skip, header: !!head, total, units },
    names: places.map((at) => textOf(names[at])?.replace(/\s+/g, ' ') ?? null),
    lines,
    columns: places.map((at) =>
      guessedColumn(
        lines.map(({ cells }) => cells[at]),
        saysText,
      ),
    ),
  };
}

/** The mark that some column can only be read with. Failing that, semicolons come from where the mark is a comma. */
function findDecimal({ columns, options: { delimiter } }: Found, notes: string[]): DecimalMark {
  const shown = columns.find(({ marks }) => marks.length === 1)?.marks[0];
  const unsure = columns.find((column) => column.unsure)?.unsure;
  if (shown !== undefined || unsure === undefined) return shown ?? '.';
  const decimal = delimiter === ';' && unsure.includes(',') ? ',' : '.';
  if (delimiter !== ',' || unsure.includes(',')) {
    notes.push(`“${unsure}” is read as ${readNumber(unsure, decimal)}. If that is wrong, change the decimal mark.`);
  }
  return decimal;
}

/** Two ways of writing one number, as in the versions 1.1 and 1.10, suggest that it is no number. */
function twins(texts: readonly SqlValue[]): string | undefined {
  const all = new Set(texts);
  const padded = texts.find(
    (text) => typeof text === 'string' && /[.,]\d*[1-9]0$/.test(text) && all.has(text.slice(0, -1)),
  );
  return typeof padded === 'string' ? `“${padded.slice(0, -1)}” and “${padded}”` : undefined;
}

/** Throws, saying why, when it holds no table. */
export function readCsv(bytes: Uint8Array, given: CsvOptions = {}): CsvTable {
  const notes: string[] = [];
  const exported = (given.delimiter ?? ',') === ',' && exportedRows(bytes);
  const found = exported ? findExported(exported, given) : findTable(bytes, given, notes);
  const decimal = given.decimal ?? findDecimal(found, notes);
  const records = found.lines.map(({ row }) => ({ row, values: [] as SqlValue[] }));
  const columns = uniqueNames(found.names).map((name, index) => {
    const column = found.columns[index]!;
    const chosen = given.typeOf?.(name, index, found.options.header);
    const type = chosen ?? column.type(decimal);
    const values = column.values(type, decimal);
    values.forEach((value, row) => records[row]!.values.push(value));
    const odd = isNumeric(type) ? values.findIndex((value) => typeof value === 'string') : -1;
    if (odd >= 0) {
      notes.push(
        `“${String(values[odd])}” in row ${records[odd]!.row} of “${name}” is not a number, and is kept as text.`,
      );
    }
    if (chosen !== undefined) return { name, type };
    const same = type === 'REAL' && twins(column.values('TEXT', decimal));
    if (same) notes.push(`${same} in “${name}” become one number. To keep them apart, make it Text.`);
    const texts = type === 'TEXT' ? values.filter((value) => typeof value === 'string') : [];
    if (texts.length > 0 && texts.every((text) => isNumber(text) && !SHOWN_NEGATIVE.test(text))) {
      notes.push(`The file marks the numbers in “${name}” as text. To calculate with them, change its type.`);
    }
    return { name, type };
  });
  return { options: { ...found.options, decimal }, columns, records, notes };
}
