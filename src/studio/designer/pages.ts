/** Edits the pages of tabs: finds their headers on the stage, and adds, orders and fills them. */

import { union } from '../../format/bounds.ts';
import { addWidget, moveBeside, moveInto, setBounds } from '../../format/edits/index.ts';
import type { Bounds } from '../../format/model.ts';
import { isTabs } from '../../format/widgets/tabs.ts';
import type { Designer } from './designer.ts';
import type { Gesture, Marked } from './drag.ts';
import { between, centreOf, endOf, holds, moved, type Position } from './geometry.ts';
import { roomIn } from './placement.ts';
import { isPageItem, pagesOf, relativeTo, titleOfPage, type Item } from './scene.ts';

export interface Header {
  page: Item;
  box: Bounds;
}

/** The tabs that the selection is, or is in; failing that, the only ones on show. */
export function tabsInUse({ selected, scene }: Designer): Item | undefined {
  for (let item = selected.at(-1); item; item = item.parent) if (isTabs(item.node.props)) return item;
  const all = scene.items.filter(({ shown, node }) => shown && isTabs(node.props));
  return all.length === 1 ? all[0] : undefined;
}

export function selectedPage({ selected }: Designer): Item | undefined {
  const [only] = selected;
  if (!only || selected.length > 1) return undefined;
  return isPageItem(only) ? only : pagesOf(only).find(({ shown }) => shown);
}

/** A header's width follows its words, so only the element knows where it is. */
export function headersOf({ studio: { player, stage } }: Designer, tabs: Item): Header[] {
  const pages = pagesOf(tabs);
  const buttons = player.widgetElement(tabs.id)?.shadowRoot?.querySelectorAll<HTMLButtonElement>('[role=tab]') ?? [];
  return [...buttons].flatMap((button) => {
    const page = pages[Number(button.value)];
    const { left, top, right, bottom } = button.getBoundingClientRect();
    const box = between(
      stage.toForm({ clientX: left, clientY: top }),
      stage.toForm({ clientX: right, clientY: bottom }),
    );
    return page ? { page, box } : [];
  });
}

/** `ignored` are widgets that are being dragged over it. */
export function headerAt(designer: Designer, point: Position, ignored?: (item: Item) => boolean): Header | undefined {
  const front = designer.scene.at(point).find((item) => !ignored?.(item));
  return front && isTabs(front.node.props)
    ? headersOf(designer, front).find(({ box }) => holds(box, point))
    : undefined;
}

/** `Page 3` after `Page 2`, and `Filter 2` after `Filter`. */
export function freeTitle(wanted: string, taken: readonly string[]): string {
  const [, stem = wanted, digits = '1'] = /^(.*?) ?(\d{1,6})$/.exec(wanted) ?? [];
  let [title, count] = [wanted, Number(digits)];
  while (taken.includes(title)) title = `${stem} ${++count}`.trim();
  return title;
}

export function addPage(designer: Designer): void {
  const tabs = tabsInUse(designer)!;
  const titles = pagesOf(tabs).map(titleOfPage);
  const text = freeTitle(`Page ${titles.length + 1}`, titles);
  designer.change((draft) => [addWidget(draft, { type: 'tabPage', label: { text } }, draft.widget(tabs.id))]);
  designer.announce(`${text} added`);
}

export function turnPage(designer: Designer, by: 1 | -1): void {
  const pages = pagesOf(tabsInUse(designer)!).filter(({ node }) => node.props.visible);
  const next = pages.at((pages.findIndex(({ shown }) => shown) + by) % pages.length);
  if (next) designer.select([next.id]);
}

/** The page that the selected one would change places with. */
export function neighbourPage(designer: Designer, by: 1 | -1): Item | undefined {
  const page = selectedPage(designer);
  const pages = page ? pagesOf(page.parent!) : [];
  return pages[pages.indexOf(page!) + by];
}

/** Puts a page where another is. */
export function movePage(designer: Designer, page: Item, other: Item): void {
  const pages = pagesOf(page.parent!);
  const side = pages.indexOf(other) > pages.indexOf(page) ? 'front' : 'back';
  designer.change((draft) => {
    const text = draft.widget(page.id);
    moveBeside(draft, [text], draft.widget(other.id), side);
    return [text];
  });
  designer.announce(`${titleOfPage(page)} is page ${pages.indexOf(other) + 1} of ${pages.length}`);
}

/** Drags a header along its row. */
export function reordering(designer: Designer, overlay: Marked, page: Item): Gesture {
  const headers = headersOf(designer, page.parent!);
  const own = headers.findIndex((header) => header.page === page);
  let place = own;
  return {
    move(pointer) {
      const { x } = designer.studio.stage.toForm(pointer);
      place = headers.filter(({ box }, index) => index !== own && centreOf(box).x < x).length;
      const { box } = headers[place]!;
      const at = place > own ? endOf(box, 'x') : box.left;
      overlay.marks = {
        originals: [headers[own]!.box],
        ...(place !== own && { target: { ...box, left: at, width: 0 } }),
      };
    },
    clear: () => (overlay.marks = undefined),
    commit: () => place !== own && movePage(designer, page, headers[place]!.page),
  };
}

/** Moves widgets to another page. They keep their place where that is free, and otherwise go where there is room. */
export function moveToPage(designer: Designer, items: readonly Item[], page: Item): void {
  const frame = union(items.map(({ box }) => box));
  const { bounds, reflow } = roomIn(designer.scene, page, frame, relativeTo(page, frame));
  const by = { x: page.box.left + bounds.left - frame.left, y: page.box.top + bounds.top - frame.top };
  designer.change((draft) => {
    const widgets = items.map(({ id }) => draft.widget(id));
    moveInto(draft, widgets, draft.widget(page.id));
    items.forEach(({ box }, index) => setBounds(draft, widgets[index]!, relativeTo(page, moved(box, by))));
    designer.reflow(draft, reflow);
    return widgets;
  });
  designer.announce(`${designer.summary()} moved to ${titleOfPage(page)}`);
}
