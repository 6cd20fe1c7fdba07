/** What can be done to the selection. Each is one undo step, and says what it did. */

import { encloses, union } from '../../format/bounds.ts';
import { FORM_SIZE_LIMITS } from '../../format/widgets/panels.ts';
import * as edits from '../../format/edits/index.ts';
import { textAt } from '../../format/interface/components.ts';
import { getPath, type Json } from '../../format/json/json.ts';
import type { Bounds } from '../../format/model.ts';
import { isTabs } from '../../format/widgets/tabs.ts';
import { newWidget } from './catalogue.ts';
import type { ChangeOptions, Designer } from './designer.ts';
import { aligned, distributed, moved, type Axis, type Position } from './geometry.ts';
import { freeTitle, moveToPage, neighbourPage, tabsInUse } from './pages.ts';
import { findRoom, groupFrame, roomIn, type Room } from './placement.ts';
import { isPageItem, relativeTo, Scene, takesDrops, type Item } from './scene.ts';
import type { Stock } from './stock.ts';

/** How far a copy stands from its original. */
const COPY_OFFSET = 10;

/** The least diagonal step at which a box does not sit exactly on a widget. */
function clearOffset({ scene }: Designer, { left, top }: Bounds): number {
  const corners = new Set(scene.items.filter(({ shown }) => shown).map(({ box }) => `${box.left},${box.top}`));
  let offset = 0;
  while (corners.has(`${left + offset},${top + offset}`)) offset += COPY_OFFSET;
  return offset;
}

/** Gives new pages, and new groups with numbered titles, titles of their own: `Osc 2` after `Osc 1`. */
function retitle({ scene }: Designer, draft: edits.Draft, widgets: readonly edits.Syntax[]): edits.Syntax[] {
  const titleOf = (props: Json): string => textAt(props, 'label', 'text');
  const taken = scene.items.filter(takesDrops).map(({ node }) => titleOf(node.props));
  for (const widget of widgets) {
    const props = draft.read(widget);
    const title = titleOf(props);
    const counts =
      props.type === 'tabPage' || draft.definitionOf(widget) || (props.type === 'groupBox' && /\d$/.test(title));
    if (title === '' || !counts || !taken.includes(title)) continue;
    taken.push(freeTitle(title, taken));
    edits.setProperty(draft, widget, ['label', 'text'], taken.at(-1)!);
  }
  return [...widgets];
}

function roomFor(designer: Designer, stock: Stock): Room {
  // An instrument with no interface is about to be given one.
  const scene = designer.scene.form ? designer.scene : new Scene(designer.draft().result().widgets);
  return findRoom(scene, designer.selected.at(-1), stock.size(), stock.rank);
}

/** Adds something from the palette where it is told to, or else where there is room. */
export function add(designer: Designer, stock: Stock, { parent, bounds, reflow } = roomFor(designer, stock)): void {
  designer.change((draft) => {
    designer.reflow(draft, reflow);
    const holder = parent && draft.widget(parent.id);
    const added = edits.addWidget(
      draft,
      stock.write(draft, draft.namesIn(edits.listOf(draft, holder)), bounds),
      holder,
    );
    return retitle(designer, draft, [added]);
  });
  designer.announce(`${designer.summary()} added`);
}

export function remove(designer: Designer): void {
  const summary = designer.summary();
  const [only, ...others] = designer.selected;
  const next =
    others.length === 0 && isPageItem(only!) ? (neighbourPage(designer, 1) ?? neighbourPage(designer, -1)) : undefined;
  designer.change((draft, selected) => (edits.deleteWidgets(draft, selected), next ? [draft.widget(next.id)] : []));
  designer.announce(`${summary} deleted`);
}

