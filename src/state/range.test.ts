import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RESPONSE_CURVES } from '../format/links/links.ts';
import { formatValue, nudge, positionOf, quantise, valueAt } from './range.ts';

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

test.each([
  ['+8.2', 3.14159, '   +3.14'],
  ['+8.2', 12345.678, '+12345.7'],
  ['3.1', -12345.678, '-12346'],
  ['.0', 2.6, '3'],
  ['+05.0', 42, '+0042'],
  ['06.1', -1.26, '-001.3'],
  [' .2', 1, ' 1.00'],
  [' .2', -0.001, ' 0.00'],
  ['+', 1, '+1.0'],
])('the format %j shows %d as %j', (format, value, text) => expect(formatValue(value, unit, format)).toBe(text));

test('a response curve, a logarithmic scale, reversal and fixed positions', () => {
  const frameAtHalf = (responseCurve) => Math.round(126 * positionOf(0.5, { ...unit, responseCurve }));
  expect(['linear', 'exp1', 'log1'].map(frameAtHalf)).toEqual([63, 93, 30]);
  expect(valueAt(0.5, { ...unit, min: 20, max: 2000, scale: 'log' })).toBeCloseTo(200);
  expect(valueAt(0.5, { ...unit, scale: 'log' })).toBe(0.5);
  const stepped = { ...unit, increment: 0.001, positionsCount: 5, reverse: true };
  expect([valueAt(0.3, stepped), nudge(0.5, 0.01, stepped), nudge(0.5, -0.01, stepped)]).toEqual([0.75, 0.75, 0.25]);
});

test('position and value undo each other under every response', () => {
  const responses = fc.record({
    responseCurve: fc.constantFrom(...RESPONSE_CURVES),
    scale: fc.constantFrom('linear', 'log'),
    reverse: fc.boolean(),
  });
  fc.assert(
    fc.property(ranges, responses, number(0.05, 0.95), (range, response, position) => {
      const travel = { ...range, ...response, skew: 1 };
      expect(positionOf(valueAt(position, travel), travel)).toBeCloseTo(position, 5);
    }),
  );
});
