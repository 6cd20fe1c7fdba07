import { expect, onTestFinished, test } from 'vitest';
import { DatabaseCopy } from '../../database/scripts/copy.ts';
import { loadSqlite } from '../../database/sqlite/sqlite.ts';
import { sqliteWasm } from '../../database/sqlite/wasm.ts';
import { encodeText } from '../../format/files/text.ts';
import { readCsv } from './csv.ts';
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
  const add = (text) => run(...tables.importCsv(readCsv(encodeText(text)), 't', table));
  add('LEVEL,code\n0.5,1.50\nloud,');
  expect(() => add('level,code\n1,a\n0.5,b')).toThrow('UNIQUE');
  expect(() => add('level,pan\n1,a')).toThrow('“t” has no column for “pan”');
  expect(page().rows).toEqual([
    ['1.50', 0.5, 60],
    ['', 'loud', 60],
  ]);
});
