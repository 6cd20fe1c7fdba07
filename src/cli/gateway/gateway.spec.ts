import { cpSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { csd, expect, test } from '../../../e2e/support/studio.ts';
import { pitch } from '../../engine/testing/measure.ts';
import { built } from '../installed.ts';
import { readWav, savoy, savoyServe } from '../testing/command.ts';
import { temporaryFolder } from '../testing/folders.ts';
import { isSkipped, PASSWORD, TestServer } from './testing/servers.ts';

const cleanUps = [];
test.afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

test('check, render and the studio reach both servers, with no packages installed', async ({ studio, page }) => {
  test.skip(isSkipped('postgresql') || isSkipped('mysql'));
  test.slow();
  const [postgresql, mysql] = [new TestServer('postgresql'), new TestServer('mysql')];
  cleanUps.push(() => Promise.all([postgresql.remove(), mysql.remove()]));
  await Promise.all([postgresql.start(), mysql.start()]);
  const orchestra = `
    gia dbconnect ${postgresql.arguments()}
    gib dbconnect ${mysql.arguments()}
    instr 1
      kdone, khz dbscalar_k gib, "SELECT 140", -1
      asound oscili 0.3, dbscalar:i(gia, "SELECT 300") + khz
      out asound, asound
      k1, kslow cabbageGetValue "slow"
      k2 dbexec_k gia, "SELECT pg_sleep(600)", kslow
    endin`;
  const files = {
    'package.json': '{ "type": "module" }',
    'song/a.csd': csd([{ type: 'button', id: 'slow' }], orchestra),
  };
  const root = temporaryFolder(files, (remove) => cleanUps.push(remove));
  for (const part of ['cli', 'web']) cpSync(built(part), join(root, 'dist', part), { recursive: true });
  const copy = [process.execPath, join(root, 'dist/cli/savoy.js')];
  const allow = ['--allow-db', postgresql.host, '--allow-db', mysql.host];

  const refused = await savoy(root, ['check', 'song/a.csd', ...allow.slice(0, 2)], copy);
  expect(refused).toMatchObject({ code: 1, out: expect.stringContaining(`"--allow-db ${mysql.host}"`) });
  expect(refused.out + refused.err).not.toContain(PASSWORD);
  const rendered = await savoy(root, ['render', 'song/a.csd', '-o', 'a.wav', '--duration', '1', ...allow], copy);
  expect(rendered).toMatchObject({ code: 0 });
  expect(pitch(readWav(join(root, 'a.wav')).channels[0], 48000)).toBeCloseTo(440, 0);

  const server = await savoyServe(root, ['song', ...allow], copy);
  cleanUps.push(server.stop);
  await studio.goto(server.url);
  await studio.run();
  await expect.poll(async () => (await studio.listen()).pitch).toBeCloseTo(440, -1);
  const render = () =>
    window.studio.session.engines.offline.check(window.studio.project).then(({ diagnostics }) => diagnostics);
  expect(await page.evaluate(render)).toEqual([]);
  await studio.button('Export').click();
  await expect(page.getByRole('dialog')).toContainText('This holds a database password');
  await page.keyboard.press('Escape');

  // A slow query leaves the sound alone, and ends on the server when the tab goes.
  const [, , database, user, password] = postgresql.login();
  const watcher = new pg.Client({ host: '127.0.0.1', port: postgresql.port, database, user, password });
  await watcher.connect();
  cleanUps.push(() => watcher.end());
  const activity = "SELECT state FROM pg_stat_activity WHERE application_name = 'savoy'";
  const sessions = async () => (await watcher.query(activity)).rows;
  await studio.widget('slow').getByRole('button').click();
  await expect.poll(sessions).toEqual([{ state: 'active' }]);
  await expect.poll(async () => (await studio.listen()).pitch).toBeCloseTo(440, -1);
  await page.close();
  await expect.poll(sessions).toEqual([]);
});
