import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { MAX_CONNECTIONS, SAVE_INTERVAL_MS } from '../limits.ts';
import { loadDatabases } from '../load.ts';
import { countTo, ENDLESS, exec, query, rows, rowsOf, value } from '../testing/ask.ts';
import { behindMailbox, inThread } from '../testing/hosts.ts';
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

const NEW_FILE = { path: 'data/notes.db', bytes: undefined };

/** Reads a saved file in a run of its own. */
async function readSaved(file, sql) {
  const databases = await loadDatabases();
  try {
    return rows(databases.connect(file), sql).flat();
  } finally {
    databases.close();
  }
}

async function fileWith(sql) {
  const { databases, saved, close } = await inThread();
  exec(databases.connect(NEW_FILE), sql);
  await close();
  return saved.at(-1);
}

/** Lets the run go on until a save holds the given values of t(x). */
function untilSaved({ databases, saved }, expected) {
  const check = async () => {
    databases.tick();
    expect(await readSaved(saved.at(-1), 'SELECT x FROM t')).toEqual(expected);
  };
  return vi.waitFor(check, { timeout: 30_000, interval: 20 });
}

describe.each([
  ['in the same thread', inThread],
  ['behind a mailbox', behindMailbox],
])('databases %s', (_, open) => {
  test('any text comes back as it went in', async () => {
    const db = (await open()).databases.connect();
    const texts = fc.string({ unit: 'binary', maxLength: 3000, size: 'max' }).filter((text) => !text.includes('\0'));
    fc.assert(
      fc.property(texts, (text) => value(db, `SELECT '>${text.replaceAll("'", "''")}'`) === `>${text}`),
      { numRuns: 40 },
    );
  });

  test('each connection to memory is a database of its own, and none is saved', async () => {
    const { databases, saved, close } = await open();
    exec(databases.connect(), 'CREATE TABLE t(x)');
    expect(() => rows(databases.connect(), 'SELECT * FROM t')).toThrow('no such table: t');
    await close();
    expect(saved).toEqual([]);
  });

  test('background queries run in the order started', async () => {
    const db = (await open()).databases.connect();
    exec(db, 'CREATE TABLE t(x)');
    const started = Array.from({ length: 200 }, (_, i) => query(`INSERT INTO t VALUES (${i}) RETURNING rowid`));
    for (const one of started) db.start(one);
    expect(value(db, 'SELECT count(*) FROM t WHERE rowid = x + 1')).toBe('200');
    expect(started.map((one) => db.poll(one) && rowsOf(one)[0][0])).toEqual(started.map((_, i) => `${i + 1}`));
  });

  test('a missing file is created, even if nothing is written', async () => {
    const { databases, saved, close } = await open();
    databases.connect(NEW_FILE);
    await close();
    expect(saved.map(({ path }) => path)).toEqual([NEW_FILE.path]);
    expect(await readSaved(saved[0], 'PRAGMA integrity_check')).toEqual(['ok']);
  });

  test('a file that is only read is not saved, and the bytes given are never touched', async () => {
    const file = await fileWith('CREATE TABLE t(x); INSERT INTO t VALUES (1)');
    const original = file.bytes.slice();
    const reading = await open();
    exec(reading.databases.connect(file), 'CREATE TABLE IF NOT EXISTS t(x); BEGIN; DELETE FROM t; ROLLBACK');
    await reading.close();
    expect(reading.saved).toEqual([]);
    const writing = await open();
    exec(writing.databases.connect(file), 'UPDATE t SET x = 2');
    await writing.close();
    expect(await readSaved(writing.saved.at(-1), 'SELECT x FROM t')).toEqual(['2']);
    expect(file.bytes).toEqual(original);
  });

  test('saves are coalesced, and the last commit is saved at the end', async () => {
    const { databases, saved, close } = await open();
    const started = Date.now();
    const db = databases.connect(NEW_FILE);
    exec(db, 'CREATE TABLE t(x)');
    for (let i = 0; i < 300; i++) {
      exec(db, `INSERT INTO t VALUES (${i})`);
      databases.tick();
    }
    await close();
    expect(saved.length).toBeLessThanOrEqual(2 + (Date.now() - started) / SAVE_INTERVAL_MS);
    expect(await readSaved(saved.at(-1), 'SELECT count(*) FROM t')).toEqual(['300']);
  });

  test('no save holds part of a transaction, even one too large for the cache', async () => {
    const run = await open();
    const db = run.databases.connect(NEW_FILE);
    exec(db, 'CREATE TABLE t(x); INSERT INTO t VALUES (1); BEGIN; INSERT INTO t VALUES (2)');
    await untilSaved(run, ['1']);
    exec(db, `COMMIT; BEGIN; ${countTo(5000)} INSERT INTO t SELECT zeroblob(1000) FROM n`);
    await run.close();
    expect(await readSaved(run.saved.at(-1), 'SELECT x FROM t')).toEqual(['1', '2']);
  });

  test('the instrument does not notice a save', async () => {
    const run = await open();
    const db = run.databases.connect(NEW_FILE);
    exec(db, 'PRAGMA foreign_keys = ON; CREATE TEMP TABLE mine AS SELECT 7 AS y; CREATE TABLE t(x)');
    exec(db, 'INSERT INTO t(rowid, x) VALUES (40, 1), (41, 2)');
    await untilSaved(run, ['1', '2']);
    const state = 'SELECT y, last_insert_rowid(), changes(), foreign_keys FROM mine, pragma_foreign_keys';
    expect(rows(db, state)).toEqual([['7', '41', '2', '1']]);
  });

  test.each(['journal_mode = WAL', 'journal_mode = MEMORY', 'locking_mode = EXCLUSIVE', 'page_size = 512'])(
    'commits are saved during the run and at its end with PRAGMA %s',
    async (pragma) => {
      const run = await open();
      const db = run.databases.connect(NEW_FILE);
      exec(db, `PRAGMA ${pragma}; CREATE TABLE t(x); INSERT INTO t VALUES (1)`);
      await untilSaved(run, ['1']);
      exec(db, 'INSERT INTO t VALUES (2); VACUUM');
      await run.close();
      expect(await readSaved(run.saved.at(-1), 'SELECT x FROM t')).toEqual(['1', '2']);
    },
  );

  test('two connections to one file agree, and keep their transactions apart', async () => {
    const { databases } = await open();
    const [a, b] = [databases.connect(NEW_FILE), databases.connect(NEW_FILE)];
    exec(a, 'CREATE TABLE t(x); INSERT INTO t VALUES (1)');
    exec(b, 'BEGIN; INSERT INTO t VALUES (2)');
    expect(value(a, 'SELECT sum(x) FROM t')).toBe('1');
    expect(() => exec(a, 'INSERT INTO t VALUES (4)')).toThrow('database is locked');
    exec(b, 'COMMIT; ALTER TABLE t ADD y DEFAULT 9');
    expect(rows(a, 'SELECT * FROM t').join(' ')).toBe('1,9 2,9');
  });

  test('a file that is not a sound database is named and never saved', async () => {
    const whole = (await fileWith(`CREATE TABLE t AS ${countTo(5000)} SELECT x FROM n`)).bytes;
    const { databases, saved, close } = await open();
    for (const text of ['x', 'name,pitch\nbell,440\n']) {
      const file = { path: 'notes.csv', bytes: new TextEncoder().encode(text) };
      expect(() => databases.connect(file)).toThrow('"notes.csv" is not a SQLite database');
    }
    for (const length of [16, 60, 5000]) {
      expect(() => databases.connect({ path: 'cut.db', bytes: whole.slice(0, length) })).toThrow('"cut.db" is damaged');
    }
    await close();
    expect(saved).toEqual([]);
  });

  test('SQL cannot open files that would be lost', async () => {
    const db = (await open()).databases.connect();
    for (const sql of ["ATTACH 'b.db' AS b", "SELECT 1; /* c */ attach ':mem' || 'o' AS b", "VACUUM INTO 'b.db'"]) {
      expect(() => exec(db, sql)).toThrow('use dbconnect');
    }
    exec(db, "ATTACH DATABASE ':memory:' AS b; -- attach\nCREATE TABLE b.t(x); VACUUM -- into");
  });

  test('an endless query is stopped and costs no committed data', async () => {
    const file = await fileWith('CREATE TABLE t(x); INSERT INTO t VALUES (1)');
    const { databases, saved, close } = await open({ limitMs: 1000 });
    const db = databases.connect(file);
    const script = `INSERT INTO t VALUES (2); BEGIN; DELETE FROM t; INSERT INTO t ${ENDLESS}; COMMIT`;
    expect(() => exec(db, script)).toThrow('the query was stopped after 1 s');
    expect(value(db, 'SELECT sum(x) FROM t')).toBe('3');
    await close();
    expect(await readSaved(saved.at(-1), 'SELECT x FROM t')).toEqual(['1', '2']);
  });

  test('an endless result is refused', async () => {
    const db = (await open()).databases.connect();
    expect(() => rows(db, `${countTo(-1)} SELECT hex(zeroblob(500000)) FROM n`)).toThrow('larger than 64 MB');
  });
});

test('connections are limited', async () => {
  const { databases } = await inThread();
  for (let i = 0; i < MAX_CONNECTIONS; i++) databases.connect(NEW_FILE);
  expect(() => databases.connect()).toThrow('connect once, in global code');
});
