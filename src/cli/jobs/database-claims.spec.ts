import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { csd, expect, test } from '../../../e2e/support/studio.ts';
import { TOKEN_HEADER } from '../../project/storage/local-server.ts';
import { built } from '../installed.ts';
import { savoy, savoyServe } from '../testing/command.ts';
import { temporaryFolder } from '../testing/folders.ts';
import { openSqlite3, sqlite3 } from '../testing/sqlite3.ts';

const cleanUps = [];
test.afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

const instrument = (sql, more = '') =>
  csd([], `gidb dbconnect "sqlite", "data.db"\ndbexec gidb, "${sql}"\ninstr 1\n${more}\nendin`);
const ADD = 'CREATE TABLE IF NOT EXISTS t(x); INSERT INTO t VALUES (1)';
const SLOW = 'kn = 0\nwhile kn < 20000 do\nkn += 1\nod';

function setUp() {
  const files = { 'add.csd': instrument(ADD), 'slow.csd': instrument(ADD, SLOW), 'read.csd': instrument('SELECT 1') };
  const root = temporaryFolder(files, (remove) => cleanUps.push(remove));
  const render = (name, output = 'out.wav') => savoy(root, `render ${name} -o ${output} --duration 0.1`);
  const locks = () => readdirSync(root).filter((name) => name.startsWith('.'));
  return { root, render, locks, count: () => Number(sqlite3(join(root, 'data.db'), 'SELECT count(*) FROM t')) };
}

test('a render keeps other writers from its database, until it is killed', async () => {
  const { root, render, locks, count } = setUp();
  sqlite3(join(root, 'data.db'), ADD);
  const first = spawn(
    process.execPath,
    [built('cli', 'savoy.js'), ...'render slow.csd -o a.wav --duration 3000'.split(' ')],
    { cwd: root },
  );
  const ended = once(first, 'close');
  const kill = () => (first.kill('SIGKILL'), ended);
  const server = await savoyServe(root, ['.']);
  cleanUps.push(kill, server.stop);
  await expect.poll(locks, { timeout: 30_000 }).toHaveLength(1);

  const busy = `"data.db" is being changed by another savoy (process ${first.pid})`;
  expect(await render('add.csd')).toMatchObject({ code: 1, err: expect.stringContaining(busy) });
  expect(existsSync(join(root, 'out.wav'))).toBe(false);
  expect((await render('read.csd')).code).toBe(0);
  const url = new URL(server.url);
  const headers = { [TOKEN_HEADER]: url.searchParams.get('token') };
  const body = readFileSync(join(root, 'data.db'));
  const saving = await fetch(`${url.origin}/api/file?path=data.db`, { method: 'PUT', headers, body });
  expect([saving.status, await saving.text()]).toEqual([422, expect.stringContaining(busy)]);

  await kill();
  expect((await render('add.csd')).code).toBe(0);
  expect([count(), locks()]).toEqual([2, []]);
});

test('of renders started together, each one that succeeds has its commit', async () => {
  const { render, count } = setUp();
  const results = await Promise.all([1, 2, 3].map((number) => render('add.csd', `${number}.wav`)));
  for (const { code, err } of results) if (code !== 0) expect(err).toMatch(/"data.db".* by another/);
  expect(count()).toBe(results.filter(({ code }) => code === 0).length);
});

test('the studio shows the commits of a live log, and saves its own only once that program has closed', async ({
  studio,
  page,
}) => {
  const { root, count } = setUp();
  const other = openSqlite3(join(root, 'data.db'), (end) => cleanUps.push(end));
  await other.run('PRAGMA journal_mode = WAL; CREATE TABLE t(x); INSERT INTO t VALUES (7)');
  const server = await savoyServe(root, ['add.csd']);
  cleanUps.push(server.stop);
  await studio.goto(server.url);
  await page.getByRole('tab', { name: 'Database' }).click();
  const cells = page.getByRole('tabpanel', { name: 'Database' }).getByRole('gridcell');
  await expect(cells).toHaveText(['7']);
  await other.run('INSERT INTO t VALUES (8)');
  await expect(cells).toHaveText(['7', '8']);

  await studio.run();
  await expect(cells).toHaveText(['7', '8', '1']);
  await expect(page.getByRole('alert')).toContainText('is open in sqlite3');
  await other.close();
  await studio.saved();
  expect([sqlite3(join(root, 'data.db'), 'PRAGMA integrity_check'), count()]).toEqual(['ok', 3]);
});
