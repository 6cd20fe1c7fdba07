/** What can be done to the selection. Each is one undo step, and says what it did. */

import { FORM_SIZE_LIMITS } from '../../format/widgets/panels.ts';
import * as edits from '../../format/edits/index.ts';
import { getPath } from '../../format/json/json.ts';
import type { Bounds } from '../../format/model.ts';
import { newWidget, startingSize } from './catalogue.ts';
import { inkOn } from './colours.ts';
import type { ChangeOptions, Designer } from './designer.ts';
import { aligned, distributed, encloses, freeSpot, grown, moved, union, type Axis, type Position } from './geometry.ts';
import { relativeTo, type Item } from './scene.ts';

/** How far a copy stands from its original. */
const COPY_OFFSET = 10;
const GROUP_PADDING = 10;
const GROUP_TITLE_HEIGHT = 10;
const NEW_FORM = { left: 0, top: 0, width: 600, height: 300 };

function ink({ scene }: Designer): string {
  return inkOn(getPath(scene.form?.props, ['style', 'backgroundColor']));
}

/** The least diagonal step at which a box does not sit exactly on a widget. */
function clearOffset({ scene }: Designer, { left, top }: Bounds): number {
  const corners = new Set(scene.items.map(({ box }) => `${box.left},${box.top}`));
  let offset = 0;
  while (corners.has(`${left + offset},${top + offset}`)) offset += COPY_OFFSET;
  return offset;
}

function spotFor(designer: Designer, type: string): Bounds {
  const { scene } = designer;
  const form = scene.form ? scene.formBox : NEW_FORM;
  const wanted = startingSize(type);
  const size = { ...wanted, width: Math.min(wanted.width, Math.max(20, form.width - 2 * COPY_OFFSET)) };
  const inTheWay = scene.items.filter(({ shown, box }) => shown && !encloses(grown(box, COPY_OFFSET), form));
  const corner = { left: COPY_OFFSET, top: COPY_OFFSET, ...size };
  const offset = clearOffset(designer, corner);
  return (
    freeSpot(
      size,
      form,
      inTheWay.map(({ box }) => box),
    ) ?? moved(corner, { x: offset, y: offset })
  );
}

/** Adds a widget at a box on the form, or else where there is room. */
export function add(designer: Designer, type: string, box = spotFor(designer, type), parent?: Item): void {
  designer.change((draft) => {
    const json = newWidget(type, relativeTo(parent, box), edits.Names.of(draft.instrument), ink(designer));
    return [edits.addWidget(draft, json, parent && draft.widget(parent.id))];
  });
  designer.announce(`${designer.summary()} added`);
}

export function remove(designer: Designer): void {
  const summary = designer.summary();
  designer.change((draft, selected) => (edits.deleteWidgets(draft, selected), []));
  designer.announce(`${summary} deleted`);
}

export function duplicate(designer: Designer): void {
  const offset = clearOffset(designer, designer.outermost[0]!.box);
  designer.change((draft, selected) => edits.duplicateWidgets(draft, selected, { left: offset, top: offset }));
  designer.announce(`${designer.summary()} added`);
}

function copy(designer: Designer): string {
  const draft = designer.draft();
  const text = edits.copyWidgets(
    draft,
    designer.selection.map((id) => draft.widget(id)),
  );
  designer.announce(`${designer.summary()} copied`);
  return text;
}

/** Pastes at a point, or else where the widgets were, stepped clear of any that are there and kept on the form. */
function paste(designer: Designer, text: string, at?: Position): void {
  const { scene } = designer;
  const trial = designer.draft();
  const box = union(edits.pasteWidgets(trial, text).map((widget) => edits.boundsOnForm(trial, widget)));
  const onForm = !scene.form || (box.left < scene.formBox.width && box.top < scene.formBox.height);
  const start = at ? { left: Math.round(at.x), top: Math.round(at.y) } : onForm ? box : { left: 10, top: 10 };
  const step = at ? 0 : clearOffset(designer, { ...box, ...start });
  const offset = { left: start.left + step - box.left, top: start.top + step - box.top };
  const beside = designer.selected.at(-1)?.parent;
  const parent = at ? scene.containerAt(at) : beside && encloses(beside.box, box) ? beside : undefined;
  designer.change((draft) => edits.pasteWidgets(draft, text, parent && draft.widget(parent.id), offset));
  designer.announce(`${designer.summary()} pasted`);
}

export function nudge(designer: Designer, by: Position, options?: ChangeOptions): void {
  designer.place((boxes) => boxes.map((box) => moved(box, by)), options);
  designer.announce(`${designer.summary()} moved`);
}

export function fitFormSize(size: number): number {
  return Math.round(Math.min(FORM_SIZE_LIMITS.max, Math.max(FORM_SIZE_LIMITS.min, size)));
}

