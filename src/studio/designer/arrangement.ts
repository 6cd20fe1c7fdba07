/** Rows, columns and grids of boxes. A row is a grid with as many columns as boxes, and a column is a grid with one. */

import { union } from '../../format/bounds.ts';
import type { Bounds } from '../../format/model.ts';
import { AXES, centreOf, endOf, SIZE, type Axis, type Position } from './geometry.ts';

export interface Arrangement {
  /** The indexes of the boxes, in reading order. */
  order: number[];
  columns: number;
  gap: Position;
}

export const LARGEST_GAP = 400;

/** Indexes by rows. A box starts a new row when its middle is below all of one in the row before. */
export function rowsOf(boxes: readonly Bounds[]): number[][] {
  const along = (axis: Axis) => (a: number, b: number) => centreOf(boxes[a]!)[axis] - centreOf(boxes[b]!)[axis];
  const rows: number[][] = [];
  let bottom = -Infinity;
  for (const index of [...boxes.keys()].sort(along('y'))) {
    const box = boxes[index]!;
    if (centreOf(box).y > bottom) [rows[rows.length], bottom] = [[], Infinity];
    rows.at(-1)!.push(index);
    bottom = Math.min(bottom, endOf(box, 'y'));
  }
  return rows.map((row) => row.sort(along('x')));
}

/** The widths of the columns, or the heights of the rows. */
function tracksOf(boxes: readonly Bounds[], { order, columns }: Omit<Arrangement, 'gap'>, axis: Axis): number[] {
  const sizes: number[] = [];
  order.forEach((index, place) => {
    const track = axis === 'x' ? place % columns : Math.floor(place / columns);
    sizes[track] = Math.max(sizes[track] ?? 0, boxes[index]![SIZE[axis]]);
  });
  return sizes;
}

function startsOf(sizes: readonly number[], from: number, gap: number): number[] {
  let at = from;
  return sizes.map((size) => (at += size + gap) - size - gap);
}

/** Each box in the middle of its cell. The whole keeps its top-left corner, unless another is given. */
export function arranged(boxes: readonly Bounds[], arrangement: Arrangement, corner = union(boxes)): Bounds[] {
  const { order, columns, gap } = arrangement;
  const [widths, heights] = [tracksOf(boxes, arrangement, 'x'), tracksOf(boxes, arrangement, 'y')];
  const [lefts, tops] = [startsOf(widths, corner.left, gap.x), startsOf(heights, corner.top, gap.y)];
  const result = [...boxes];
  order.forEach((index, place) => {
    const [box, column, row] = [boxes[index]!, place % columns, Math.floor(place / columns)];
    const left = lefts[column]! + Math.round((widths[column]! - box.width) / 2);
    result[index] = { ...box, left, top: tops[row]! + Math.round((heights[row]! - box.height) / 2) };
  });
  return result;
}

/** The arrangement that boxes are in, or are nearest to. `usual` stands in for a gap that cannot be measured. */
export function arrangementOf(boxes: readonly Bounds[], usual: number): Arrangement & { exact: boolean } {
  const rows = rowsOf(boxes);
  const grid = { order: rows.flat(), columns: Math.max(...rows.map(({ length }) => length)) };
  const frame = union(boxes);
  const [x, y] = AXES.map((axis) => {
    const sizes = tracksOf(boxes, grid, axis);
    const spare = frame[SIZE[axis]] - sizes.reduce((sum, size) => sum + size, 0);
    return sizes.length > 1 ? Math.max(0, Math.round(spare / (sizes.length - 1))) : undefined;
  });
  const found = { ...grid, gap: { x: x ?? y ?? usual, y: y ?? x ?? usual } };
  const exact = arranged(boxes, found).every(
    ({ left, top }, index) => Math.abs(left - boxes[index]!.left) + Math.abs(top - boxes[index]!.top) < 1,
  );
  return { ...found, exact };
}

export type Shape = 'row' | 'column' | 'grid';

/** The order and the columns that turn boxes into a shape. A grid keeps the columns that it has, or else is near square. */
export function shaped(boxes: readonly Bounds[], shape: Shape): Omit<Arrangement, 'gap'> {
  const { order, columns, exact } = arrangementOf(boxes, 0);
  const isLine = columns === 1 || columns === boxes.length;
  if (shape === 'grid') return { order, columns: isLine ? Math.ceil(Math.sqrt(boxes.length)) : columns };
  const axis = shape === 'row' ? 'x' : 'y';
  const inLine = exact ? order : order.toSorted((a, b) => centreOf(boxes[a]!)[axis] - centreOf(boxes[b]!)[axis]);
  return { order: inLine, columns: shape === 'row' ? boxes.length : 1 };
}

export interface Gap {
  axis: Axis;
  /** How many gaps lie before its middle: one that is further along moves further as they all change. */
  leverage: number;
  box: Bounds;
}

/** The strips between the columns and between the rows. */
export function gapsOf(boxes: readonly Bounds[], arrangement: Arrangement): Gap[] {
  const frame = union(boxes);
  return AXES.flatMap((axis) => {
    const [start, gap] = [axis === 'x' ? 'left' : 'top', arrangement.gap[axis]] as const;
    return startsOf(tracksOf(boxes, arrangement, axis), frame[start], gap)
      .slice(1)
      .map((next, index) => ({
        axis,
        leverage: index + 0.5,
        box: { ...frame, [start]: next - gap, [SIZE[axis]]: gap },
      }));
  });
}
