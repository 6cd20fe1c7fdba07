import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { DatabaseCopy } from '../../database/scripts/copy.ts';
import { loadSqlite } from '../../database/sqlite/sqlite.ts';
import { sqliteWasm } from '../../database/sqlite/wasm.ts';
import { encodeText } from '../../format/files/text.ts';
import { writeCsv } from './csv/exported.ts';
import { readCsv } from './csv/read.ts';
import * as tables from './tables.ts';

async function open(sql) {
  const copy = new DatabaseCopy(await loadSqlite(await sqliteWasm()), 'test.db');
  onTestFinished(() => copy.close());
  const run = (...statements) => {
    const { results, error } = copy.run({ statements, atomic: true });
    if (error) throw new Error(error);
    return results;
  };
  const [listed] = run({ sql }, tables.LIST_TABLES).slice(1)[0].rows;
  const table = tables.tableOf(listed, run(tables.describe(listed[0]))[0].rows);
  const page = (view?) => tables.pageOf(table, run(...tables.selectPage(table, { filter: '', page: 0, ...view })));
  return { run, table, page };
}

test.each([
  '(a, b)',
  '(a INTEGER PRIMARY KEY, b)',
  '(a, b, PRIMARY KEY (b, a)) WITHOUT ROWID',
  '(a, b, rowid DEFAULT 1, twice AS (a * 2))',
])('one row of a table %s is edited, deleted and put back', async (shape) => {
  const name = '"it""s; --"';
  const { run, table, page } = await open(
    `CREATE TABLE ${name}${shape}; INSERT INTO ${name}(a, b) VALUES (1, x'0102'), (9007199254740993, 'x')`,
  );
  const cells = (view?) => page({ sort: { column: 'a' }, ...view }).rows.map((row) => row.slice(0, 2));
  const keyOf = (row) => page({ sort: { column: 'a' } }).keys[row];
  expect(run(tables.update(table, keyOf(1), 'b', "'); DROP %"))[0].changes).toBe(1);
  const expected = [
    [1, new tables.BlobSize(2)],
    [9007199254740993n, "'); DROP %"],
  ];
  expect(cells()).toEqual(expected);
  expect(cells({ filter: 'drop %' })).toEqual([expected[1]]);

  const before = page();
  const [removed] = run(tables.remove(table, keyOf(0)));
  expect(cells()).toEqual([expected[1]]);
  run(tables.insert(table.name, tables.storedNames(table), removed.rows));
  expect(page()).toEqual(before);
});

test('a CSV file is added to a table by name, as each column wants it, and wholly or not at all', async () => {
  const { run, table, page } = await open('CREATE TABLE t(code TEXT NOT NULL, level UNIQUE, note DEFAULT 60)');
  const add = (text) =>
    run(...tables.importCsv(readCsv(encodeText(text), { typeOf: tables.typesOf(table) }), 't', table));
  add('LEVEL,code\n0.5,1.50\nloud,');
  expect(() => add('level,code\n1,a\n0.5,b')).toThrow('UNIQUE');
  expect(() => add('level,pan\n1,a')).toThrow('“t” has no column for “pan”');
  expect(page().rows).toEqual([
    ['1.50', 0.5, 60],
    ['', 'loud', 60],
  ]);
});

test('a table that is exported and imported has the same names, values and types', async () => {
  const { run } = await open('CREATE TABLE unused(x)');
  const text = fc.oneof(
    fc.constantFrom('007', '1.10', '1e3', '2,5', '2024', '', ' ', 'Total', 'sep=;', '="1"', "x'0a'", '"Big" kick'),
    fc.string({ unit: fc.constantFrom(...`=+-@'"\t\r\n ,;.é🎻01e`), maxLength: 5 }),
  );
  const integer = fc.oneof(fc.integer(), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n));
  const real = fc.oneof(fc.double({ noNaN: true }), fc.integer(), fc.constantFrom(Infinity, 1e17));
  const blob = fc.uint8Array({ maxLength: 3 });
  const kinds = { TEXT: text, INTEGER: integer, REAL: real, BLOB: blob, '': fc.oneof(text, integer, real, blob) };
  const column = fc.record({ name: text, type: fc.constantFrom(...Object.keys(kinds)) });
  const table = fc
    .uniqueArray(column, { minLength: 1, maxLength: 4, selector: ({ name }) => name.toLowerCase() })
    .chain((columns) =>
      fc.record({
        columns: fc.constant(columns),
        rows: fc.array(fc.tuple(...columns.map(({ type }) => fc.option(kinds[type]))), { maxLength: 5 }),
      }),
    );
  const contentOf = (name) => {
    const [all, described] = run({ sql: `SELECT * FROM ${name}` }, tables.describe(name));
    const quoted = all.columns.map((each) => `quote("${each.replaceAll('"', '""')}")`);
    return { ...all, spelled: run({ sql: `SELECT ${quoted} FROM ${name}` })[0].rows, described: described.rows };
  };
  fc.assert(
    fc.property(table, ({ columns, rows }) => {
      run({ sql: 'DROP TABLE IF EXISTS a; DROP TABLE IF EXISTS b' });
      run(...tables.importCsv({ columns, records: rows.map((values) => ({ values })) }, 'a'));
      const before = contentOf('a');
      const reals = columns.map(({ type }) => type === 'REAL');
      const file = encodeText(writeCsv(before.columns, before.rows, reals));
      run(...tables.importCsv(readCsv(file), 'b'));
      const after = contentOf('b');
      expect([after.columns, after.rows, after.spelled]).toEqual([before.columns, before.rows, before.spelled]);
      for (const [at, { type }] of columns.entries()) {
        if (type !== '' && rows.some((row) => row[at] !== null)) expect(after.described[at][1]).toBe(type);
      }
      const own = tables.tableOf(['a', 0, 0], before.described);
      run({ sql: 'DELETE FROM a' }, ...tables.importCsv(readCsv(file, { typeOf: tables.typesOf(own) }), 'a', own));
      expect(contentOf('a')).toEqual(before);
    }),
    { numRuns: 150 },
  );
});

test('what is typed in a column of numbers is stored as a number, or refused with the reason', () => {
  const typed = (text, type = 'REAL', before?) => tables.typedValue(text, { name: 'hz', type }, before);
  const numbers = ['2,5', ' 1.234,5 ', '1 234,5', '1,234.5', '1.234', '0,234', '1,234,567', '440.', '007', '−1e3'];
  expect(numbers.map((text) => typed(text))).toEqual([
    2.5, 1234.5, 1234.5, 1234.5, 1.234, 0.234, 1234567, 440, 7, -1000,
  ]);
  expect(() => typed('1,234')).toThrow('“1,234” could be 1.234 or 1234');
  for (const text of ['abc', '1 2', '1,2,3', '5%']) expect(() => typed(text, 'INT')).toThrow('“hz” holds numbers');
  expect([typed(' '), typed('2,5', 'TEXT'), typed('2024-03-05', 'DATE')]).toEqual([null, '2,5', '2024-03-05']);
  expect([typed('2,5', '', 1), typed('2,5', '', 'x'), typed('abc', '', 1)]).toEqual([2.5, '2,5', 'abc']);
});