export function resizeForm(designer: Designer, size: Pick<Bounds, 'width' | 'height'>, options?: ChangeOptions): void {
  designer.change((draft) => {
    for (const side of ['width', 'height'] as const) {
      const value = fitFormSize(size[side]);
      if (value !== getPath(draft.read(draft.form), ['size', side]))
        edits.setProperty(draft, draft.form, ['size', side], value);
    }
  }, options);
  designer.announce(`The form is ${designer.scene.formBox.width} by ${designer.scene.formBox.height}`);
}

/** Resizes the selected widgets, or with none the form. */
export function enlarge(designer: Designer, { x, y }: Position, options?: ChangeOptions): void {
  const larger = (box: Bounds): Bounds => ({
    ...box,
    width: Math.max(1, box.width + x),
    height: Math.max(1, box.height + y),
  });
  if (designer.selection.length === 0) return resizeForm(designer, larger(designer.scene.formBox), options);
  designer.place((boxes) => boxes.map(larger), options);
  designer.announce(`${designer.summary()} resized`);
}

/** Leaves as much room to the right of the widgets and below them as there is to their left. */
export function fitForm(designer: Designer): void {
  const { left, top, width, height } = union(designer.scene.items.map(({ box }) => box));
  const margin = Math.max(0, Math.min(left, top));
  resizeForm(designer, { width: left + width + margin, height: top + height + margin });
}

/** Several widgets line up with each other, and one with its container or the form. */
export function align(designer: Designer, axis: Axis, at: 0 | 0.5 | 1): void {
  const container = designer.outermost[0]?.parent?.box ?? designer.scene.formBox;
  designer.place((boxes) => aligned(boxes, boxes.length > 1 ? union(boxes) : container, axis, at));
  designer.announce(`${designer.summary()} aligned`);
}

export function distribute(designer: Designer, axis: Axis): void {
  designer.place((boxes) => distributed(boxes, axis));
  designer.announce(`${designer.summary()} spaced evenly`);
}

export function restack(designer: Designer, to: edits.Restacking): void {
  designer.change((draft, selected) => edits.restack(draft, selected, to));
  designer.announce(`${designer.summary()} moved ${to.endsWith('ward') ? to : `to the ${to}`}`);
}

export function group(designer: Designer): void {
  const summary = designer.summary();
  const box = grown(union(designer.outermost.map((item) => item.box)), GROUP_PADDING);
  const withTitle = { ...box, top: box.top - GROUP_TITLE_HEIGHT, height: box.height + GROUP_TITLE_HEIGHT };
  designer.change((draft, selected) => {
    const container = newWidget('groupBox', withTitle, edits.Names.of(draft.instrument), ink(designer));
    return [edits.group(draft, selected, container)];
  });
  designer.announce(`${summary} grouped`);
}

export function ungroup(designer: Designer): void {
  const containers = designer.outermost.filter(({ children }) => children.length > 0);
  designer.change((draft) => containers.flatMap(({ id }) => edits.ungroup(draft, draft.widget(id))));
  designer.announce(`${designer.summary()} ungrouped`);
}

export function moveInto(designer: Designer, container: Item): void {
  designer.change((draft, selected) => (edits.moveInto(draft, selected, draft.widget(container.id)), selected));
  designer.announce(`${designer.summary()} moved into ${container.id}`);
}

export function moveOut(designer: Designer): void {
  const nested = designer.outermost.filter(({ parent }) => parent);
  designer.change((draft, selected) => {
    for (const { id, parent } of nested.reverse())
      edits.moveBeside(draft, [draft.widget(id)], draft.widget(parent!.id), 'front');
    return selected;
  });
  designer.announce(`${designer.summary()} moved out`);
}

/** Hides widgets, or shows them when all are hidden. */
export function toggleVisible(designer: Designer, items = designer.selected): void {
  const show = items.every(({ node }) => !node.props.visible);
  designer.change((draft) => {
    for (const { id } of items) {
      if (show) edits.resetProperty(draft, draft.widget(id), ['visible']);
      else edits.setProperty(draft, draft.widget(id), ['visible'], false);
    }
  });
  designer.announce(`${items.length === 1 ? items[0]!.id : `${items.length} widgets`} ${show ? 'shown' : 'hidden'}`);
}

/** Stands in where a browser keeps its clipboard from a menu. */
let lastCopied = '';

/**
 * Widgets travel as JSON text, so they can be pasted into the editor or another tab, and from them. `transfer` is that of
 * a copy event, when there is one.
 */
export function copyToClipboard(designer: Designer, transfer?: DataTransfer | null): void {
  lastCopied = copy(designer);
  if (transfer) transfer.setData('text/plain', lastCopied);
  else navigator.clipboard?.writeText(lastCopied).catch(() => undefined);
}

export function pasteText(designer: Designer, text: string | undefined, at?: Position): void {
  paste(designer, (text || lastCopied).replace(/\r\n?/g, '\n'), at);
}

export async function pasteFromClipboard(designer: Designer, at?: Position): Promise<void> {
  pasteText(designer, await navigator.clipboard?.readText().catch(() => undefined), at);
}