/** The copy of a group goes where there is room, and that of a control a step away from it. */
export function duplicate(designer: Designer): void {
  const [first, ...others] = designer.selected as [Item, ...Item[]];
  const isGroup = others.length === 0 && takesDrops(first) && !isPageItem(first);
  const room = isGroup ? roomIn(designer.scene, first.parent, first.box) : undefined;
  const [from, step] = [relativeTo(first.parent, first.box), clearOffset(designer, designer.outermost[0]!.box)];
  const offset = room
    ? { left: room.bounds.left - from.left, top: room.bounds.top - from.top }
    : { left: step, top: step };
  designer.change((draft, selected) => {
    const copies = edits.duplicateWidgets(draft, selected, offset);
    if (room) designer.reflow(draft, room.reflow);
    return retitle(designer, draft, copies);
  });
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
  if (edits.holdsPages(trial, text)) {
    const tabs = tabsInUse(designer);
    designer.change((draft) =>
      retitle(designer, draft, edits.pasteWidgets(draft, text, tabs && draft.widget(tabs.id))),
    );
    return designer.announce(`${designer.summary()} pasted`);
  }
  const box = union(edits.pasteWidgets(trial, text).map((widget) => edits.boundsOnForm(trial, widget)));
  const onForm = !scene.form || (box.left < scene.formBox.width && box.top < scene.formBox.height);
  const start = at ? { left: Math.round(at.x), top: Math.round(at.y) } : onForm ? box : { left: 10, top: 10 };
  const step = at ? 0 : clearOffset(designer, { ...box, ...start });
  const offset = { left: start.left + step - box.left, top: start.top + step - box.top };
  // They join the page or the group that the selection is in, if that is where they lie. An instance is not joined unasked.
  let parent = at ? scene.containerAt(at) : designer.selected.at(-1);
  const takes = (item: Item): boolean =>
    isPageItem(item) || (takesDrops(item) && !designer.selection.includes(item.id) && encloses(item.box, box));
  while (!at && parent && !takes(parent)) parent = parent.parent;
  parent ??= at ? undefined : scene.items.findLast((item) => item.shown && isPageItem(item) && encloses(item.box, box));
  designer.change((draft) =>
    retitle(designer, draft, edits.pasteWidgets(draft, text, parent && draft.widget(parent.id), offset)),
  );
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
  const items = designer.outermost;
  const { frame, by } = groupFrame(designer.scene, items, union(items.map(({ box }) => box)));
  designer.change((draft) => {
    const members = items.map(({ id }) => draft.widget(id));
    items.forEach(({ parent, box }, index) =>
      edits.setBounds(draft, members[index]!, relativeTo(parent, moved(box, by))),
    );
    const container = newWidget('groupBox', frame, draft.namesIn(members.at(-1)!), designer.ink);
    return [edits.group(draft, members, container)];
  });
  designer.announce(`${summary} grouped`);
}

export function canUngroup({ children, node }: Item): boolean {
  return children.length > 0 && !isTabs(node.props);
}

export function ungroup(designer: Designer): void {
  const containers = designer.outermost.filter(canUngroup);
  const plain = (draft: edits.Draft, { id, node }: Item): edits.Syntax =>
    node.instance ? edits.detach(draft, draft.widget(id)) : draft.widget(id);
  designer.change((draft) => containers.flatMap((item) => edits.ungroup(draft, plain(draft, item))));
  designer.announce(`${designer.summary()} ungrouped`);
}

export function moveInto(designer: Designer, container: Item): void {
  const items = designer.outermost;
  if (isPageItem(container)) return moveToPage(designer, items, container);
  designer.change((draft) => {
    const widgets = items.map(({ id }) => draft.widget(id));
    edits.moveInto(draft, widgets, draft.widget(container.id));
    return widgets;
  });
  designer.announce(`${designer.summary()} moved into ${container.id}`);
}

export function moveOut(designer: Designer): void {
  const nested = designer.outermost.filter(({ parent }) => parent);
  designer.change((draft, selected) => {
    for (const { id, parent } of nested.reverse()) {
      const left = isPageItem(parent!) ? parent!.parent! : parent!;
      edits.moveBeside(draft, [draft.widget(id)], draft.widget(left.id), 'front');
    }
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
