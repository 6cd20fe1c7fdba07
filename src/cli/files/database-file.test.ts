import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readBundle } from '../../format/files/bundle.ts';
import { sameBytes } from '../../format/files/files.ts';
import { committedContent } from '../../format/files/sqlite-file.ts';
import { gather } from '../../project/export/parcel.ts';
import { csd, form, project } from '../../project/export/testing/sources.ts';
import { readIncoming } from '../../project/incoming.ts';
import { LocalServer, TOKEN_HEADER } from '../../project/storage/local-server.ts';
import { carryOut } from '../jobs/engine-job.ts';
import { startServer } from '../server/server.ts';
import files from '../server/services/files.ts';
import { temporaryFolder } from '../testing/folders.ts';
import { openSqlite3, sqlite3 } from '../testing/sqlite3.ts';
import { findWithLsof } from './database-lock.ts';
import { Folder } from './folder.ts';
import { openToServe } from './open-project.ts';

const TABLE = 'CREATE TABLE t(x); INSERT INTO t VALUES (1)';
const WAL = 'PRAGMA journal_mode = WAL';
const fill = (rows) => `INSERT INTO t SELECT randomblob(300) FROM generate_series(1, ${rows})`;
/** So small a cache makes SQLite write a transaction to disk before it commits. */
const HALF_WRITTEN = `PRAGMA cache_size = 2; BEGIN; UPDATE t SET x = 'lost'; ${fill(300)}`;
const instrument = (code) => csd(form(), `gidb dbconnect "sqlite", "data.db"\ninstr 1\n${code}\nendin`, 'i1 0 0.01');

function setUp(sql = TABLE) {
  const root = temporaryFolder(
    {
      'read.csd': instrument('prints "%d rows\\n", dbscalar(gidb, "SELECT count(*) FROM t")'),
      'write.csd': instrument('dbexec gidb, "INSERT INTO t VALUES (100)"'),
    },
    onTestFinished,
  );
  const path = join(root, 'data.db');
  sqlite3(path, sql);
  const render = async (name, progress = () => undefined) => {
    const lines = [];
    const job = { file: join(root, name), options: {}, isRender: true };
    const { diagnostics } = await carryOut(job, { print: (more) => lines.push(...more), progress });
    return [...lines, ...diagnostics.map(({ message }) => message)].join('\n');
  };
  const onDisk = () =>
    Object.fromEntries(fs.readdirSync(root).map((name) => [name, fs.readFileSync(join(root, name))]));
  return { root, path, render, onDisk, folder: new Folder(root), other: () => openSqlite3(path, onTestFinished) };
}

/** What `sqlite3` finds in a database, after checking it. */
function judge(bytes, sql = 'SELECT count(*) FROM t') {
  const path = join(temporaryFolder({ 'copy.db': bytes }, onTestFinished), 'copy.db');
  return sqlite3(path, `PRAGMA integrity_check; ${sql}`).replace(/^ok\n/, '');
}

/** The file that `sqlite3` makes of a database and a side file. */
function recovered(main, ending, side) {
  const path = join(temporaryFolder({ a: main, [`a-${ending}`]: side }, onTestFinished), 'a');
  spawnSync('sqlite3', [path, 'PRAGMA schema_version']);
  return fs.readFileSync(path);
}

