import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encloses, overlaps, union } from '../../format/bounds.ts';
import { nodesOf } from '../../format/testing/projects.ts';
import { aligned, distributed, freeSpot, resized, stretched } from './geometry.ts';
import { dropAt, rowsOf } from './outline-rows.ts';
import { Scene } from './scene.ts';
import { snapHandle, snapMove } from './snapping.ts';

const box = (left, top, width, height) => ({ left, top, width, height });
const side = fc.integer({ min: 4, max: 120 });
const boxes = (minLength) =>
  fc.array(
    fc.tuple(fc.nat(500), fc.nat(300), side, side).map((four) => box(...four)),
    { minLength },
  );

test('aligning gives boxes one edge, and distributing gives equal gaps', () => {
  fc.assert(
    fc.property(boxes(3), (all) => {
      const frame = union(all);
      for (const one of aligned(all, frame, 'y', 1)) expect(one.top + one.height).toBe(frame.top + frame.height);
      const order = all.map((_, i) => i).sort((a, b) => 2 * (all[a].left - all[b].left) + all[a].width - all[b].width);
      const result = distributed(all, 'x');
      const row = order.map((index) => result[index]);
      const gaps = row.slice(1).map((one, i) => one.left - row[i].left - row[i].width);
      expect(Math.max(...gaps) - Math.min(...gaps)).toBeLessThanOrEqual(1);
      expect([row[0], row.at(-1)]).toEqual([all[order[0]], all[order.at(-1)]]);
    }),
  );
});

test('a free spot is on the form and covers nothing', () => {
  const form = box(0, 0, 700, 600);
  fc.assert(
    fc.property(boxes(0), side, side, (others, width, height) => {
      const spot = freeSpot({ width, height }, form, others);
      expect(encloses(form, spot)).toBe(true);
      expect(others.filter((other) => overlaps(other, spot))).toEqual([]);
    }),
  );
  expect(freeSpot({ width: 50, height: 50 }, form, [form])).toBeUndefined();
});

test('a handle moves its own edges, and a box never turns inside out', () => {
  const start = box(100, 100, 80, 40);
  expect(resized(start, { x: -1, y: 0 }, { x: -20, y: 99 })).toEqual(box(80, 100, 100, 40));
  expect(resized(start, { x: -1, y: -1 }, { x: 500, y: 500 })).toEqual(box(176, 136, 4, 4));
  expect(resized(start, { x: 1, y: 1 }, { x: 80, y: 0 }, { proportional: true })).toEqual(box(100, 100, 160, 80));
  expect(resized(start, { x: 1, y: 0 }, { x: 10, y: 0 }, { centred: true })).toEqual(box(90, 100, 100, 40));
  expect(stretched(box(140, 100.5, 40, 20), start, box(100, 100, 160, 40))).toEqual(box(180, 100.5, 80, 20));
});

test('a dragged box takes a guide within reach, and otherwise the grid', () => {
  const snapping = { others: [box(103, 200, 50, 50)], grid: 10, reach: 5 };
  const { by, guides } = snapMove(box(0, 0, 20, 20), { x: 99, y: 44 }, snapping);
  expect(by).toEqual({ x: 103, y: 40 });
  expect(guides).toEqual([{ kind: 'line', axis: 'y', at: 103, from: 40, to: 250 }]);
  expect(snapMove(box(0, 0, 20, 20), { x: 116, y: 0 }, snapping).by.x).toBe(118);
  expect(snapMove(box(0, 3.5, 20, 20), { x: 61, y: 9 }, snapping, ['x']).by).toEqual({ x: 60, y: 0 });
  expect(snapHandle(box(0, 0, 20, 20), { x: 1, y: 1 }, { x: 131, y: 13 }, snapping)).toEqual({ x: 133, y: 10 });
});

test('a dragged box repeats the spacing of its row, or centres itself in a gap', () => {
  const snapping = { others: [box(0, 0, 40, 40), box(57, 0, 40, 40), box(301, 0, 40, 40)], grid: 10, reach: 5 };
  const { by, guides } = snapMove(box(0, 0, 40, 40), { x: 111, y: 0 }, snapping);
  expect(by.x).toBe(114);
  expect(guides.filter(({ kind }) => kind === 'gap').map(({ from, to }) => [from, to])).toEqual([
    [97, 114],
    [40, 57],
  ]);
  expect(snapMove(box(0, 0, 40, 40), { x: 176, y: 0 }, snapping).by.x).toBe(179);

  const others = Array.from({ length: 30 }, (_, index) => box(50 * index, 0, 40, 40));
  const gaps = snapMove(box(0, 0, 40, 40), { x: 1500, y: 0 }, { ...snapping, others }).guides;
  expect(gaps.filter(({ kind }) => kind === 'gap').map(({ to }) => to)).toEqual([1500, 1450, 1400, 1350]);
});

const scene = new Scene(
  nodesOf([
    { type: 'image', id: 'backdrop', bounds: box(0, 0, 600, 300), zIndex: 0 },
    { type: 'label', id: 'front', bounds: box(110, 110, 20, 20), zIndex: 2 },
    {
      type: 'groupBox',
      id: 'group',
      bounds: box(100, 100, 200, 100),
      children: [{ type: 'label', id: 'child', bounds: box(10, 10, 50, 50) }],
    },
    { type: 'label', id: 'hidden', bounds: box(0, 0, 600, 300), visible: false },
  ]),
);
const ids = (items) => items.map(({ id }) => id);

test('the pointer finds what is drawn on top, and a marquee leaves backdrops alone', () => {
  expect(ids(scene.at({ x: 115, y: 115 }))).toEqual(['front', 'child', 'group', 'backdrop']);
  expect(ids(scene.within(box(140, 50, 50, 100), { x: 140, y: 50 }))).toEqual(['child']);
  expect(ids(scene.within(box(90, 90, 300, 150), { x: 90, y: 90 }))).toEqual(['group', 'front']);
  expect(scene.containerAt({ x: 115, y: 115 }).id).toBe('group');
});

test('the outline lists hidden widgets, finds nested ones, and drops nothing into itself', () => {
  const names = (rows) => rows.map(({ item }) => item?.id);
  const rows = rowsOf(scene, new Set(), '');
  expect(names(rows)).toEqual([undefined, 'backdrop', 'group', 'child', 'hidden', 'front']);
  expect(names(rowsOf(scene, new Set(['group']), 'CHI'))).toEqual([undefined, 'group', 'child']);
  expect([2.1, 2.9, 4.6].map((offset) => dropAt(rows, offset, new Set()).where)).toEqual(['back', 'into', 'front']);
  expect(dropAt(rows, 3.5, new Set(['group']))).toBeUndefined();
});
