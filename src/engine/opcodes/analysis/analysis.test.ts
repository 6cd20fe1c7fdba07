import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { csd, play } from '../../testing/index.ts';

const fixture = (name) => readFileSync(new URL(`../../../analysis/vamp/fixtures/${name}`, import.meta.url));
const column = (name, index) =>
  String(fixture(`percussive.${name}.txt`))
    .trimEnd()
    .split('\n')
    .map((line) => expect.closeTo(Number(line.split(':')[index]), 6));
const files = { 'hits.wav': fixture('percussive.wav') };
const LOAD = 'giSound = ftgen(1, 0, 0, -1, "hits.wav", 0, 0, 0)';

/** Copies an array into a table of its own length. */
const keep = (array, table) =>
  `i${table} = ftgen(${table}, 0, -lenarray(${array}), -2, 0)\ncopya2ftab(${array}, ${table})`;

test("gives a table's times and values as the native host finds them, at the table's own rate", async () => {
  const run = await play(
    csd(`${LOAD}
      iOnsets[] = vampFeatures(1, "percussiononsets:onsets")
      iTimes[], iCounts[] vampFeatures 1, "vamp-example-plugins:zerocrossing:counts"
      iNone[] = vampFeatures(1, "percussiononsets:onsets", "sensitivity", 0, "threshold", 20)
      chnset(lenarray:i(iNone), "none")
      ${keep('iOnsets', 2)}\n${keep('iTimes', 3)}\n${keep('iCounts', 4)}`),
    { files },
  );
  expect(run.table(2)).toEqual(column('percussiononsets.onsets', 0));
  expect(run.table(3)).toEqual(column('zerocrossing.counts', 0));
  expect(run.table(4)).toEqual(column('zerocrossing.counts', 1));
  expect([run.channel('none'), run.errors]).toEqual([0, []]);
});

test('the triggered form spreads the work over k-cycles and says once that it is done', async () => {
  const run = await play(
    csd(`${LOAD}
      instr 1
        kFinished init 0
        kOnsets[], kDone vampFeatures changed2(chnget:k("go")), 1, "percussiononsets:onsets"
        kFinished += kDone
        chnset kFinished, "finished"
        chnset lenarray:k(kOnsets), "count"
        if kDone == 1 then
          chnset kOnsets[lenarray:k(kOnsets) - 1], "last"
        endif
      endin`),
    { files },
  );
  const state = () => ['finished', 'count'].map((name) => run.channel(name));
  run.step(5).set({ go: 1 }).step(10);
  expect(state()).toEqual([0, 0]);
  run.step(200);
  expect(state()).toEqual([1, 5]);
  expect(run.channel('last')).toEqual(column('percussiononsets.onsets', 0)[4]);
});

test.each([
  ['9, "zerocrossing"', 'there is no table 9'],
  ['1, "beats"', 'There is no analysis plugin "beats"'],
  ['1, "percussiononsets", "sensitivity"', 'pairs of a name and a number'],
  ['1, "percussiononsets", "gain", 2', 'no parameter "gain"'],
])('vampFeatures(%s) says what is wrong', async (inputs, message) => {
  const run = await play(csd(`${LOAD}\ninstr 1\niTimes[] = vampFeatures(${inputs})\nendin`), { files });
  expect(run.step().errors.join()).toContain(message);
});
