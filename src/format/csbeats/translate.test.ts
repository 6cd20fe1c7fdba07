import fc from 'fast-check';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { translateBeats } from './translate.ts';

const FIXTURES = new URL('fixtures/', import.meta.url);
const fixture = (name: string) => readFileSync(new URL(name, FIXTURES), 'utf8');
const faults = (text: string) =>
  translateBeats(text).diagnostics.map(({ line, severity, message }) => `${line} ${severity} ${message}`);

test.each(readdirSync(FIXTURES).filter((name) => name.endsWith('.beats')))('%s is as Csound writes it', (name) => {
  expect(translateBeats(fixture(name)).score).toBe(fixture(name.replace('.beats', '.sco')));
  expect(faults(fixture(name))).toEqual(
    name.includes('quirks') ? [expect.stringMatching(/^2 warning .*negative/)] : [],
  );
});

test('bps, Bx, a comment that ends in two stars and a last line with no end are understood', () => {
  expect(translateBeats('bps = 120\n/** two\nlines **/\ni1 m1 b1 Bx3qmf')).toEqual({
    score: ';;;setting bpm=120.000000\ni1 0.000000 0.500000 277.182631 -3\n',
    diagnostics: [],
  });
});

test('an exact half is rounded as C rounds it', () => {
  expect(translateBeats('i1 m1 b1 A4 q p6=0.0078125 p7=0.0234375').score).toContain(' 0.007812 0.023438\n');
});

test('each fault is told with its line', () => {
  expect(faults('/*\n*/ i1 m1 b1 C q\ni1 C4 p6=-2\nbeats = 1.5\nC4\ni1 p4=1\ni1 i2\nbpm=0\ni\nend\n?')).toEqual([
    '2 warning CsBeats: "C" has no octave, so it is a rest',
    '3 warning CsBeats: "-" means nothing here, so it is skipped',
    '4 error CsBeats: "beats =" needs a whole number after it, not "1.5"',
    '5 error CsBeats: A line starts with i, beats, permeasure, bar or end, not "C4"',
    '6 error CsBeats: Only p6 to p1998 can be set, not p4',
    '7 error CsBeats: "i" is not expected in a note',
    '8 error CsBeats: The tempo must be above 0',
    '9 error CsBeats: "i" needs a whole number after it',
  ]);
});

test('any text gives only notes and comments', () => {
  const piece = fc.oneof(fc.constantFrom('\ni1 ', 'C4', 'q', 'm', 'b', '2', 'p6=', '/*', '\nbar', '\n'), fc.string());
  fc.assert(
    fc.property(fc.array(piece), (pieces) => /^((i\d|;;).*\n)*$/.test(translateBeats(pieces.join('')).score)),
    { seed: 6 },
  );
});
