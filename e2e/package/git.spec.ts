import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readWav, savoy, savoyServe } from '../../src/cli/testing/command.ts';
import { temporaryFolder } from '../../src/cli/testing/folders.ts';
import { pitch } from '../../src/engine/testing/measure.ts';
import { csd, expect, test } from '../support/studio.ts';

const CHECKOUT = pathToFileURL(join(import.meta.dirname, '../..'));
const SITE = {
  'package.json': '{"private": true}',
  'tone.csd': csd([], 'instr 1\n  out poscil:a(0.25, 440)\nendin'),
};

let removeRoot: () => void;
test.afterAll(() => removeRoot());

// npm clones the last commit, installs its tools and builds it, so this also finds a file that was never committed.
test('installed from a git URL, it builds itself, renders and serves the studio', async ({ studio }) => {
  test.setTimeout(600_000);
  const root = temporaryFolder(SITE, (remove) => (removeRoot = remove));
  execFileSync('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', `git+${CHECKOUT}`], {
    cwd: root,
    // The gallery's pictures take a browser half a minute, and the packed package has them.
    env: { ...process.env, SAVOY_PICTURES: 'off' },
  });
  const installed = [join(root, 'node_modules/.bin/savoy')];
  const rendered = await savoy(root, 'render tone.csd -o tone.wav --duration 0.5', installed);
  expect(rendered.code, rendered.err).toBe(0);
  expect(Math.round(pitch(readWav(join(root, 'tone.wav')).channels[0]))).toBe(440);
  expect(existsSync(join(root, 'node_modules/savoy-studio/dist/types/src/player/index.d.ts'))).toBe(true);
  const server = await savoyServe(root, [], installed);
  try {
    await studio.goto(server.url);
    await studio.run();
    await expect.poll(async () => (await studio.listen()).peak).toBeGreaterThan(0.01);
  } finally {
    await server.stop();
  }
});
