import { expect, test } from 'vitest';
import { countTo } from '../testing/ask.ts';
import { loadSqlite, Status } from './sqlite.ts';
import { sqliteWasm } from './wasm.ts';

const sqlite = await loadSqlite(await sqliteWasm());

test('the offset of autoCommit fits this build of sql.js', () => {
  const db = sqlite.open(':memory:');
  const states = ['SELECT 1', 'BEGIN', 'COMMIT', 'SAVEPOINT a', 'RELEASE a'].map((sql) => {
    sqlite.exec(db, sql);
    return sqlite.inTransaction(db);
  });
  expect(states).toEqual([false, true, false, true, false]);
});

test('the offsets of the progress handler fit this build of sql.js', () => {
  const db = sqlite.open(':memory:');
  let checks = 0;
  sqlite.shouldStop = () => ++checks === 3;
  expect(sqlite.exec(db, `${countTo(10)} SELECT sum(x) FROM n`)).toBe(Status.ok);
  expect(checks).toBe(0);
  expect(sqlite.exec(db, `${countTo(100_000)} SELECT sum(x) FROM n`)).toBe(Status.interrupted);
  expect(checks).toBe(3);
});
