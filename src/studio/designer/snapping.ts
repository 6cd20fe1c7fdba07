/** Draws a dragged box to its neighbours' edges and middles, to equal spacing, and otherwise to the grid. */

import type { Bounds } from '../../format/model.ts';
import {
  ACROSS,
  AXES,
  endOf,
  moved,
  overlapsOn,
  SIZE,
  startOf,
  type Axis,
  type Handle,
  type Position,
} from './geometry.ts';

/** A line to draw. It runs along `axis` from `from` to `to`, and lies at `at` on the other. A `gap` shows its length. */
export interface Guide {
  kind: 'line' | 'gap';
  axis: Axis;
  at: number;
  from: number;
  to: number;
}

export interface Snapping {
  /** The boxes to line up with; none turns the smart guides off. */
  others: readonly Bounds[];
  /** The grid's spacing, or 1. */
  grid: number;
  /** How near a guide must be, in form pixels. */
  reach: number;
}

/** Middles may fall on half pixels, where boxes do not. */
const SAME = 0.51;
/** In a long, even row only the nearest gaps are marked, or their numbers would hide it. */
const MOST_GAPS = 4;

function linesOf(box: Bounds, axis: Axis): [start: number, middle: number, end: number] {
  return [startOf(box, axis), startOf(box, axis) + box[SIZE[axis]] / 2, endOf(box, axis)];
}

/** The smallest of the shifts that are within reach. */
function nearest(shifts: Iterable<number>, reach: number): number | undefined {
  let best: number | undefined;
  for (const shift of shifts) if (Math.abs(shift) <= Math.abs(best ?? reach)) best = shift;
  return best;
}

/** The least shift that brings an edge to another box's edge, or the middle to its middle. */
function shiftToLine(
  edges: readonly number[],
  middle: number,
  { others, reach }: Snapping,
  axis: Axis,
): number | undefined {
  let best: number | undefined;
  const consider = (shift: number): void => {
    if (Math.abs(shift) <= Math.abs(best ?? reach)) best = shift;
  };
  for (const other of others) {
    const start = startOf(other, axis);
    const end = endOf(other, axis);
    consider((start + end) / 2 - middle);
    for (const edge of edges) {
      consider(start - edge);
      consider(end - edge);
    }
  }
  return best;
}

function meets(box: Bounds, axis: Axis, at: number): boolean {
  const start = startOf(box, axis) - at;
  const end = endOf(box, axis) - at;
  return Math.min(Math.abs(start), Math.abs(end), Math.abs(start + end) / 2) < SAME;
}

interface Row {
  before?: Bounds;
  after?: Bounds;
  /** Pairs of neighbours elsewhere in the row. */
  pairs: [Bounds, Bounds][];
}

function rowOf(box: Bounds, others: readonly Bounds[], axis: Axis): Row {
  const middle = linesOf(box, axis)[1];
  const row = others
    .filter(
      (other) => overlapsOn(box, other, ACROSS[axis]) && (endOf(other, axis) < middle || startOf(other, axis) > middle),
    )
    .sort((a, b) => startOf(a, axis) - startOf(b, axis));
  const after = row.find((other) => startOf(other, axis) > middle);
  const pairs = row.slice(1).map((next, index): [Bounds, Bounds] => [row[index]!, next]);
  return {
    before: row.findLast((other) => endOf(other, axis) < middle),
    after,
    pairs: pairs.filter(([a, b]) => b !== after && gapOf(a, b, axis) > 0),
  };
}

function gapOf(first: Bounds, second: Bounds, axis: Axis): number {
  return startOf(second, axis) - endOf(first, axis);
}

function* shiftsToGaps(box: Bounds, { before, after, pairs }: Row, axis: Axis): Generator<number> {
  if (before && after) yield (gapOf(box, after, axis) - gapOf(before, box, axis)) / 2;
  for (const [a, b] of pairs) {
    if (before) yield gapOf(a, b, axis) - gapOf(before, box, axis);
    if (after) yield gapOf(box, after, axis) - gapOf(a, b, axis);
  }
}

