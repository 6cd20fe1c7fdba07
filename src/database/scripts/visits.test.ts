import { expect, test } from 'vitest';
import { LOGGED_QUERIES } from '../limits.ts';
import { loadSqlite } from '../sqlite/sqlite.ts';
import { sqliteWasm } from '../sqlite/wasm.ts';
import { ENDLESS, exec, rows, value } from '../testing/ask.ts';
import { inThread } from '../testing/hosts.ts';
import { DatabaseCopy } from './copy.ts';
import { BUSY } from './visit.ts';

const FILE = { path: 'notes.db', bytes: undefined };
const script = (sql) => ({ statements: [{ sql }] });

async function onCopy(bytes, sql, limitMs?) {
  const copy = new DatabaseCopy(await loadSqlite(await sqliteWasm()), 'copy.db', bytes);
  try {
    return copy.run(script(sql), limitMs);
  } finally {
    copy.close();
  }
}
const xs = async (bytes) => (await onCopy(bytes, 'SELECT x FROM t')).results[0].rows.flat();

test('a copy gives its file only when a commit changed it, even if an endless query followed', async () => {
  const { bytes } = await onCopy(undefined, 'CREATE TABLE t(x); INSERT INTO t VALUES (1)');
  expect(await onCopy(bytes, 'UPDATE t SET x = 2 WHERE 0')).not.toHaveProperty('bytes');
  expect(await onCopy(bytes, 'BEGIN; DELETE FROM t')).toEqual({
    results: expect.anything(),
    error: 'the transaction has no COMMIT, so it was rolled back',
  });
  const stopped = await onCopy(bytes, `INSERT INTO t VALUES (2); BEGIN; DELETE FROM t; ${ENDLESS}; COMMIT`, 500);
  expect(stopped.error).toContain('stopped after 0.5 s');
  expect(await xs(stopped.bytes)).toEqual([1, 2]);
});

test.each([
  ['a file', FILE, FILE.path],
  ['memory', undefined, 0],
])("a change to %s joins the instrument's own, but never its open transaction", async (_, file, id) => {
  const { databases, saved } = await inThread();
  const db = databases.connect(file);
  const add = () => databases.visit(['run', id, script('INSERT INTO t VALUES (2)')]);
  exec(db, 'CREATE TABLE t(x); BEGIN; INSERT INTO t VALUES (1)');
  expect(add()).toBe(BUSY);
  exec(db, 'COMMIT');
  const { memories } = databases.visit(['status']);
  expect(add()).toMatchObject({ results: [{ changes: 1 }] });
  expect(rows(db, 'SELECT x FROM t').join()).toBe('1,2');
  expect(await xs(file ? saved.at(-1).bytes : databases.visit(['snapshot', id]))).toEqual([1, 2]);
  if (!file) expect(databases.visit(['status']).memories).not.toEqual(memories);
  expect(databases.visit(['run', 'other.db', script('SELECT 1')])).toBeUndefined();
});

test('a file that is replaced during a run is taken up, or else never written again', async () => {
  const { bytes } = await onCopy(undefined, 'CREATE TABLE t(x); INSERT INTO t VALUES (7)');
  const { databases, saved, close } = await inThread();
  const db = databases.connect(FILE);
  exec(db, 'CREATE TABLE t(x)');
  databases.visit(['replace', FILE.path, bytes]);
  exec(db, 'INSERT INTO t VALUES (8)');
  databases.visit(['save']);
  expect(await xs(saved.splice(0).at(-1).bytes)).toEqual([7, 8]);

  exec(db, 'INSERT INTO t VALUES (9)');
  databases.visit(['replace', FILE.path, new TextEncoder().encode('my notes')]);
  expect(() => value(db, 'SELECT 1')).toThrow('"notes.db" was replaced or removed');
  await close();
  expect(saved).toEqual([]);
});

test('the log counts repeats, and a flood does not push out an error', async () => {
  const { databases } = await inThread();
  const db = databases.connect();
  expect(() => exec(db, 'SELEC')).toThrow();
  for (let i = 0; i < 2 * LOGGED_QUERIES; i++) exec(db, `SELECT ${i}`);
  for (let i = 0; i < 6; i++) exec(db, `SELECT 'é${i % 2}'`);
  const { queries } = databases.visit(['status']);
  expect(queries).toHaveLength(LOGGED_QUERIES + 1);
  expect(queries).toContainEqual(expect.objectContaining({ database: ':memory: 0', sql: "SELECT 'é1'", count: 3 }));
  expect(queries).toContainEqual(expect.objectContaining({ sql: 'SELEC', error: 'near "SELEC": syntax error' }));
});
