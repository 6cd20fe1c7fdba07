import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Fft } from './fft.ts';

const noise = (size) => Float64Array.from({ length: size }, (_, n) => Math.sin(n * n * 0.37 + size));

test('the bins are the Fourier sums of the samples, whatever other sizes have been used', () => {
  const blocks = fc.integer({ min: 1, max: 8 }).chain((bits) => {
    const length = 2 ** bits;
    return fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { minLength: length, maxLength: length });
  });
  fc.assert(
    fc.property(blocks, (samples) => {
      const fft = new Fft(samples.length);
      fft.data.set(samples);
      fft.forward();
      const turn = (at, n) => (at & 1 ? Math.sin : Math.cos)((-2 * Math.PI * (at >> 1) * n) / fft.size);
      const errors = fft.data.map((part, at) => Math.abs(samples.reduce((rest, x, n) => rest - x * turn(at, n), part)));
      expect(Math.max(...errors)).toBeLessThan(1e-11);
    }),
    { numRuns: 40 },
  );
});

test('the inverse gives the samples back, at every size that shares a memory and at one that does not', () => {
  for (let size = 2; size <= 2 ** 17; size *= 2) {
    const [fft, samples] = [new Fft(size), noise(size)];
    fft.data.set(samples);
    fft.forward();
    fft.inverse();
    expect(samples.reduce((most, x, n) => Math.max(most, Math.abs(x - fft.data[n])), 0)).toBeLessThan(1e-14);
  }
});

test.each([0, 1, 12, NaN])('a size of %f is refused', (size) => {
  expect(() => new Fft(size)).toThrow('must be a power of two');
});
