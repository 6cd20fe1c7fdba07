/** What drags and keys do to a region, and how it is written on its channels. */

import { clamp } from '../../src/state/range.ts';
import { nearest, type Direction, type Snap } from './snap.ts';
import type { Span } from './viewport.ts';

export type RegionValues = readonly [start: number, length: number];

export interface RegionUnits {
  normalised: boolean;
  extent: Span;
  /** Samples of the table in a frame. */
  stride: number;
}

export function toValues({ from, to }: Span, { normalised, extent, stride }: RegionUnits): RegionValues {
  if (!normalised) return [from * stride, (to - from) * stride];
  const whole = extent.to - extent.from;
  return [(from - extent.from) / whole, (to - from) / whole];
}

/** Undefined when the values select nothing. A negative length counts back from the start. */
export function fromValues([start, length]: RegionValues, units: RegionUnits): Span | undefined {
  const { normalised, extent, stride } = units;
  const frame = (value: number): number =>
    Math.round(normalised ? extent.from + value * (extent.to - extent.from) : value / stride);
  const [from, to] = [frame(Math.min(start, start + length)), frame(Math.max(start, start + length))];
  return to > from && Number.isFinite(to - from) ? { from, to } : undefined;
}

/** From an edge that stays to one that is being moved, either way round. It is never empty. */
export function stretched(anchor: number, frame: number, snap: Snap): Span {
  const direction = frame < anchor ? -1 : 1;
  const choices = [nearest(snap, frame), snap.next(anchor, direction), snap.next(anchor, direction > 0 ? -1 : 1)];
  const edge = choices.find((choice) => choice !== anchor) ?? anchor;
  return { from: Math.min(anchor, edge), to: Math.max(anchor, edge) };
}

/** Slides a region, which keeps its length as far as the snapping lets it. */
export function moved({ from, to }: Span, frames: number, extent: Span, snap: Snap): Span {
  const lastStart = Math.max(extent.from, extent.to - (to - from));
  const start = nearest(snap, clamp(from + frames, extent.from, lastStart));
  return stretched(start, start + to - from, snap);
}

/** The stretch between the two snapping points around a frame. */
export function sliceAt(frame: number, extent: Span, snap: Snap): Span {
  const inside = clamp(Math.floor(frame), extent.from, extent.to - 1);
  return { from: snap.next(inside + 1, -1), to: snap.next(inside, 1) };
}

export type RegionPart = 'start' | 'end' | 'body';

/** One key press: moves a part by at least `frames`, on to a snapping point. An edge never passes the other. */
export function nudged(
  region: Span,
  part: RegionPart,
  direction: Direction,
  frames: number,
  extent: Span,
  snap: Snap,
): Span {
  const step = (frame: number): number => snap.next(frame + direction * (frames - 1), direction);
  if (part === 'body') return moved(region, step(region.from) - region.from, extent, snap);
  if (part === 'start') return { ...region, from: Math.min(step(region.from), snap.next(region.to, -1)) };
  return { ...region, to: Math.max(step(region.to), snap.next(region.from, 1)) };
}
