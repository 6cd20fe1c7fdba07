import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromValues, moved, nudged, sliceAt, stretched, toValues } from './region.ts';
import { anyFrame, listedFrames, nearest, zeroCrossings } from './snap.ts';
import { Viewport } from './viewport.ts';

const extent = { from: 100, to: 1100 };
const frame = fc.double({ min: -500, max: 2000, noNaN: true });
const snaps = fc.constantFrom(anyFrame(extent), listedFrames([20, 180, 400, 401, 950, 3000], extent));

test('whatever is dragged or keyed, a region is whole frames inside the extent, and survives its channels', () => {
  const step = fc.tuple(
    fc.constantFrom('start', 'end', 'body'),
    fc.constantFrom(-1, 1),
    fc.integer({ min: 1, max: 2e3 }),
  );
  fc.assert(
    fc.property(snaps, frame, frame, frame, fc.array(step), fc.boolean(), (snap, a, b, by, steps, normalised) => {
      const regions = [stretched(nearest(snap, a), b, snap), sliceAt(a, extent, snap)];
      regions.push(moved(regions[0], by, extent, snap));
      for (const each of steps) regions.push(nudged(regions.at(-1), ...each, extent, snap));
      for (const region of regions) {
        expect(extent.from <= region.from && region.from < region.to && region.to <= extent.to).toBe(true);
        expect([nearest(snap, region.from), nearest(snap, region.to)]).toEqual([region.from, region.to]);
        const units = { normalised, extent, stride: 2 };
        expect(fromValues(toValues(region, units), units)).toEqual(region);
      }
    }),
    { numRuns: 150 },
  );
});

test('a moved region keeps its length at the ends', () => {
  expect(moved({ from: 200, to: 500 }, 5000, extent, anyFrame(extent))).toEqual({ from: 800, to: 1100 });
  expect(moved({ from: 200, to: 500 }, -5000, extent, anyFrame(extent))).toEqual({ from: 100, to: 400 });
});

test('zero crossings are those of the mixed channels, and anywhere in silence', () => {
  const samples = Float32Array.from([1, 3, 2, -1, 1, -2, -1, -1, 3, -1, 1, 1, 0, 0, 0, 0, 0, 0, 1, 1]);
  const snap = zeroCrossings({ samples, channels: 2 }, { from: 0, to: 10 });
  expect([0.4, 1.2, 2.9, 3.1, 7.2, 50].map((at) => nearest(snap, at))).toEqual([0, 2, 2, 4, 7, 10]);
});

test('zooming keeps its anchor and stays inside the extent', () => {
  fc.assert(
    fc.property(fc.double({ min: 0, max: 1, noNaN: true }), fc.boolean(), (position, logarithmic) => {
      const view = Object.assign(new Viewport(), { extent });
      const anchor = view.frameAt(position);
      for (let i = 0; i < 12; i++) view.zoom(2, anchor);
      expect([view.length, view.frameAt(position)]).toEqual([expect.closeTo(8), expect.closeTo(anchor)]);
      view.logarithmic = logarithmic;
      expect(view.positionOf(view.frameAt(position))).toBeCloseTo(position);
      view.zoom(1e-6, anchor);
      expect([view.from, view.to, view.zoomed]).toEqual([100, 1100, false]);
    }),
  );
});
