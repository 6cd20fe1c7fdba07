/** Where a new widget, a new group or a dragged widget goes, so that nothing is covered and nothing nests by accident. */

import { encloses, grown, overlaps, union } from '../../format/bounds.ts';
import type { Bounds } from '../../format/model.ts';
import { SPACING, TITLE_HEIGHT, type Size } from '../../format/panel/layout.ts';
import { FORM_SIZE_LIMITS } from '../../format/widgets/panels.ts';
import {
  AXES,
  centreOf,
  endOf,
  freeSpot,
  holds,
  moved,
  overlapsOn,
  SIZE,
  startOf,
  type Axis,
  type Position,
} from './geometry.ts';
import { isTabs } from '../../format/widgets/tabs.ts';
import { rowsOf } from './arrangement.ts';
import { isAmong, isPageItem, pagesOf, relativeTo, takesDrops, type Item, type Scene } from './scene.ts';

/** A form that has to grow is kept near this shape. */
const ASPECT = 2.2;
/** Rows of groups grow to fill the height too, unless that would make them this much taller. */
const MOST_STRETCH = 0.7;

/** New `bounds` for the widgets that have to grow or give way, and under `undefined` the form's. */
export type Reflow = Map<Item | undefined, Bounds>;

export interface Room {
  parent: Item | undefined;
  /** Counted from the parent. */
  bounds: Bounds;
  reflow: Reflow;
}

export function titleRoom(container: Item | undefined): number {
  return container?.node.props.type === 'groupBox' ? TITLE_HEIGHT : 0;
}

function boundsOf(scene: Scene, item: Item | undefined, reflow?: Reflow): Bounds {
  return reflow?.get(item) ?? (item ? relativeTo(item.parent, item.box) : scene.formBox);
}

/** Changes one widget's bounds. Its neighbours give way along an axis, and whatever holds them grows to keep them. */
function makeWay(scene: Scene, item: Item | undefined, to: Bounds, axis: Axis, reflow: Reflow): Reflow {
  if (item && isPageItem(item)) {
    const tabs = boundsOf(scene, item.parent, reflow);
    const size = Math.max(tabs[SIZE[axis]], endOf(to, axis));
    return makeWay(scene, item.parent, { ...tabs, [SIZE[axis]]: size }, axis, reflow);
  }
  reflow.set(item, to);
  if (!item) return reflow;
  const [was, now] = [(one: Item): Bounds => boundsOf(scene, one), (one: Item): Bounds => boundsOf(scene, one, reflow)];
  const later = (item.parent?.children ?? scene.roots)
    .filter((other) => other !== item && other.node.props.visible)
    .sort((a, b) => startOf(a.box, axis) - startOf(b.box, axis));
  const pushers = [item];
  for (const other of later) {
    for (const pusher of pushers) {
      const gap = Math.min(SPACING, startOf(was(other), axis) - endOf(was(pusher), axis));
      const swept = { ...now(pusher), [SIZE[axis]]: Infinity };
      const by = endOf(now(pusher), axis) + gap - startOf(now(other), axis);
      const inLine = overlaps(swept, { ...now(other), [SIZE[axis]]: Infinity });
      if (gap >= 0 && by > 0 && inLine) reflow.set(other, moved(now(other), { x: 0, y: 0, [axis]: by }));
    }
    if (startOf(now(other), axis) !== startOf(was(other), axis)) pushers.push(other);
  }
  const around = boundsOf(scene, item.parent, reflow);
  const margin = (one: Item): number => Math.min(SPACING, around[SIZE[axis]] - endOf(was(one), axis));
  const needed = Math.max(...pushers.map((one) => endOf(now(one), axis) + margin(one)));
  if (needed <= around[SIZE[axis]]) return reflow;
  return makeWay(scene, item.parent, { ...around, [SIZE[axis]]: needed }, axis, reflow);
}

/** A widget, and the other instances that change with it. */
function kinOf(scene: Scene, item: Item): Item[] {
  const component = item.node.instance?.component;
  const isKin = ({ node }: Item): boolean => node.instance?.component === component;
  return component === undefined ? [item] : scene.items.filter(isKin);
}

/** Gives a widget, or the form, another size, and moves what it or its other instances would then cover. */
export function resizeAmong(scene: Scene, item: Item | undefined, size: Size): Reflow {
  const reflow: Reflow = new Map();
  const was = boundsOf(scene, item);
  for (const axis of AXES) {
    const side = SIZE[axis];
    const alike = item && kinOf(scene, item).filter(({ box }) => box[side] === was[side]);
    for (const one of was[side] === size[side]
      ? []
      : (alike?.sort((a, b) => startOf(a.box, axis) - startOf(b.box, axis)) ?? [undefined]))
      makeWay(scene, one, { ...boundsOf(scene, one, reflow), [side]: size[side] }, axis, reflow);
  }
  return reflow;
}

