/** The SQL with which the panel looks at tables and changes them. Names are quoted and values are bound. */

import type { Rows, SqlValue, Statement } from '../../database/scripts/script-types.ts';
import type { ColumnType } from './csv/columns.ts';
import type { CsvOptions, CsvTable } from './csv/read.ts';
import { DECIMAL_MARKS, readNumber, withoutLeadingZeros } from './numbers.ts';

export const PAGE_ROWS = 100;

export interface Column {
  name: string;
  type: string;
  required: boolean;
  /** As SQL. */
  default: string | null;
  /** Its place in the primary key, from 1; else 0. */
  key: number;
  generated: boolean;
}

export interface Table {
  name: string;
  isView: boolean;
  columns: Column[];
  /** What identifies a row. Without any, rows cannot be edited. */
  keys: string[];
}

export interface View {
  filter: string;
  sort?: { column: string; descending: boolean };
  page: number;
}

/** Stands for a blob, which is not fetched just to be listed. */
export class BlobSize {
  constructor(readonly bytes: number) {}
}

export type Cell = SqlValue | BlobSize;

export interface Page {
  total: number;
  rows: Cell[][];
  keys: SqlValue[][];
}

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;
const list = (names: readonly string[]): string => names.map(quoted).join(', ');
const namesOf = ({ columns }: Table): string[] => columns.map(({ name }) => name);

export const LIST_TABLES: Statement = {
  sql: `SELECT name, type = 'view', wr FROM pragma_table_list
    WHERE schema = 'main' AND type <> 'shadow' AND name NOT LIKE 'sqlite\\_%' ESCAPE '\\' ORDER BY name COLLATE NOCASE`,
};

/** It fails for a view whose table has gone. */
export function describe(name: string): Statement {
  const sql = 'SELECT name, type, "notnull", dflt_value, pk, hidden > 1 FROM pragma_table_xinfo(?) WHERE hidden <> 1';
  return { sql, values: [name] };
}

/** From a row of {@link LIST_TABLES} and the rows of {@link describe}. */
export function tableOf([name, isView, withoutRowid]: SqlValue[], described: SqlValue[][]): Table {
  const columns = described.map(
    ([name, type, required, fallback, key, generated]) =>
      ({ name, type, required: !!required, default: fallback, key, generated: !!generated }) as Column,
  );
  const rowid = ['rowid', '_rowid_', 'oid'].find((alias) => columns.every(({ name }) => name.toLowerCase() !== alias));
  const primary = columns.filter(({ key }) => key > 0).map(({ name }) => name);
  const keys = isView ? [] : withoutRowid || !rowid ? primary : [rowid];
  return { name: name as string, isView: !!isView, columns, keys };
}

function source(table: Table, { filter }: View): Statement {
  const from = `FROM ${quoted(table.name)}`;
  if (filter === '') return { sql: from };
  const text = `concat_ws(char(10), ${list(namesOf(table))})`;
  return { sql: `${from} WHERE instr(lower(${text}), lower(?))`, values: [filter] };
}

function order({ keys }: Table, { sort }: View): string {
  const terms = [...(sort ? [`${quoted(sort.column)}${sort.descending ? ' DESC' : ''}`] : []), ...keys.map(quoted)];
  return terms.length > 0 ? `ORDER BY ${terms.join(', ')}` : '';
}

export function selectAll(table: Table, view: View): Statement {
  const { sql, values } = source(table, view);
  return { sql: `SELECT ${list(namesOf(table))} ${sql} ${order(table, view)}`, values };
}

/** Their results make a {@link pageOf}. A blob comes as another that spells its length. */
export function selectPage(table: Table, view: View): Statement[] {
  const { sql, values } = source(table, view);
  const cells = namesOf(table)
    .map(quoted)
    .map((name) => `iif(typeof(${name}) = 'blob', unhex(printf('%08x', length(${name}))), ${name})`);
  const columns = [...table.keys.map(quoted), ...cells].join(', ') || '*';
  return [
    { sql: `SELECT count(*) ${sql}`, values },
    {
      sql: `SELECT ${columns} ${sql} ${order(table, view)} LIMIT ${PAGE_ROWS} OFFSET ${view.page * PAGE_ROWS}`,
      values,
    },
  ];
}

export function pageOf({ keys: { length } }: Table, [count, page]: Rows[]): Page {
  const cellOf = (value: SqlValue): Cell =>
    value instanceof Uint8Array ? new BlobSize(new DataView(value.buffer, value.byteOffset).getUint32(0)) : value;
  return {
    total: count!.rows[0]![0] as number,
    rows: page!.rows.map((row) => row.slice(length).map(cellOf)),
    keys: page!.rows.map((row) => row.slice(0, length)),
  };
}

