import fc from 'fast-check';
import { expect, test } from 'vitest';
import stored from '../../project/storage/fixtures/project-state-1.json';
import { decodeInput } from '../playing/input.ts';
import { decodeSetup, encodeSetup, followMove, UNTOUCHED } from './setup.ts';

const sound = { kind: 'sound', path: 'a/loop.wav', loop: true };

test('the first stored format of the mixer and the input opens whole', () => {
  const { setup, problems } = decodeSetup(stored.bench.mixer);
  expect(problems).toEqual([]);
  expect(encodeSetup(setup)).toEqual(stored.bench.mixer);
  expect(decodeInput(stored.bench.input)).toEqual({ kind: 'sound', path: 'media/short.wav' });
  expect(() => decodeInput({ ...stored.bench.input, path: 7 })).toThrow('damaged');
  expect(() => decodeInput({ ...stored.bench.input, version: 2 })).toThrow('newer Savoy');
});

test('an untouched mixer is not stored', () => {
  expect(encodeSetup(decodeSetup(undefined).setup)).toBeUndefined();
  expect(encodeSetup({ ...UNTOUCHED, master: 50 })).toMatchObject({ version: 1, master: 50 });
});

test('a damaged strip is named, and the others are held to their ranges', () => {
  const strips = {
    2: { name: 'Loop', volume: 900, pitch: 'high', side: 'up', source: sound },
    3: { name: 'Lost', source: { kind: 'sound' } },
    4: { source: { kind: 'input' } },
    9: { name: 'Ninth', source: sound },
  };
  const { setup, problems } = decodeSetup({ version: 1, crossfader: -3, cueMode: 'output', strips });
  expect(setup).toMatchObject({ crossfader: 0, cueMode: 'off', stage: UNTOUCHED.stage });
  expect(Object.values(setup.strips)).toMatchObject([
    { name: 'Loop', volume: 100, pitch: 100, side: 'none', source: sound, playing: false },
    { name: 'Strip 4', muted: true },
  ]);
  expect(problems).toEqual([expect.stringMatching(/Lost.*source/), expect.stringMatching(/Ninth.*number/)]);
  expect(decodeSetup({ version: 2 }).problems).toEqual([expect.stringContaining('newer Savoy')]);
  expect(decodeSetup([]).problems).toEqual([expect.stringContaining('damaged')]);
});

test('whatever is stored reads as a setup that is stored and read again unchanged', () => {
  const anything = (...keys) => Object.fromEntries(keys.map((key) => [key, fc.jsonValue({ maxDepth: 1 })]));
  const kind = fc.constantFrom('input', 'sound', 'file', 'instrument', 'project', 'example');
  const source = fc.record({ kind, ...anything('path', 'id', 'file', 'texts', 'renamed', 'loop', 'state') });
  const strip = fc.record({ source, ...anything('name', 'volume', 'pitch', 'side', 'muted', 'playing') });
  const strips = fc.dictionary(fc.constantFrom('1', '2', '8', '2.5', '__proto__'), strip);
  const sections = fc.record({ version: fc.constant(1), strips, ...anything('master', 'crossfader', 'stage') });
  const law = fc.property(sections, (json) => {
    const { setup } = decodeSetup(json);
    expect(decodeSetup(encodeSetup(setup))).toEqual({ setup, problems: [] });
  });
  fc.assert(law, { seed: 1, numRuns: 200 });
});

test('a move is followed, and a copy goes on finding files by the names in its code', () => {
  const move = { from: 'a', to: 'b' };
  expect(followMove(sound, move, []).path).toBe('b/loop.wav');
  expect(followMove({ ...sound, path: 'ab/loop.wav' }, move, []).path).toBe('ab/loop.wav');

  const other = { kind: 'instrument', path: 'a/main.csd', texts: {}, renamed: {} };
  const paths = ['b/main.csd', 'b/loop.wav', 'notes.txt'];
  expect(followMove(other, move, paths).path).toBe('b/main.csd');
  const copy = followMove({ ...other, texts: { 'a/main.csd': '' } }, move, paths);
  expect(followMove(copy, { from: 'b/loop.wav', to: 'c.wav' }, ['b/main.csd', 'c.wav'])).toMatchObject({
    path: 'a/main.csd',
    renamed: { 'a/main.csd': 'b/main.csd', 'a/loop.wav': 'c.wav' },
  });
});
