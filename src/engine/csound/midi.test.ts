import { expect, test } from 'vitest';
import { cuesOf } from '../../bridge/timeline.ts';
import { csd, play } from '../testing/index.ts';

const COUNTER = csd(`massign 0, 2
instr 1
  kCount init 0
  read:
  kStatus, kChannel, kKey, kVelocity midiin
  if kStatus != 0 then
    kCount += kStatus == 144 && kVelocity > 0 ? 1 : (kStatus == 144 || kStatus == 128 ? -1 : 0)
    kgoto read
  endif
  chnset kCount, "counted"
  chnset active:k(2), "voices"
endin
instr 2
  out linsegr:a(0, 0.001, 1, 0.001, 0)
endin`);
const MESSAGES = {
  on: [0x90, 60, 100],
  off: [0x80, 60, 0],
  zero: [0x90, 60, 0],
  on2: [0x91, 60, 100],
  pedal: [0xb0, 64, 127],
  lift: [0xb0, 64, 0],
};

test.each([
  ['on on', 1, 1],
  ['on on off', 0, 0],
  ['on on zero', 0, 0],
  ['on on off off', 0, 0],
  ['off on', 1, 1],
  ['on on2 off', 1, 1],
  ['pedal on on off', 2, 0],
  ['pedal on on off lift', 0, 0],
  ['on pedal on lift', 1, 1],
  ['on pedal off on lift off', 0, 0],
  ['pedal on on on2 panic off', 0, 0],
])('"%s" leaves %i voices and a count of %i, in one k-cycle or in many', async (words, voices, counted) => {
  for (const gap of [0, 8]) {
    const run = (await play(COUNTER)).step();
    for (const word of words.split(' ')) {
      (word === 'panic' ? run.send({ type: 'panic' }) : run.midi(...MESSAGES[word])).step(gap);
    }
    expect([run.step(20).channel('voices'), run.channel('counted')]).toEqual([voices, counted]);
  }
});

test('in a render, a note that overlaps another on its key lasts to its own end', () => {
  const notes = [
    { key: 60, time: 0, duration: 2 },
    { key: 64, time: 0.5, duration: 1 },
    { key: 60, time: 1, duration: 2 },
    { key: 60, time: 3, duration: 1 },
  ];
  const ends = cuesOf({ notes }).filter(({ command }) => command.status === 0x80);
  expect(ends.map(({ time, command }) => `${command.data1}@${time}`)).toEqual(['64@1.5', '60@3', '60@4']);
});