describe('reading', () => {
  test.each([
    [
      'wal',
      'a log',
      `PRAGMA page_size = 512; VACUUM; ${WAL}; ${fill(9)}; ${fill(9)}; DELETE FROM t; VACUUM; ${fill(3)}`,
    ],
    ['wal', 'a log begun again', `${WAL}; ${fill(200)}; PRAGMA wal_checkpoint; ${fill(20)}; ${fill(20)}`],
    ['wal', 'large pages', `PRAGMA page_size = 65536; VACUUM; ${WAL}; ${fill(300)}; ${HALF_WRITTEN}`],
    ['journal', 'a journal of many segments', `${fill(300)}; ${HALF_WRITTEN}`],
    ['journal', 'a journal with no count', `PRAGMA synchronous = OFF; ${fill(300)}; ${HALF_WRITTEN}`],
  ])('a -%s file gives the bytes that sqlite3 recovers, even if cut or damaged: %s', async (ending, _, sql) => {
    const { path, other, folder } = setUp();
    const program = other();
    await program.run(sql);
    await program.crash();
    const [main, side] = [fs.readFileSync(path), fs.readFileSync(`${path}-${ending}`)];
    expect(sameBytes(folder.read('data.db'), main)).toBe(false);
    expect(sameBytes(folder.read('data.db'), recovered(main, ending, side))).toBe(true);
    const place = fc.noBias(fc.integer({ min: 512, max: side.length - 1 }));
    const agrees = (at, isCut) => {
      const damaged = isCut ? side.subarray(0, at) : side.with(at, side[at] ^ 1);
      const ours = committedContent(main, { [ending]: damaged, exists: () => false });
      return sameBytes(ours, recovered(main, ending, damaged));
    };
    const examples = ending === 'wal' ? [17, 25, 41, 49].map((at) => [at, false]) : [[3, false]];
    fc.assert(fc.property(place, fc.boolean(), agrees), { numRuns: 16, examples });
  });

  test('a journal whose transaction over several databases has committed is not rolled back', async () => {
    const { root, path, other, folder } = setUp();
    const program = other();
    await program.run(`${fill(300)}; ${HALF_WRITTEN}`);
    await program.crash();
    const name = Buffer.from(join(root, 'data.db-mj01'));
    const words = Buffer.alloc(8);
    words.writeUInt32BE(name.length);
    words.writeUInt32BE(
      name.reduce((sum, byte) => sum + byte),
      4,
    );
    const journal = fs.readFileSync(`${path}-journal`);
    fs.appendFileSync(`${path}-journal`, Buffer.concat([Buffer.alloc(4), name, words, journal.subarray(0, 8)]));
    const main = fs.readFileSync(path);
    expect(sameBytes(recovered(main, 'journal', fs.readFileSync(`${path}-journal`)), main)).toBe(true);
    expect(sameBytes(folder.read('data.db'), main)).toBe(true);
    fs.writeFileSync(name, 'x');
    expect(judge(folder.read('data.db'))).toBe('301');
  });

  test.each([
    ['wal', `${WAL}; ${fill(40)}; ${HALF_WRITTEN}`],
    ['journal', `${fill(40)}; ${HALF_WRITTEN}`],
  ])('every way in and out has the commits of a live -%s file, and no side file', async (ending, sql) => {
    const { root, other, render, folder, onDisk } = setUp();
    await other().run(sql);
    const before = onDisk();
    expect(await render('read.csd')).toContain('41 rows');
    const dropped = Object.entries(before).map(([path, bytes]) => ({ path, file: new File([bytes], path) }));
    const exported = gather({ project: { main: 'read.csd', files: folder }, root, everything: true }, 'bundle');
    for (const tree of [folder, await readIncoming(dropped), readBundle(zipSync(before)).files, exported.files]) {
      expect(tree.list('').sort()).toEqual(['data.db', 'read.csd', 'write.csd']);
      expect(judge(tree.read('data.db'), "SELECT count(*) FROM t WHERE x != 'lost'")).toBe('41');
    }
    expect(Object.entries(onDisk()).every(([name, bytes]) => bytes.equals(before[name]))).toBe(true);

    const stray = gather({ project: project({ 'read.csd': '', ...before }), everything: true }, 'bundle');
    expect(stray.files.list('').sort()).toEqual(['data.db', 'read.csd', 'write.csd']);
    expect(stray.diagnostics.map(({ message }) => message).join()).toContain(`"data.db-${ending}" is left out`);
  });

  test('a file that is only named like a side file is an ordinary one', () => {
    const folder = new Folder(temporaryFolder({ tour: 'dates', 'tour-journal': 'day 1' }, onTestFinished));
    folder.write('tour-journal', Uint8Array.of(1));
    folder.write('tour', Uint8Array.of(2));
    expect(folder.list('').map((name) => folder.read(name)[0])).toEqual([2, 1]);
  });
});