/** What a column is for, by SQLite's rules for its declared type. A DATE or a BOOLEAN may hold anything. */
export function typeOf({ type }: Column): ColumnType {
  if (/int/i.test(type)) return 'INTEGER';
  if (/char|clob|text/i.test(type)) return 'TEXT';
  return /real|floa|doub/i.test(type) ? 'REAL' : /num|dec/i.test(type) ? 'INTEGER' : '';
}

/**
 * What typed text means in a column. Where the column has no type, the cell's old value says whether it is text.
 * Throws rather than guess at a number.
 */
export function typedValue(text: string, column: Column, before?: Cell): SqlValue {
  const type = typeOf(column);
  if (type === 'TEXT' || (column.type === '' && typeof before === 'string')) return text;
  const typed = text.trim();
  if (typed === '') return null;
  const digits = type === '' ? typed : withoutLeadingZeros(typed);
  const [point, comma] = DECIMAL_MARKS.map((mark) => readNumber(digits, mark));
  // The grid itself shows 1.234 with a decimal point, so only a comma leaves a doubt.
  if (typed.includes(',') && point !== undefined && comma !== undefined) {
    throw new Error(`“${typed}” could be ${comma} or ${point}. Type one of those for “${column.name}”.`);
  }
  const number = point ?? comma;
  if (number === undefined && type !== '') {
    throw new Error(`“${column.name}” holds numbers, and “${typed}” is not one.`);
  }
  return number ?? text;
}

const whereKey = ({ keys }: Table): string => `WHERE ${keys.map((name) => `${quoted(name)} IS ?`).join(' AND ')}`;

export function update(table: Table, key: SqlValue[], column: string, value: SqlValue): Statement {
  return { sql: `UPDATE ${quoted(table.name)} SET ${quoted(column)} = ? ${whereKey(table)}`, values: [value, ...key] };
}

/** The names whose values put a deleted row back as it was. */
export function storedNames({ columns, keys }: Table): string[] {
  return [...new Set([...keys, ...columns.filter(({ generated }) => !generated).map(({ name }) => name)])];
}

/** It gives the values of {@link storedNames}. */
export function remove(table: Table, key: SqlValue[]): Statement {
  return {
    sql: `DELETE FROM ${quoted(table.name)} ${whereKey(table)} RETURNING ${list(storedNames(table))}`,
    values: key,
  };
}

export function insert(table: string, names: readonly string[], each: SqlValue[][]): Statement {
  const values = names.length > 0 ? `(${list(names)}) VALUES (${names.map(() => '?').join(', ')})` : 'DEFAULT VALUES';
  return { sql: `INSERT INTO ${quoted(table)} ${values}`, each };
}

/** Where a column of a CSV file goes in a table: by name, or in order if the file has no names. */
function columnFor({ columns }: Table, name: string, index: number, header: boolean): Column | undefined {
  return header ? columns.find((column) => column.name.toLowerCase() === name.toLowerCase()) : columns[index];
}

/** Makes a table of a CSV file, or adds its rows to one that exists, for whose types it must have been read. */
export function importCsv(csv: CsvTable, name: string, existing?: Table): Statement[] {
  const names = csv.columns.map((column) => column.name);
  if (!existing) {
    const columns = csv.columns.map((column) => `${quoted(column.name)} ${column.type}`).join(', ');
    const rows = csv.records.map(({ values }) => values);
    return [{ sql: `CREATE TABLE ${quoted(name)} (${columns})` }, insert(name, names, rows)];
  }
  const columns = names.map((wanted, index) => {
    const column = columnFor(existing, wanted, index, csv.options.header);
    if (!column) throw new Error(`“${existing.name}” has no column for “${wanted}”`);
    return column;
  });
  const stored = [...columns.entries()].filter(([, { generated }]) => !generated);
  const rows = csv.records.map(({ values }) =>
    stored.map(([at, column]) => values[at] ?? (column.required && typeOf(column) === 'TEXT' ? '' : null)),
  );
  const into = stored.map(([, column]) => column.name);
  return [insert(existing.name, into, rows)];
}

/** The option with which a CSV file is read for this table. */
export function typesOf(table: Table): CsvOptions['typeOf'] {
  return (...place) => {
    const column = columnFor(table, ...place);
    return column && typeOf(column);
  };
}
