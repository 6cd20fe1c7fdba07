import { encloses, grown, overlaps } from '../../format/bounds.ts';
import type { Bounds, ChannelValue, Widget, WidgetNode } from '../../format/model.ts';
import { valueChannel } from '../../format/widgets/parts.ts';
import { isPage, isTabs, pagesByTabs, shownPage } from '../../format/widgets/tabs.ts';
import { holds, type Position } from './geometry.ts';

export interface Item {
  id: string;
  /** As it is written. */
  node: WidgetNode;
  parent: Item | undefined;
  /** From the back to the front. */
  children: Item[];
  /** Where it is now, from the form's corner. Csound may have moved it from where it is written. */
  box: Bounds;
  /** False when it, or a widget that holds it, is hidden now, or is a page that is not on show. */
  shown: boolean;
  zIndex: number;
  /** Its place among all the widgets, as they are written. */
  index: number;
}

/** A line one pixel thick can still be picked. */
const LEAST_TARGET = 6;

/** Where the written widgets are on the form, and what lies over what. */
export class Scene {
  readonly form: WidgetNode | undefined;
  readonly formBox: Bounds;
  readonly roots: Item[] = [];
  /** From the back to the front, each parent before its children. */
  readonly items: Item[] = [];
  readonly #byId = new Map<string, Item>();

  /** `live` gives a widget's properties after whatever Csound has done to them. */
  constructor(
    nodes: readonly WidgetNode[],
    live: (id: string) => Widget | undefined = () => undefined,
    valueOf: (channel: string) => ChannelValue | undefined = () => undefined,
  ) {
    this.form = nodes[0];
    const form = this.form && (live(this.form.props.id) ?? this.form.props);
    this.formBox = { left: 0, top: 0, width: 0, height: 0, ...(form?.size as object | undefined) };
    const pages = pagesByTabs(
      nodes
        .filter(({ props }) => isTabs(props) || isPage(props))
        .map((node) => ({ ...node, props: live(node.props.id) ?? node.props })),
    );
    const isTurnedTo = (id: string, { node: { props } }: Item): boolean => {
      const own = pages.get(props.id);
      return !own || own[shownPage(own, valueOf(valueChannel(props)?.id ?? ''))]?.id === id;
    };
    for (const [index, node] of nodes.entries()) {
      if (index === 0) continue;
      const { id } = node.props;
      const { bounds, visible, zIndex } = live(id) ?? node.props;
      const parent = node.parent === undefined ? undefined : this.#byId.get(node.parent);
      const corner = parent?.box ?? this.formBox;
      const box = { ...bounds, left: corner.left + bounds.left, top: corner.top + bounds.top };
      const shown = visible && (!parent || (parent.shown && (!isPage(node.props) || isTurnedTo(id, parent))));
      const item: Item = { id, node, parent, children: [], box, shown, zIndex, index };
      this.#byId.set(id, item);
      (parent?.children ?? this.roots).push(item);
    }
    const paint = (siblings: Item[]): void => {
      for (const item of siblings.sort((a, b) => Math.round(a.zIndex) - Math.round(b.zIndex))) {
        this.items.push(item);
        paint(item.children);
      }
    };
    paint(this.roots);
  }

  item(id: string | undefined): Item | undefined {
    return id === undefined ? undefined : this.#byId.get(id);
  }

  /** The visible widgets under a point, the front one first. */
  at(point: Position): Item[] {
    const target = ({ box }: Item): Bounds =>
      grown(box, Math.max(0, LEAST_TARGET - Math.min(box.width, box.height)) / 2);
    return this.items.filter((item) => item.shown && holds(target(item), point)).reverse();
  }

  /** What a marquee takes: whatever it touches, except that a container or a backdrop has to be inside it. */
  within(marquee: Bounds, start: Position, siblings = this.roots): Item[] {
    return siblings.flatMap((item) => {
      if (!item.shown) return [];
      if (encloses(marquee, item.box) && !isPageItem(item)) return item;
      if (item.children.length > 0 || isPageItem(item)) return this.within(marquee, start, item.children);
      return overlaps(marquee, item.box) && !holds(item.box, start) ? item : [];
    });
  }

  /** The container that takes widgets dropped at a point. */
  containerAt(point: Position): Item | undefined {
    return this.at(point).find(takesDrops);
  }
}

export function isPageItem({ node, parent }: Item): boolean {
  return isPage(node.props) && parent !== undefined && isTabs(parent.node.props);
}

/** In the order of their headers. */
export function pagesOf(tabs: Item): Item[] {
  return tabs.children.filter(isPageItem).sort((a, b) => a.index - b.index);
}

export function titleOfPage({ node: { props } }: Item): string {
  return isPage(props) ? props.label.text : props.id;
}

/** A picture with no children is only a backdrop, and tabs leave it to their pages. */
export function takesDrops(item: Item): boolean {
  const { props } = item.node;
  return props.type === 'groupBox' || isPageItem(item) || (item.children.length > 0 && !isTabs(props));
}

/** Whether a widget is one of some, or inside one of them. */
export function isAmong(item: Item | undefined, ids: ReadonlySet<string>): boolean {
  return item !== undefined && (ids.has(item.id) || isAmong(item.parent, ids));
}

/** A box on the form as the `bounds` of a widget under a parent. */
export function relativeTo(parent: Item | undefined, box: Bounds): Bounds {
  return { ...box, left: box.left - (parent?.box.left ?? 0), top: box.top - (parent?.box.top ?? 0) };
}