describe('a render that writes', () => {
  test.each([
    ['a live log', `${WAL}; ${fill(2)}`, 'close', /open in sqlite3 \(process \d+\), which keeps "data.db-wal"/, 3],
    ['a reserved lock', 'BEGIN IMMEDIATE', 'close', /"data.db": it is open in sqlite3 .*Close it there/, 1],
    ['an idle connection', 'SELECT count(*) FROM t', 'close', /"data.db": it is open in sqlite3/, 1],
    ['a log left by a crash', `${WAL}; ${fill(2)}`, 'crash', /"data.db-wal" shows .* run: sqlite3 "data.db"/, 3],
    ['a hot journal', HALF_WRITTEN, 'crash', /"data.db-journal" shows .* run: sqlite3 "data.db"/, 1],
  ])('is refused for %s, until its advice is followed', async (_, sql, end, message, rows) => {
    const { path, other, render, onDisk } = setUp();
    const program = other();
    await program.run(sql);
    if (end === 'crash') await program.crash();
    const before = onDisk();
    await expect(render('write.csd')).rejects.toThrow(message);
    expect(Object.entries(onDisk()).every(([name, bytes]) => before[name]?.equals(bytes))).toBe(true);
    if (end === 'crash') sqlite3(path, 'PRAGMA quick_check');
    else await program.close();
    expect(await render('write.csd')).not.toContain('data.db');
    expect(sqlite3(path, 'PRAGMA integrity_check; SELECT count(*) FROM t')).toBe(`ok\n${rows + 1}`);
  });

  test.each(['PERSIST', 'TRUNCATE'])('is not hindered by the spent journal of mode %s', async (mode) => {
    const { path, render } = setUp(`PRAGMA journal_mode = ${mode}; ${TABLE}`);
    expect(fs.existsSync(`${path}-journal`)).toBe(true);
    await render('write.csd');
    expect(sqlite3(path, 'SELECT sum(x) FROM t')).toBe('101');
  });

  test('does not save over a commit made since it read the file', async () => {
    const { path, render } = setUp();
    const said = await render('write.csd', () => void sqlite3(path, 'REPLACE INTO t(rowid, x) VALUES (5, 7)')).catch(
      String,
    );
    expect(said).toMatch(/"data.db".*: it was changed by another program after it was read/);
    expect(sqlite3(path, 'SELECT sum(x) FROM t')).toBe('8');
  });

  test('makes no new database beside the log of an old one', async () => {
    const { path, folder } = setUp();
    const bytes = folder.read('data.db');
    fs.renameSync(path, `${path}-wal`);
    expect(() => folder.write('data.db', bytes)).toThrow('"data.db-wal" is left from an earlier database');
  });
});

test('the server refuses to change a database once another program has opened it, and shows its commits', async () => {
  const { root, path, other, folder } = setUp();
  const server = await startServer(folder, 0, new Map([['files', files.start({ opened: openToServe(root) })]]));
  onTestFinished(() => server.close());
  const url = new URL(server.url);
  const token = url.searchParams.get('token');
  const send = async (method, name, body?) => {
    const response = await fetch(`${url.origin}/api/file?path=${name}`, {
      method,
      body,
      headers: { [TOKEN_HEADER]: token },
    });
    return `${response.status} ${await response.text()}`;
  };
  const old = folder.read('data.db');
  const program = other();
  await program.run(`${WAL}; ${fill(1)}`);
  const version = folder.version('data.db');
  await program.run(fill(1));
  expect(folder.version('data.db')).not.toBe(version);
  const served = await new LocalServer(url.origin, token, ['files']).call('file', { path: 'data.db' });
  expect(judge(new Uint8Array(await served.arrayBuffer()))).toBe('3');

  expect(await send('PUT', 'data.db', old)).toMatch(/^422 .*is open in sqlite3/);
  expect(await send('DELETE', 'data.db')).toMatch(/^422 .*is open in sqlite3/);
  expect(await send('DELETE', 'data.db-wal')).toMatch(/^422 .*is part of "data.db"/);
  expect(findWithLsof(path)).toBe(`sqlite3 (process ${program.pid})`);
  await program.close();
  expect(findWithLsof(path)).toBeUndefined();
  expect(sqlite3(path, 'PRAGMA integrity_check; SELECT count(*) FROM t')).toBe('ok\n3');
  expect(await send('PUT', 'data.db', old)).toMatch(/^200/);
  expect(fs.readdirSync(root).sort()).toEqual(['data.db', 'read.csd', 'write.csd']);
});
