/** Rectangles on the form. */

import { encloses, grown, overlaps } from '../../format/bounds.ts';
import type { Bounds } from '../../format/model.ts';
import { SPACING, type Size } from '../../format/panel/layout.ts';

export interface Position {
  x: number;
  y: number;
}

export type Axis = 'x' | 'y';
export const AXES = ['x', 'y'] as const;
const START = { x: 'left', y: 'top' } as const;
export const SIZE = { x: 'width', y: 'height' } as const;
export const ACROSS = { x: 'y', y: 'x' } as const;

/** Which edge a handle moves on each axis: the start (-1), the end (1) or neither. */
export type Handle = Record<Axis, -1 | 0 | 1>;

const MIN_SIZE = 4;

export function startOf(box: Bounds, axis: Axis): number {
  return axis === 'x' ? box.left : box.top;
}

export function endOf(box: Bounds, axis: Axis): number {
  return axis === 'x' ? box.left + box.width : box.top + box.height;
}

export function centreOf({ left, top, width, height }: Bounds): Position {
  return { x: left + width / 2, y: top + height / 2 };
}

export function moved(box: Bounds, { x, y }: Position): Bounds {
  return { ...box, left: box.left + x, top: box.top + y };
}

export function between(a: Position, b: Position): Bounds {
  return { left: Math.min(a.x, b.x), top: Math.min(a.y, b.y), width: Math.abs(a.x - b.x), height: Math.abs(a.y - b.y) };
}

export function overlapsOn(a: Bounds, b: Bounds, axis: Axis): boolean {
  return startOf(a, axis) < endOf(b, axis) && startOf(b, axis) < endOf(a, axis);
}

export function holds(box: Bounds, point: Position): boolean {
  return AXES.every((axis) => startOf(box, axis) <= point[axis] && point[axis] <= endOf(box, axis));
}

/** A box after one of its handles has been dragged. It never turns inside out. */
export function resized(
  box: Bounds,
  handle: Handle,
  by: Position,
  { proportional = false, centred = false } = {},
): Bounds {
  const size = (axis: Axis): number =>
    handle[axis] === 0
      ? box[SIZE[axis]]
      : Math.max(MIN_SIZE, box[SIZE[axis]] + by[axis] * handle[axis] * (centred ? 2 : 1));
  const sizes = { x: size('x'), y: size('y') };
  if (proportional && box.width > 0 && box.height > 0) {
    const factor = Math.max(...AXES.filter((axis) => handle[axis] !== 0).map((axis) => sizes[axis] / box[SIZE[axis]]));
    for (const axis of AXES) sizes[axis] = Math.max(1, Math.round(box[SIZE[axis]] * factor));
  }
  const start = (axis: Axis): number => {
    const growth = sizes[axis] - box[SIZE[axis]];
    if (centred || handle[axis] === 0) return startOf(box, axis) - Math.round(growth / 2);
    return startOf(box, axis) - (handle[axis] < 0 ? growth : 0);
  };
  return { left: start('x'), top: start('y'), width: sizes.x, height: sizes.y };
}

/** Where a box goes when the frame around it and its fellows is stretched. */
export function stretched(box: Bounds, from: Bounds, to: Bounds): Bounds {
  const result = { ...box };
  for (const axis of AXES) {
    const [start, size] = [START[axis], SIZE[axis]];
    if (from[start] === to[start] && from[size] === to[size]) continue;
    const map = (at: number): number => Math.round(to[start] + ((at - from[start]) * to[size]) / (from[size] || 1));
    result[start] = map(box[start]);
    result[size] = Math.max(1, map(endOf(box, axis)) - result[start]);
  }
  return result;
}

/** Lines boxes up with a frame's start (0), middle (0.5) or end (1). */
export function aligned(boxes: readonly Bounds[], frame: Bounds, axis: Axis, at: 0 | 0.5 | 1): Bounds[] {
  return boxes.map((box) => {
    const start = startOf(frame, axis) + (frame[SIZE[axis]] - box[SIZE[axis]]) * at;
    return { ...box, [START[axis]]: at === 0.5 ? Math.round(start) : start };
  });
}

/** Makes the gaps between boxes equal. The first and the last stay where they are. */
export function distributed(boxes: readonly Bounds[], axis: Axis): Bounds[] {
  const middle = (box: Bounds): number => startOf(box, axis) + endOf(box, axis);
  const inOrder = boxes.toSorted((a, b) => middle(a) - middle(b));
  const inner = inOrder.slice(1, -1);
  if (inner.length === 0) return [...boxes];
  let at = endOf(inOrder[0]!, axis);
  const room = startOf(inOrder.at(-1)!, axis) - at - inner.reduce((sum, box) => sum + box[SIZE[axis]], 0);
  const starts = new Map<Bounds, number>();
  for (const box of inner) {
    at += room / (inner.length + 1);
    starts.set(box, Math.round(at));
    at += box[SIZE[axis]];
  }
  return boxes.map((box) => ({ ...box, [START[axis]]: starts.get(box) ?? startOf(box, axis) }));
}

/** The first place in an area, in reading order, where a new box covers none of the others. */
export function freeSpot(size: Size, area: Bounds, others: readonly Bounds[]): Bounds | undefined {
  const onGrid = (value: number): number => Math.ceil(value / SPACING) * SPACING;
  const margins = others.map((box) => grown(box, SPACING));
  const first = area.top + SPACING;
  const tops = new Set([first, ...margins.map((box) => Math.max(first, onGrid(endOf(box, 'y'))))]);
  for (const top of [...tops].sort((a, b) => a - b)) {
    const spot = { left: area.left + SPACING, top, ...size };
    const row = margins.filter((box) => overlapsOn(box, spot, 'y')).sort((a, b) => a.left - b.left);
    for (const box of row) if (overlaps(box, spot)) spot.left = onGrid(endOf(box, 'x'));
    if (encloses(area, grown(spot, SPACING))) return spot;
  }
  return undefined;
}
