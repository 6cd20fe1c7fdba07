import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Peaks } from './peaks.ts';

test('any stretch measures as its samples do, however they arrived', () => {
  const frames = 20_000;
  const cuts = fc.array(fc.integer({ min: 0, max: frames }), { minLength: 2, maxLength: 6 });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 4 }), cuts, cuts, fc.nat(999), (channels, loads, edges, seed) => {
      const samples = new Float32Array(frames * channels).map(
        (_, i) => Math.sin((i + seed) ** 1.5) * Math.sin(i / 911),
      );
      const peaks = new Peaks(samples, channels);
      for (const loaded of [...loads.sort((a, b) => a - b), samples.length]) peaks.extend(loaded);
      edges.sort((a, b) => a - b);
      const { min, max, rms } = peaks.columns(channels - 1, edges);
      edges.slice(1).forEach((to, i) => {
        const own = Array.from({ length: to - edges[i] }, (_, n) => samples[(edges[i] + n + 1) * channels - 1]);
        if (own.length === 0) return expect(max[i]).toBeNaN();
        expect([min[i], max[i]]).toEqual([Math.min(...own), Math.max(...own)]);
        expect(rms[i]).toBeCloseTo(Math.sqrt(own.reduce((sum, x) => sum + x * x, 0) / own.length), 4);
      });
    }),
    { numRuns: 30 },
  );
});

test('what has not arrived is empty, and a NaN hides nothing', () => {
  const samples = new Float32Array(4096).fill(0.25);
  samples.set([NaN, 1], 500);
  const peaks = new Peaks(samples, 1);
  peaks.extend(2048);
  expect([...peaks.columns(0, [0, 2048, 4096]).max]).toEqual([1, NaN]);
});