function gapGuides(box: Bounds, others: readonly Bounds[], axis: Axis): Guide[] {
  const { before, after, pairs } = rowOf(box, others, axis);
  const own = [before && [before, box], after && [box, after]].filter((pair) => pair !== undefined) as Row['pairs'];
  const all = [...own, ...pairs].filter(([a, b]) => gapOf(a, b, axis) > 0);
  const alike = (pair: Row['pairs'][0], other: Row['pairs'][0]): boolean =>
    pair !== other && Math.abs(gapOf(...pair, axis) - gapOf(...other, axis)) < 2 * SAME;
  const at = linesOf(box, ACROSS[axis])[1];
  const distance = ([first]: Row['pairs'][0]): number => Math.abs(endOf(first, axis) - linesOf(box, axis)[1]);
  return all
    .filter((pair) => (own.includes(pair) ? all : own).some((other) => alike(pair, other)))
    .sort((a, b) => distance(a) - distance(b))
    .slice(0, MOST_GAPS)
    .map(([a, b]) => ({ kind: 'gap', axis, at, from: endOf(a, axis), to: startOf(b, axis) }));
}

function lineGuides(box: Bounds, own: readonly number[], others: readonly Bounds[], axis: Axis): Guide[] {
  const along = ACROSS[axis];
  return own.flatMap((at): Guide[] => {
    const met = others.filter((other) => meets(other, axis, at));
    const from = met.reduce((least, other) => Math.min(least, startOf(other, along)), startOf(box, along));
    const to = met.reduce((most, other) => Math.max(most, endOf(other, along)), endOf(box, along));
    return met.length === 0 ? [] : [{ kind: 'line', axis: along, at, from, to }];
  });
}

function onGrid(value: number, grid: number): number {
  return Math.round(value / grid) * grid;
}

/** How far a box really moves when it is dragged by `by`. It stays put on an axis that is not `free`. */
export function snapMove(
  box: Bounds,
  by: Position,
  snapping: Snapping,
  free: readonly Axis[] = AXES,
): { by: Position; guides: Guide[] } {
  const { others, grid, reach } = snapping;
  const snapped = { x: 0, y: 0 };
  const dragged = moved(box, { x: free.includes('x') ? by.x : 0, y: free.includes('y') ? by.y : 0 });
  for (const axis of free) {
    const [start, middle, end] = linesOf(dragged, axis);
    const toLine = shiftToLine([start, end], middle, snapping, axis);
    const toGap = nearest(shiftsToGaps(dragged, rowOf(dragged, others, axis), axis), reach);
    const shift = nearest([toGap ?? Infinity, toLine ?? Infinity], reach);
    const target = shift === undefined ? onGrid(start, grid) : start + shift;
    // A box at a fraction of a pixel keeps it, for as long as it is level with where it was.
    snapped[axis] =
      (Math.abs(target - startOf(box, axis)) < SAME ? startOf(box, axis) : Math.round(target)) - startOf(box, axis);
  }
  const placed = moved(box, snapped);
  const guides = AXES.flatMap((axis) => [
    ...lineGuides(placed, linesOf(placed, axis), others, axis),
    ...gapGuides(placed, others, axis),
  ]);
  return { by: snapped, guides };
}

function edgeOf(box: Bounds, handle: Handle, axis: Axis): number {
  return handle[axis] < 0 ? startOf(box, axis) : endOf(box, axis);
}

/** How far a handle really moves when it is dragged by `by`. */
export function snapHandle(box: Bounds, handle: Handle, by: Position, snapping: Snapping): Position {
  const along = (axis: Axis): number => {
    const edge = edgeOf(box, handle, axis);
    const at = edge + by[axis];
    const shift = shiftToLine([at], at, snapping, axis);
    return (shift === undefined ? onGrid(at, snapping.grid) : Math.round(at + shift)) - edge;
  };
  return { x: along('x'), y: along('y') };
}

/** The guides on the edges that a handle moves. */
export function handleGuides(box: Bounds, handle: Handle, others: readonly Bounds[]): Guide[] {
  return AXES.flatMap((axis) => (handle[axis] === 0 ? [] : lineGuides(box, [edgeOf(box, handle, axis)], others, axis)));
}