/** What a new child of a container must not cover, counted from the container. A backdrop is there to be covered. */
function obstaclesIn(scene: Scene, parent: Item | undefined): Bounds[] {
  const area = parent?.box ?? scene.formBox;
  const isBackdrop = ({ node, box }: Item): boolean =>
    ['image', 'groupBox'].includes(node.props.type) && encloses(grown(box, SPACING), area);
  const above = new Set<Item>();
  for (let item = parent; item; item = item.parent) above.add(item);
  const isInTheWay = (item: Item): boolean =>
    item.parent === parent
      ? item.node.props.visible
      : item.shown && parent?.shown !== false && overlaps(item.box, area);
  return scene.items
    .filter((item) => !above.has(item) && !isBackdrop(item) && isInTheWay(item))
    .map(({ box }) => relativeTo(parent, box));
}

function spotIn(scene: Scene, parent: Item | undefined, size: Size, { width, height }: Size): Bounds | undefined {
  // What is too tall for the heading above the groups joins their rows, rather than starting one of its own there.
  const groups = (parent?.children ?? scene.roots).filter((item) => takesDrops(item) || isTabs(item.node.props));
  const heading = Math.min(...groups.map((item) => boundsOf(scene, item).top - SPACING));
  const top = Math.max(titleRoom(parent), heading < size.height ? heading : 0);
  return freeSpot(
    { width: size.width, height: size.height },
    { left: 0, top, width, height: height - top },
    obstaclesIn(scene, parent),
  );
}

/** Room that is made by widening or deepening a container, whichever disturbs less. */
function madeRoom(scene: Scene, parent: Item | undefined, size: Size): Room {
  const { width, height } = boundsOf(scene, parent);
  const least = {
    width: Math.max(width, size.width + 2 * SPACING),
    height: Math.max(height, size.height + 2 * SPACING + titleRoom(parent)),
  };
  const rooms = AXES.flatMap((axis) => {
    const bounds = spotIn(scene, parent, size, { ...least, [SIZE[axis]]: FORM_SIZE_LIMITS.max });
    if (!bounds) return [];
    const reflow = resizeAmong(scene, parent, {
      width: Math.max(width, endOf(bounds, 'x') + SPACING),
      height: Math.max(height, endOf(bounds, 'y') + SPACING),
    });
    const form = boundsOf(scene, undefined, reflow);
    const fits = Math.max(form.width, form.height) <= FORM_SIZE_LIMITS.max;
    const cost = reflow.has(undefined) ? Math.max(form.width / ASPECT, form.height) : 0;
    return fits ? [{ parent, bounds, reflow, cost: cost + reflow.size / 1000 }] : [];
  });
  const [best] = rooms.sort((a, b) => a.cost - b.cost);
  if (!best) throw new Error(`There is no room for it, and a form is at most ${FORM_SIZE_LIMITS.max} pixels a side.`);
  return best;
}

/** A place in one container: the `wanted` one if that is free, else the first that is, else one that is made. */
export function roomIn(scene: Scene, parent: Item | undefined, size: Size, wanted?: Bounds): Room {
  const area = { ...boundsOf(scene, parent), left: 0, top: 0 };
  const isFree = wanted && encloses(area, wanted) && !obstaclesIn(scene, parent).some((box) => overlaps(box, wanted));
  const bounds = isFree ? wanted : spotIn(scene, parent, size, area);
  return bounds ? { parent, bounds, reflow: new Map() } : madeRoom(scene, parent, size);
}

/** How a widget stands among others: a `section` goes beside groups rather than in one, and a `frame` on the form. */
export type Rank = 'control' | 'section' | 'frame';

/** The places that a click in the palette may fill, the likeliest first. */
function placesFor(scene: Scene, selected: Item | undefined, rank: Rank): (Item | undefined)[] {
  if (rank === 'frame') return [undefined];
  const pageOf = (item: Item): Item | undefined => pagesOf(item).find(({ shown }) => shown);
  for (let item = selected; item; item = item.parent) {
    const place = pageOf(item) ?? item;
    // Whatever is added to an instance is added to them all, so it takes a click only once one of its members is selected.
    const takes = rank === 'control' && takesDrops(place) && !(place === selected && place.node.instance);
    if (place.shown && (isPageItem(place) || takes)) return [place];
  }
  const pages = scene.roots.flatMap((item) => pageOf(item) ?? []).sort((a, b) => b.box.width - a.box.width);
  if (pages.length === 0) return [undefined];
  return selected ? [undefined, pages[0]] : [pages[0], undefined];
}

/** A place for a new widget by the selected one, where it covers nothing. When there is none, room is made. */
export function findRoom(scene: Scene, selected: Item | undefined, size: Size, rank: Rank): Room {
  const places = placesFor(scene, selected, rank);
  for (const parent of places) {
    const bounds = spotIn(scene, parent, size, boundsOf(scene, parent));
    if (bounds) return { parent, bounds, reflow: new Map() };
  }
  return madeRoom(scene, places[0], size);
}

/**
 * Stretches each row of groups to the width of their page or form, and to one height. Their children spread out with
 * them. An instance keeps its size if it has others elsewhere, and a row with loose controls in it is left alone.
 */
