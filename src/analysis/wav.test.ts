import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readWav, wav } from './testing/wav.ts';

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
