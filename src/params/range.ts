/** The one place where skew and step are computed. A position is a control's travel, from 0 to 1. */

import type { Range } from '../format/model.ts';

const MAX_DECIMALS = 12;

/** Limits a value to two bounds given in either order. */
export function clamp(value: number, a: number, b: number): number {
  return Math.min(Math.max(a, b), Math.max(Math.min(a, b), value));
}

/** How many decimals a step has, and so how many are shown. */
export function decimalsOf(increment: number): number {
  if (increment === 0) return 3;
  let decimals = 0;
  while (decimals < MAX_DECIMALS && Number(increment.toFixed(decimals)) !== increment) decimals++;
  return decimals;
}

/** Snaps to the grid of steps, which is anchored at zero, and clamps. */
export function quantise(value: number, { min, max, increment }: Range): number {
  if (increment === 0) return clamp(value, min, max);
  // Going through decimal text makes three steps of 0.1 exactly 0.3.
  const snapped = Math.round(value / increment) * increment;
  const decimals = decimalsOf(increment);
  return clamp(decimals < MAX_DECIMALS ? Number(snapped.toFixed(decimals)) : snapped, min, max) + 0;
}

export function valueAt(position: number, { min, max, skew }: Range): number {
  return min + (max - min) * clamp(position, 0, 1) ** (1 / skew);
}

export function positionOf(value: number, { min, max, skew }: Range): number {
  const share = (value - min) / (max - min);
  return max === min || Number.isNaN(share) ? 0 : clamp(share, 0, 1) ** skew;
}

/** The value a share of the travel away, and at least one step away. A negative share goes toward `min`. */
export function nudge(value: number, travel: number, range: Range): number {
  const moved = quantise(valueAt(positionOf(value, range) + travel, range), range);
  const stepped = stepBy(value, Math.sign(travel), range);
  return Math.abs(moved - value) > Math.abs(stepped - value) ? moved : stepped;
}

/** The value some steps toward `max`. A range with no step counts in thousandths. */
export function stepBy(value: number, steps: number, range: Range): number {
  const { min, max, increment } = range;
  const step = increment === 0 ? (max - min) / 1000 : increment * Math.sign(max - min);
  return quantise(clamp(value, min, max) + steps * step, range);
}

export function formatValue(value: number, { increment }: Pick<Range, 'increment'>): string {
  return value.toFixed(decimalsOf(increment)).replace(/^-(?=[0.]+$)/, '');
}
