/** Arranges the selected widgets, or the children of one selected container, by command or by dragging a gap. */

import { union } from '../../format/bounds.ts';
import type { Bounds } from '../../format/model.ts';
import { SPACING } from '../../format/panel/layout.ts';
import { arranged, arrangementOf, LARGEST_GAP, shaped, type Arrangement, type Gap, type Shape } from './arrangement.ts';
import type { ChangeOptions, Designer } from './designer.ts';
import type { Gesture, Marked } from './drag.ts';
import { endOf, type Position } from './geometry.ts';
import { justified, resizeAmong, titleRoom, type Reflow } from './placement.ts';
import { isPageItem, pagesOf, relativeTo, takesDrops, type Item } from './scene.ts';

export interface Arrangeable {
  items: Item[];
  boxes: Bounds[];
  /** The selected container, when it is its children that are arranged. */
  container: Item | undefined;
  now: ReturnType<typeof arrangementOf>;
}

/** What arranging would act on, when that is two widgets or more. */
export function arrangeable({ selected, outermost, preferences }: Designer): Arrangeable | undefined {
  const [only] = selected;
  const container = only && selected.length === 1 && takesDrops(only) ? only : undefined;
  const items = container?.children.filter(({ shown }) => shown) ?? outermost;
  const boxes = items.map(({ box }) => box);
  return items.length < 2 ? undefined : { items, boxes, container, now: arrangementOf(boxes, preferences.gap) };
}

/** A selected group is drawn tight around the result. Any other parent only grows, if it must. */
function commit(
  designer: Designer,
  { items, boxes, container }: Arrangeable,
  to: Arrangement,
  options?: ChangeOptions,
): void {
  const { scene } = designer;
  const hugs = container !== undefined && !isPageItem(container);
  const margin = hugs && container.node.instance && titleRoom(container) === 0 ? 0 : SPACING;
  const frame = union(boxes);
  const corner = container
    ? { ...frame, left: container.box.left + margin, top: container.box.top + margin + titleRoom(container) }
    : frame;
  const placed = arranged(boxes, to, corner);
  const { parent } = items[0]!;
  const area = parent?.box ?? scene.formBox;
  const [was, now] = [relativeTo(parent, frame), relativeTo(parent, union(placed))];
  const side = (axis: 'x' | 'y', size: number): number =>
    hugs || (endOf(now, axis) > size && endOf(was, axis) <= size) ? endOf(now, axis) + margin : size;
  const reflow: Reflow = items.every((item) => item.parent === parent)
    ? resizeAmong(scene, parent, { width: side('x', area.width), height: side('y', area.height) })
    : new Map<Item, Bounds>();
  items.forEach((item, index) => reflow.set(item, relativeTo(item.parent, placed[index]!)));
  designer.change((draft) => designer.reflow(draft, reflow), options);
  const rows = Math.ceil(items.length / to.columns);
  const shape = rows === 1 ? 'a row' : to.columns === 1 ? 'a column' : `${to.columns} columns and ${rows} rows`;
  designer.announce(`${items.length} widgets in ${shape}, ${to.columns === 1 ? to.gap.y : to.gap.x} apart`);
}

/** Widgets that are in order already keep their gaps. */
function gapFor({ preferences }: Designer, { now }: Arrangeable): Position {
  return now.exact ? now.gap : { x: preferences.gap, y: preferences.gap };
}

function fitGap(gap: number): number {
  return Math.max(0, Math.min(LARGEST_GAP, Math.round(gap)));
}

export function arrange(designer: Designer, shape: Shape): void {
  const subject = arrangeable(designer)!;
  commit(designer, subject, { ...shaped(subject.boxes, shape), gap: gapFor(designer, subject) });
}

export function gapOf(designer: Designer, subject: Arrangeable): number {
  return gapFor(designer, subject)[subject.now.columns === 1 ? 'y' : 'x'];
}

export function setGap(designer: Designer, wanted: (gap: number) => number): void {
  const subject = arrangeable(designer)!;
  const gap = fitGap(wanted(gapOf(designer, subject)));
  designer.prefer({ gap });
  commit(designer, subject, { ...subject.now, gap: { x: gap, y: gap } });
}

export function setColumns(designer: Designer, wanted: (columns: number) => number): void {
  const subject = arrangeable(designer)!;
  const columns = Math.max(1, Math.min(subject.items.length, Math.round(wanted(subject.now.columns))));
  commit(designer, subject, { order: subject.now.order, columns, gap: gapFor(designer, subject) });
}

/** Drags one gap, and all the others along that axis follow. Shift changes those across it too. */
export function spacing(designer: Designer, overlay: Marked, start: Position, { axis, leverage }: Gap): Gesture {
  const subject = arrangeable(designer)!;
  const { items, boxes, now } = subject;
  let to: Arrangement = now;
  return {
    move(pointer) {
      const gap = fitGap(now.gap[axis] + (designer.studio.stage.toForm(pointer)[axis] - start[axis]) / leverage);
      to = { ...now, gap: pointer.shiftKey ? { x: gap, y: gap } : { ...now.gap, [axis]: gap } };
      designer.preview(items, arranged(boxes, to));
      overlay.marks = { readout: `Gap ${gap}` };
    },
    clear() {
      designer.preview(items, boxes);
      overlay.marks = undefined;
    },
    commit: () => commit(designer, subject, to),
  };
}

/** The selected page, or with nothing selected every page. */
function pagesToTidy({ selected, scene }: Designer): Item[] {
  const [only, ...others] = selected;
  if (others.length > 0 || (only && !isPageItem(only))) return [];
  return only ? [only] : scene.roots.flatMap(pagesOf);
}

export function canTidy(designer: Designer): boolean {
  const pages = pagesToTidy(designer);
  const onForm = designer.selection.length === 0 ? designer.scene.roots : [];
  return [...onForm, ...pages.flatMap(({ children }) => children)].some(takesDrops);
}

/** Stretches the groups of the selected page, or of the form and all its pages, into rows that fill the width. */
export function tidy(designer: Designer): void {
  const { scene, selection } = designer;
  const parents = [...pagesToTidy(designer), ...(selection.length === 0 ? [undefined] : [])];
  designer.change((draft) => parents.forEach((parent) => designer.reflow(draft, justified(scene, parent))));
  designer.announce('The groups fill their rows');
}
