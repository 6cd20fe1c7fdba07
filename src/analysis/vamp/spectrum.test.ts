import { expect, test } from 'vitest';
import { Spectrum } from './spectrum.ts';

test.each([2, 4, 8, 16, 32, 256, 512])('the spectrum of %i samples is their Fourier sum, from the centre', (size) => {
  const block = Float32Array.from({ length: size }, (_, n) => Math.sin(n ** 3 + 1));
  const expected = Array.from({ length: size + 2 }, (_, i) => {
    const wave = (n) => (i & 1 ? Math.sin : Math.cos)((-2 * Math.PI * (i >> 1) * (n - size / 2)) / size);
    const sum = block.reduce((total, x, n) => total + x * Math.sin((Math.PI * n) / size) ** 2 * wave(n), 0);
    return expect.closeTo(sum, 4);
  });
  const bins = new Float32Array(size + 2);
  new Spectrum(size).take(block, bins);
  expect([...bins]).toEqual(expected);
});
