import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatValue, positionOf, quantise, valueAt } from './range.ts';

const unit = { min: 0, max: 1, defaultValue: 0, skew: 1, increment: 0.1 };
const number = (min, max) => fc.double({ min, max, noNaN: true });
const ranges = fc
  .tuple(fc.integer({ min: -999, max: 999 }), number(1, 1e4), number(0.3, 4), fc.constantFrom(0.001, 0.05, 1, 7))
  .map(([min, span, skew, increment]) => ({ ...unit, min, max: min + span, skew, increment }));

test('a skew of a half puts a quarter of the span at mid-travel', () => {
  expect(valueAt(0.5, { ...unit, min: 100, max: 500, skew: 0.5 })).toBe(200);
});

test('steps count from zero, and are shown with their own decimals', () => {
  expect(quantise(0.31, unit)).toBe(0.3);
  expect(quantise(4.2, { ...unit, min: 1, max: 9, increment: 2 })).toBe(4);
  expect(formatValue(-0.001, { increment: 0.01 })).toBe('0.00');
});

test('position and value undo each other', () => {
  fc.assert(
    fc.property(ranges, number(0.05, 1), (range, position) => {
      expect(positionOf(valueAt(position, range), range)).toBeCloseTo(position, 5);
    }),
  );
});

test('quantising stays in range and moves a value by at most half a step', () => {
  fc.assert(
    fc.property(ranges, number(0, 1), (range, position) => {
      const value = valueAt(position, range);
      const snapped = quantise(value, range);
      expect(snapped >= range.min && snapped <= range.max).toBe(true);
      expect(Math.abs(snapped - value)).toBeLessThanOrEqual(range.increment / 2 + 1e-9);
    }),
  );
});
