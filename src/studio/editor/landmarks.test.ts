import { expect, test } from 'vitest';
import { landmarksIn } from './landmarks.ts';

test('sections, instruments and opcodes are landmarks, unless they are commented out', () => {
  const text = `<Cabbage>{"filters": "a/*.wav"}</Cabbage>
<CsInstruments>
  opcode Soften, a, a
/*
instr Old
*/
instr\t1,  Bass ; low
<CsScore bin="csbeats">`;
  expect(landmarksIn(text).map(({ title, from }) => [title, text.slice(from, from + 5)])).toEqual([
    ['Interface', '<Cabb'],
    ['Orchestra', '<CsIn'],
    ['opcode Soften', 'opcod'],
    ['instr 1, Bass', 'instr'],
    ['Score', '<CsSc'],
  ]);
});
