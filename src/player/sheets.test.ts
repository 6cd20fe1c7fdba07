import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layersOf, SHEET_SIZE } from './sheets.ts';

/** CSS's rule: by z-index, then in written order, with what a layer holds painted together. */
const paint = (items) => items.toSorted((a, b) => a.z - b.z).flatMap((item) => item.inside ?? item.index);

test('layers never change what lies over what', () => {
  const exceptions = fc.array(fc.tuple(fc.nat(399), fc.integer({ min: -3, max: 12 })), { maxLength: 6 });
  fc.assert(
    fc.property(fc.constantFrom(0, 0.01, 1), exceptions, (slope, changes) => {
      const zIndexes = Array.from({ length: 400 }, (_, index) => Math.round(1 + slope * index));
      for (const [index, z] of changes) zIndexes[index] = z;
      const widgets = zIndexes.map((z, index) => ({ z, index }));
      const sheets = layersOf(zIndexes).flatMap((z, sheet) => {
        const own = widgets.slice(sheet * SHEET_SIZE, (sheet + 1) * SHEET_SIZE);
        return z === undefined ? own : { z, inside: paint(own) };
      });
      expect(paint(sheets)).toEqual(paint(widgets));
    }),
  );
});

test('a small form has no layers, and a raised widget costs only its own sheet one', () => {
  expect(layersOf(Array(100).fill(1))).toEqual([undefined, undefined]);
  expect(layersOf(Array(256).fill(1).with(70, 5))).toEqual([1, undefined, 1, 1]);
});
