import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { run } from '../run.ts';

const FIXTURES = 'src/analysis/vamp/fixtures';
const SOUND = `${FIXTURES}/percussive.wav`;
const folder = mkdtempSync(join(tmpdir(), 'savoy-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function analyse(...args: string[]) {
  const output = join(folder, 'out.txt');
  const errors = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  const code = await run(['analyse', ...args, '-o', output]);
  const message = errors.mock.calls.join();
  errors.mockRestore();
  return code === 0 ? readFileSync(output, 'utf8') : `${code} ${message}`;
}

test('prints what the native host prints, for any format that Csound reads', async () => {
  const expected = readFileSync(`${FIXTURES}/percussive.percussiononsets.onsets.txt`, 'utf8');
  expect(await analyse('vamp-example-plugins:percussiononsets:onsets', SOUND)).toBe(expected);
  expect(await analyse('percussiononsets', SOUND, '--set', 'sensitivity=0')).toBe('');
  const flac = 'public/examples/beat-slicer/media/break.flac';
  expect(await analyse('percussiononsets:onsets', flac, '--frames')).toMatch(/^13312: \n26112: \n/);
});

test('runs the plugin that the manual shows', async () => {
  const library = join(folder, 'peak.mjs');
  writeFileSync(library, /```js\n([^`]+)```/.exec(readFileSync('docs/analysis.md', 'utf8'))[1]);
  const rows = await analyse('--library', library, 'mine:peak:level', `${FIXTURES}/tonal.wav`, '--csv');
  expect(rows).toMatch(/^seconds,frame,level\n0\.000000000,0,0\.5\n0\.023219955,1024,0\.5\n/);
});

test('says what is wrong', async () => {
  expect(await analyse('beats:onsets', SOUND)).toMatch(/^1 .*There is no analysis plugin "beats"/);
  expect(await analyse('zerocrossing', 'missing.wav')).toMatch(/^1 .*missing\.wav/);
  expect(await analyse('zerocrossing', 'package.json')).toMatch(/^1 .*"package\.json"/);
  expect(await analyse('zerocrossing', SOUND, '--set', 'gain')).toMatch(/^2 .*PARAMETER=NUMBER/);
});