export function justified(scene: Scene, parent: Item | undefined): Reflow {
  const items = (parent?.children ?? scene.roots).filter(({ node }) => node.props.visible);
  const area = boundsOf(scene, parent);
  const widthOf = (some: readonly Item[]): number => some.reduce((total, { box }) => total + box.width, 0);
  const rows = rowsOf(items.map(({ box }) => box)).map((indexes) => {
    const row = indexes.map((index) => items[index]!);
    const frame = union(row.map((item) => boundsOf(scene, item)));
    const isAlone = items.every((item) => row.includes(item) || !overlapsOn(boundsOf(scene, item), frame, 'y'));
    const spare = area.width - SPACING * (row.length + 1) - widthOf(row);
    const elastic = row.filter((item) => kinOf(scene, item).every((one) => row.includes(one)));
    return { row, frame, spare, elastic, fills: row.every(takesDrops) && isAlone && spare >= 0 };
  });
  const used = rows.reduce((total, { frame }) => total + frame.height, 0);
  const below = area.height - SPACING * (rows.length + 1) - used;
  const deepens =
    below >= 0 &&
    below <= used * MOST_STRETCH &&
    rows.every((one) => one.fills && one.elastic.length === one.row.length);
  const reflow: Reflow = new Map();
  let top = SPACING;
  for (const { row, frame, spare, elastic } of rows.filter(({ fills }) => fills)) {
    const rowHeight = frame.height + (deepens ? Math.floor(below / rows.length) : 0);
    const shares = row.map((item) =>
      elastic.includes(item) ? Math.floor((spare * item.box.width) / widthOf(elastic)) : 0,
    );
    // What rounding leaves over goes to a plain group, since instances must stay alike.
    const plain = row.findLastIndex(({ node }) => !node.instance);
    if (plain >= 0) shares[plain]! += spare - shares.reduce((total, share) => total + share);
    let left = SPACING;
    row.forEach((item, index) => {
      const { box, children } = item;
      const [width, height] = [box.width + shares[index]!, elastic.includes(item) ? rowHeight : box.height];
      reflow.set(item, { left, top: deepens ? top : frame.top, width, height });
      left += width + SPACING;
      const members = children.map((child) => boundsOf(scene, child));
      const middle = members.length > 0 ? centreOf(union(members)).x : 0;
      children.forEach((child, at) => {
        const x = (centreOf(members[at]!).x - middle) * (width / box.width) + width / 2 - centreOf(members[at]!).x;
        if (elastic.includes(item))
          reflow.set(child, moved(members[at]!, { x: Math.round(x), y: Math.round((height - box.height) / 2) }));
      });
    });
    top += rowHeight + SPACING;
  }
  return reflow;
}

/**
 * The frame of a new group, which stays inside whatever holds it. Where its title has no room above the members, they
 * move `by` as much as it lacks, unless that would cover a neighbour.
 */
export function groupFrame(scene: Scene, members: readonly Item[], around: Bounds): { frame: Bounds; by: Position } {
  const { parent } = members.at(-1)!;
  const padded = grown(around, SPACING);
  const wanted = { ...padded, top: padded.top - TITLE_HEIGHT, height: padded.height + TITLE_HEIGHT };
  const { left, top } = relativeTo(parent, wanted);
  const by = { x: Math.max(0, -left), y: Math.max(0, -top) };
  const shifted = moved(wanted, by);
  const neighbours = (parent?.children ?? scene.roots).filter((item) => item.shown && !members.includes(item));
  const covers = neighbours.some(({ box }) => overlaps(box, shifted) && !overlaps(box, wanted));
  const area = parent?.box ?? scene.formBox;
  const leaves = AXES.some((axis) => by[axis] > 0 && endOf(shifted, axis) > endOf(area, axis));
  if (!covers && !leaves) return { frame: shifted, by };
  return { frame: { ...shifted, width: wanted.width - by.x, height: wanted.height - by.y }, by: { x: 0, y: 0 } };
}

/**
 * The parent that widgets have once they are dragged to a box. They enter a container only by lying wholly inside it,
 * and leave their own only when their middle does. Groups and plants enter nothing but tab pages. No drag crosses the
 * edge of a component, as that changes every instance.
 */
export function parentAfterDrag(scene: Scene, items: readonly Item[], from: Bounds, to: Bounds): Item | undefined {
  const home = items[0]?.parent;
  if (items.some(({ parent }) => parent !== home)) return home;
  const ids = new Set(items.map(({ id }) => id));
  const isSection = items.some(takesDrops);
  const owner = (item: Item | undefined): string | undefined => (item?.node.instance ? item.id : item?.node.memberOf);
  const open = scene.items.filter(
    (item) => item.shown && takesDrops(item) && !isAmong(item, ids) && owner(item) === owner(home),
  );
  const entered = open.findLast(
    (item) => (!isSection || isPageItem(item)) && encloses(item.box, to) && !encloses(item.box, from),
  );
  const leaves = (item: Item): boolean =>
    !item.node.instance && holds(item.box, centreOf(from)) && !holds(item.box, centreOf(to));
  let parent = home;
  while (parent && leaves(parent)) parent = isPageItem(parent) ? parent.parent?.parent : parent.parent;
  return entered ?? parent;
}
