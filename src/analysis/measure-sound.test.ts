import fc from 'fast-check';
import { expect, test } from 'vitest';
import { measureSound } from './measure-sound.ts';
import { noteInFileName, noteName, parseNote } from './note-names.ts';
import { detectNote } from './pitch.ts';
import { readWav, wav } from './testing/wav.ts';

function sound(at: (seconds: number, index: number) => number, { seconds = 0.3, sampleRate = 44100 } = {}) {
  const samples = Float32Array.from({ length: seconds * sampleRate }, (_, i) => at(i / sampleRate, i));
  return { samples, channels: 1, sampleRate };
}
const partials = (note: number, levels: number[]) => (time: number) =>
  levels.reduce(
    (sum, level, n) => sum + level * Math.sin(2 * Math.PI * (n + 1) * 440 * 2 ** ((note - 69) / 12) * time),
    0,
  );
const noise = (index: number) => ((Math.sin(index * 12.9898) * 43758.5453) % 1) / 2;

test.each([
  ['C4.wav', 60],
  ['kit/Piano_F#3_soft.wav', 54],
  ['harp-bb2.flac', 46],
  ['Harp BB2.flac', 46],
  ['b3.wav', 59],
  ['Cello.Eb2.aif', 39],
  ['Kalimba As4 2.wav', 70],
  ['PianoG♯5v12.wav', 80],
  ['A0.wav', 21],
  ['c-1.wav', 0],
  ['Violin_A4_f1.wav', 69],
  ['flute note 72.wav', 72],
  ['midi_005.wav', 5],
  ['060.wav', 60],
  ['01.wav', undefined],
  ['kick 36.wav', undefined],
  ['take2.wav', undefined],
  ['pad3.wav', undefined],
  ['SNARE1.wav', undefined],
  ['B52.wav', undefined],
  ['B9.wav', undefined],
  ['C4/drop.wav', undefined],
  ['rec-a3f9c2.wav', undefined],
])('%s is named after note %s', (path, note) => expect(noteInFileName(path)).toBe(note));

test('every note is read back from its name, and from its number', () => {
  for (let note = 0; note < 128; note++)
    expect([parseNote(noteName(note)), parseNote(` ${note}`)]).toEqual([note, note]);
  expect(['60,5', '128', '-1', 'H2', ''].map(parseNote)).toEqual([60.5, undefined, undefined, undefined, undefined]);
});

test('a pitch is found at any note and rate, whatever the timbre, after silence and under some noise', () => {
  const timbre = fc.constantFrom([1], [1, 0.5, 0.33, 0.25], [0.3, 1, 0.4], [0, 1, 1, 1]);
  const rate = fc.constantFrom(44100, 48000, 96000);
  fc.assert(
    fc.property(fc.integer({ min: 21, max: 100 }), timbre, rate, (note, levels, sampleRate) => {
      const pitched = partials(note, levels);
      const at = (time, i) => (time < 0.05 ? 0 : 0.2 * pitched(time) * Math.exp(-3 * time) + 0.02 * noise(i));
      expect(detectNote(sound(at, { sampleRate }))).toBeCloseTo(note, 0);
    }),
    { numRuns: 25 },
  );
});

test.each([
  ['silence', sound(() => 0)],
  ['an offset', sound(() => 0.5)],
  ['noise', sound((_, i) => noise(i))],
  ['a glide', sound((time) => Math.sin(2 * Math.PI * 200 * 2 ** (3 * time) * 0.5), { seconds: 1 })],
  ['three samples', sound(() => 1, { seconds: 3 / 44100 })],
])('%s has no pitch', (_name, heard) => expect(detectNote(heard)).toBeUndefined());

test('a sound is measured over all its channels, and its name wins over its pitch', () => {
  const mono = sound(partials(57.2, [1]), { seconds: 0.5 });
  // The sides are in opposite phase, so their sum is silence.
  const stereo = { ...mono, channels: 2, samples: Float32Array.from([...mono.samples].flatMap((x) => [x, -x])) };
  const measures = { channels: 2, duration: 0.5, sampleRate: 44100, rms: expect.closeTo(Math.SQRT1_2, 2) };
  expect(measureSound(stereo, 'hum.wav')).toEqual({ ...measures, note: 57, noteSource: 'detected' });
  expect(measureSound(stereo, 'hum C2.wav')).toEqual({ ...measures, note: 36, noteSource: 'name' });
});

const samples = [0, 0.5, -1, 0.25, -0.125, 0.75];

test.each([16, 24, 32, 'float'])('reads %s samples, and as many whole frames as a cut file has', (bits) => {
  const bytes = wav(samples, { channels: 2, sampleRate: 22050, bits });
  expect(readWav(bytes)).toMatchObject({ channels: 2, sampleRate: 22050 });
  expect(readWav(bytes).samples).toEqual(samples);
  expect(readWav(bytes.subarray(0, -1)).samples).toEqual(samples.slice(0, 4));
});

test('a damaged file is read or declined, and never throws', () => {
  const changes = fc.array(fc.tuple(fc.nat(55), fc.nat(255)), { maxLength: 4 });
  fc.assert(
    fc.property(changes, fc.nat(70), (pairs, length) => {
      const bytes = wav(samples);
      for (const [at, value] of pairs) bytes[at] = value;
      const sound = readWav(bytes.subarray(0, length));
      if (sound) expect(sound.samples.length % sound.channels).toBe(0);
    }),
    { numRuns: 1000 },
  );
});
