import { expect, test } from 'vitest';
import { csd, play } from '../../src/engine/testing/index.ts';
import { breakpointsOf, render } from './breakpoints.ts';

async function tableOf(gen: string) {
  const run = await play(csd(`giTable = ftgen(1, 0, 100, ${gen})`));
  return run.send({ type: 'readTable', table: 1 }).step(2).eventsOf('tableSlice')[0].slice;
}
const pairs = (points) => points.flatMap(({ at, value }) => [at, Number(value.toFixed(4))]);

test.each([
  ['-7, 0.5, 50, 0.5, 50, 0.5', [0, 0.5, 50, 0.5, 100, 0.5]],
  ['-7, 0, 20.7, 1, 0, -1, 30, 0', [0, 0, 20, 1, 20, -1, 50, 0]],
  ['-7, 0, 200, 2', [0, 0, 100, 1]],
  ['-5, 0.01, 40, 1, 60, 0.1', [0, 0.01, 40, 1, 100, 0.1]],
])("GEN %s has its own breakpoints, which give Csound's samples", async (gen, expected) => {
  const table = await tableOf(gen);
  const points = breakpointsOf(table);
  expect(pairs(points)).toEqual(expected);
  render(points, table.gen === -5)
    .slice(0, -1)
    .forEach((value, at) => expect(value).toBeCloseTo(table.samples[at], 5));
});

test('a table that was changed since has the corners that it shows', async () => {
  const table = { ...(await tableOf('-7, 0, 30, 1, 70, 0.3')), args: [0, 100, 0] };
  expect(pairs(breakpointsOf(table))).toEqual([0, 0, 30, 1, 99, 0.31]);
});
