import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyNumber, buildsOf, SPECIAL } from './testing/builds.ts';

/** The most units in the last place by which each may differ from the C library's. */
const ERRORS = {
  ...{ sin: 2, cos: 2, tanh: 6, atan2: 3, hypot: 1, fmod: 0 },
  ...{ acos: 0, asin: 0, atan: 0, tan: 1, lrint: 0 },
  ...{ exp: 0, exp2: 0, log: 0, log2: 0, log10: 0, pow: 1 },
};
const IN_BOTH = ['sin', 'cos', 'tanh', 'atan2', 'hypot', 'fmod'];

function unitsApart(a, b) {
  if (Object.is(a, b)) return 0;
  // A zero's sign, an infinity and a NaN must be the same.
  if (!Number.isFinite(a) || !Number.isFinite(b) || a === 0 || b === 0) return Infinity;
  const [first, second] = new BigInt64Array(Float64Array.of(a, b).buffer);
  return Math.abs(Number(first - second));
}

const QUARTER_TURNS = [1, 2, 3, 4, 1001, 2 ** 20, 2 ** 28].map((n) => (n * Math.PI) / 2);
const EDGES = [...SPECIAL, ...QUARTER_TURNS, 1e-9, Math.sqrt(2.5), 20, 8e8, 0.1, 2, 2 ** 26, 2 ** 31].flatMap((x) => [
  x,
  -x,
]);

describe.each([6, 7])('Csound %i', async (version) => {
  const { instances } = await buildsOf(version);
  const both = (name) => instances.map(({ api }) => api[`own ${name}`]);
  const places = instances.map((csound) => csound.allocate(2 ** 19));

  test.each(version === 6 ? Object.keys(ERRORS) : IN_BOTH)(
    '%s is within its error of the function that it replaces',
    (name) => {
      const [plain, kernel] = both(name);
      const pairs = [
        ...EDGES.flatMap((x) => EDGES.map((y) => [x, y])),
        ...fc.sample(fc.tuple(anyNumber, anyNumber), 3000),
      ];
      const wrong = pairs.filter(([x, y]) => unitsApart(plain(x, y), kernel(x, y)) > ERRORS[name]);
      expect(wrong.slice(0, 3).map(([x, y]) => [x, y, plain(x, y), kernel(x, y)])).toEqual([]);
    },
  );

  test('sines, cosines and tanh stay within 1, and exact results stay exact', () => {
    const [sin, cos, tanh, atan2, hypot] = IN_BOTH.map((name) => both(name)[1]);
    for (const x of fc.sample(fc.double({ min: -1e-6, max: 1e-6, noNaN: true }), 500))
      expect(Math.max(sin(x + Math.PI / 2), cos(x), -cos(x + Math.PI), tanh(19 + x))).toBeLessThanOrEqual(1);
    expect([sin(Math.PI / 2), cos(Math.PI), atan2(0, -1), atan2(1, 1), hypot(3, 4)]).toEqual([
      1,
      -1,
      Math.PI,
      Math.PI / 4,
      5,
    ]);
  });

  test.runIf(version === 6)('modf splits a number as the library does', () => {
    const split = (x) => both('modf').map((modf, n) => [modf(x, places[n]), instances[n].heap.double(places[n])]);
    for (const x of [...EDGES, ...fc.sample(anyNumber, 500)]) expect(split(x)[1]).toEqual(split(x)[0]);
  });

  test('texts are measured and compared as before', () => {
    const ending = fc.uint8Array({ min: 0, max: 255, maxLength: 3 });
    const texts = [fc.uint8Array({ min: 1, maxLength: 50, size: 'max' }), ending, ending];
    fc.assert(
      fc.property(...texts, fc.nat(60), fc.nat(15), (start, first, second, most, shift) => {
        const [before, after] = instances.map(({ api, heap }, n) => {
          const [a, b] = [places[n] + shift, places[n] + 100];
          heap.u8.set([...start, ...first, 0, 1], a);
          heap.u8.set([...start, ...second, 0, 2], b);
          return [api['own strlen'](a), api['own strcmp'](a, b), api['own strncmp'](a, b, most)];
        });
        expect(after).toEqual(before);
      }),
    );
  });

  // Csound 7 has the same kernels in place of instructions.
  test.runIf(version === 6)('bytes are moved and filled as before, at any size and overlap', () => {
    const size = fc.oneof(fc.nat(40), fc.nat(1100));
    const pattern = Uint8Array.from({ length: 1400 }, (_, n) => n % 251);
    fc.assert(
      fc.property(fc.constantFrom('memmove', 'memset'), fc.nat(40), fc.nat(300), size, (name, to, from, bytes) => {
        const [before, after] = instances.map(({ api, heap }, n) => {
          heap.u8.set(pattern, places[n]);
          const given = api[`own ${name}`](places[n] + to, name === 'memset' ? from : places[n] + (from % 60), bytes);
          return `${given - places[n]} ${heap.u8.slice(places[n], places[n] + pattern.length).join()}`;
        });
        expect(after).toBe(before);
      }),
      { numRuns: 500 },
    );
  });

  describe.each(['csoundRealFFT', 'csoundInverseRealFFT', 'csoundComplexFFT', 'csoundInverseComplexFFT'])(
    '%s',
    (name) => {
      const transformed = (values) =>
        instances.map(({ api, heap, pointer }, n) => {
          heap.f64.set(values, places[n] >> 3);
          api[`own ${name}`](pointer, places[n], name.includes('Real') ? values.length : values.length / 2);
          return heap.f64.slice(places[n] >> 3, (places[n] >> 3) + values.length);
        });
      const noise = fc.sample(fc.noBias(fc.integer()), 2 ** 13).map((n) => n / 2 ** 31);

      test('differs by at most 1e-14 of the largest bin, at every size and level', () => {
        for (let size = 4; size <= noise.length; size *= 2) {
          for (const level of [0, 1e-312, 1, 1e150]) {
            const [before, after] = transformed(noise.slice(0, size).map((value) => value * level));
            const largest = before.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
            const error = before.reduce((most, value, at) => Math.max(most, Math.abs(value - after[at])), 0);
            // Denormals are rounded to their own coarse steps.
            expect(error).toBeLessThanOrEqual(1e-14 * largest + size * Number.MIN_VALUE);
          }
        }
      });

      test.each([NaN, Infinity])('spreads %f as before', (value) => {
        for (const bins of transformed(noise.slice(0, 64).with(5, value)))
          expect(bins.filter((bin) => !Number.isFinite(bin)).length).toBeGreaterThanOrEqual(32);
      });
    },
  );
});
