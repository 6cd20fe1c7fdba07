import { expect, test, vi } from 'vitest';
import { MemoryFiles } from '../../format/files/files.ts';
import { csd, play } from '../testing/index.ts';
import { encodeWav } from './wav.ts';

const SOUND = encodeWav({ sampleRate: 48000, channels: [new Float32Array(64).fill(0.5)] }, '16');
const each = (count: number, line: (n: number) => string) => Array.from({ length: count }, (_, n) => line(n + 1));

/** Csound's own count of its steps in the first k-cycle, and the names that were listed to find files. */
async function workOf(count: number, body: string, score = '') {
  const files = Object.fromEntries(each(count, (n) => `kit/s${n}.wav`).map((path) => [path, SOUND]));
  const text = csd(`instr 1\niN = 1\nwhile iN <= ${count} do\n${body}\niN += 1\nod\nendin`, {
    score: `${score}\ni1 0 1`,
  });
  const run = await play(text, { files });
  const list = vi.spyOn(MemoryFiles.prototype, 'list');
  const { meterSteps } = run.instance.csound.api;
  const before = meterSteps();
  run.step();
  const listed = list.mock.results.reduce((sum, { value }) => sum + value.length, 0);
  list.mockRestore();
  expect(run.errors).toEqual([]);
  return { run, steps: meterSteps() - before, listed };
}

test.each([
  ['ftgen', 'iT ftgen iN, 0, 0, -1, sprintf("KIT/S%d.wav", iN), 0, 0, 0', () => ''],
  ['the score', '', (n) => `f${n} 0 0 -1 "KIT/S${n}.wav" 0 0 0`],
])('four times as many sounds from %s are four times the work, even in the wrong case', async (_, body, line) => {
  const few = await workOf(50, body, each(50, line).join('\n'));
  const many = await workOf(200, body, each(200, line).join('\n'));
  expect(many.run.table(200)[9]).toBe(0.5);
  expect(many.steps / few.steps).toBeLessThan(4.4);
  expect(many.listed).toBeLessThan(2 * 200);
});

test('so are channels whose names end alike', async () => {
  const body = 'chnset iN, sprintf("voice%d_gain", iN)';
  const [few, many] = [await workOf(0, body), await workOf(250, body)];
  const most = await workOf(1000, body);
  expect(most.run.channel('voice1000_gain')).toBe(1000);
  expect((most.steps - few.steps) / (many.steps - few.steps)).toBeLessThan(4.4);
});

test('the memory grows a few times, and not for each table, since each growth costs a collection of garbage', async () => {
  const { run } = (await play(csd(''))).performance;
  const sizes = new Set();
  for (let table = 1; table <= 400; table++) {
    run.tables.create(table, 2 ** 15);
    sizes.add(run.csound.heap.u8.length);
  }
  expect(Math.max(...sizes)).toBeGreaterThan(400 * 2 ** 18);
  expect(sizes.size).toBeLessThan(6);
});
