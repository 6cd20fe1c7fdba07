import { ownTag } from '../../widgets/base/tags.ts';
import { CabbageWidget, rotationOf, tagOf, type WidgetHost } from '../../widgets/index.ts';
import { SavoyTabs } from '../../widgets/tabs/tabs.ts';
import type { HostMessage } from '../bridge/messages.ts';
import type { PropsOf } from '../format/interface/schema.ts';
import type { Widget, WidgetNode } from '../format/model.ts';
import { isBuiltIn } from '../format/widgets/index.ts';
import type { form } from '../format/widgets/panels.ts';
import { isPage, isTabs } from '../format/widgets/tabs.ts';
import type { InstrumentState } from '../state/instrument-state.ts';
import { isPopup, Popup } from './legacy/popup.ts';
import { Cover, type Shown } from './motion/cover.ts';
import { fill, fillSheets, stackSheets } from './sheets.ts';

const CUSTOM_WIDGET_TAG = ownTag('savoy-custom-widget');

interface Placed {
  node: WidgetNode;
  element: HTMLElement;
  /**
   * Holds its children. It is the element's sibling rather than its content, so that a child's clicks do not reach the
   * parent and no control is nested in another's role.
   */
  holder?: HTMLElement;
  /** Holds both, when it is a Cabbage 2 plant: that fades as one picture, so that its children still hide it. */
  plant?: HTMLElement;
  /** The window that holds both, when it is a popup plant. */
  popup?: Popup;
  children: Placed[];
  /** Whether it is a page that its tabs are not showing. */
  turnedAway?: boolean;
}

/** Lays out one element for each widget and routes the bridge's messages to them. Plain DOM keeps 1,000 widgets quick. */
export class Stage {
  readonly #root: HTMLElement;
  readonly #store: InstrumentState;
  readonly #host: WidgetHost;
  #placed = new Map<string, Placed>();
  #top: Placed[] = [];
  /** The few widgets that want console lines, MIDI and signals, which are addressed to nobody. */
  #listeners: Placed[] = [];
  #cover: Cover<HTMLElement> | undefined;

  constructor(root: HTMLElement, store: InstrumentState, host: WidgetHost) {
    this.#root = root;
    this.#store = store;
    this.#host = host;
  }

  element(id: string): HTMLElement | undefined {
    return this.#placed.get(id)?.element;
  }

  /** What lies over what, as the widgets now stand. */
  get cover(): Cover<HTMLElement> {
    return (this.#cover ??= new Cover(shownAmong(this.#top)));
  }

  /** Matches the store's widgets. Elements are kept where they can be, so focus and drags survive an edit or a re-run. */
  rebuild(): void {
    const before = this.#placed;
    this.#top = [];
    this.#cover = undefined;
    this.#placed = new Map();
    for (const node of this.#store.widgets.nodes) {
      const old = before.get(node.props.id);
      const kept = old?.node.props.type === node.props.type ? old : undefined;
      const element = kept?.element ?? createElement(node.props);
      const placed: Placed = { node, element, holder: kept?.holder, children: [] };
      if (node.props.clipChildren) placed.plant = kept?.plant ?? document.createElement('div');
      if (isPopup(node.props)) placed.popup = kept?.popup ?? this.#createPopup(node.props.id);
      this.#placed.set(node.props.id, placed);
      (this.#parentOf(placed)?.children ?? this.#top).push(placed);
      if (element instanceof CabbageWidget) element.load(node.props, this.#host, (id) => this.#store.value(id));
    }
    this.#listeners = [...this.#placed.values()].filter(({ element }) => hasOwnCallback(element));
    arrange(this.#root, this.#top);
    for (const placed of this.#placed.values()) this.#place(placed);
    for (const placed of this.#placed.values()) this.#listPages(placed);
  }

  /** Redraws every widget, after the scale or a file has changed. */
  refresh(): void {
    for (const { element, popup, node } of this.#placed.values()) {
      if (element instanceof CabbageWidget) element.refresh();
      popup?.show(node.props, this.#host.scale);
    }
  }

  deliver(message: HostMessage): void {
    const channel = 'channel' in message ? message.channel : 'value' in message ? message.id : undefined;
    if (channel !== undefined) {
      for (const { widget } of this.#store.widgets.boundTo(channel)) {
        const placed = this.#placed.get(widget.id);
        tell(placed, message);
        if (placed && isTabs(widget)) this.#turnPages(placed);
      }
    } else if ('id' in message) {
      const placed = this.#placed.get(message.id);
      if (placed && message.command === 'propsUpdate') {
        const isRetitled = Object.keys(message.patch).join() === 'label';
        if (!isRetitled) this.#place(placed, message.patch.active !== undefined);
        if (message.patch.zIndex !== undefined) this.#restack(this.#parentOf(placed));
        if (isPage(placed.node.props)) this.#listPages(this.#parentOf(placed));
      }
      tell(placed, message);
    } else for (const placed of this.#listeners) tell(placed, message);
  }

  #createPopup(id: string): Popup {
    const popup = new Popup();
    popup.addEventListener('close', () => this.#store.patch(id, { visible: false }));
    return popup;
  }

  #parentOf({ node }: Placed): Placed | undefined {
    return node.parent === undefined ? undefined : this.#placed.get(node.parent);
  }

  #restack(parent: Placed | undefined): void {
    stackSheets(parent?.holder ?? this.#root, (parent?.children ?? this.#top).map(zIndexOf));
  }

  #listPages(placed: Placed | undefined): void {
    if (!(placed?.element instanceof SavoyTabs)) return;
    placed.element.pages = placed.children.map(({ node }) => node.props).filter(isPage);
    placed.element.refresh();
    this.#turnPages(placed);
  }

  #turnPages({ element, children }: Placed): void {
    const { pages, shown } = element as SavoyTabs;
    for (const page of children) {
      const { props } = page.node;
      if (!isPage(props)) continue;
      page.turnedAway = props !== pages[shown];
      if (page.holder) Object.assign(page.holder, { role: 'tabpanel', ariaLabel: props.label.text });
      this.#place(page);
    }
  }

  #isEnabled(placed: Placed | undefined): boolean {
    return !placed || (placed.node.props.active && this.#isEnabled(this.#parentOf(placed)));
  }

  #place(placed: Placed, withChildren = false): void {
    const { element, holder, plant, popup, node } = placed;
    const { type, bounds, visible, style, popupText, mouseInteraction, clipChildren } = node.props;
    const enabled = this.#isEnabled(placed);
    this.#cover = undefined;
    if (element instanceof CabbageWidget && element.enabled !== enabled) {
      element.enabled = enabled;
      element.requestUpdate();
    }
    const zIndex = String(zIndexOf(placed));
    if (type === 'form') {
      const { width, height } = (node.props as Widget & PropsOf<typeof form>).size;
      return void Object.assign(element.style, { width: `${width}px`, height: `${height}px`, zIndex });
    }
    const tooltip = typeof popupText === 'string' ? popupText : '';
    if (element.title !== tooltip) element.title = tooltip;
    const { radians, x, y } = rotationOf(node.props);
    const opacity = style.opacity < 1 ? String(style.opacity) : '';
    if (plant) Object.assign(plant.style, { position: 'absolute', left: 0, top: 0, zIndex, opacity });
    const shared = {
      rotate: radians === 0 ? '' : `${radians}rad`,
      transformOrigin: radians === 0 ? '' : `${x}px ${y}px`,
      left: `${popup ? 0 : bounds.left}px`,
      top: `${popup ? 0 : bounds.top}px`,
      zIndex,
      display: visible && !placed.turnedAway ? '' : 'none',
      opacity: plant ? '' : opacity,
    };
    Object.assign(element.style, shared, {
      width: `${Math.max(0, bounds.width)}px`,
      height: `${Math.max(0, bounds.height)}px`,
      pointerEvents: enabled && mouseInteraction !== false && !isPage(node.props) ? '' : 'none',
    });
    // The holder has no size, so that it takes no clicks.
    const { width, height } = bounds;
    const clipPath = clipChildren ? `polygon(0 0, ${width}px 0, ${width}px ${height}px, 0 ${height}px)` : '';
    if (holder) Object.assign(holder.style, shared, { clipPath });
    popup?.show(node.props, this.#host.scale);
    if (withChildren) for (const child of placed.children) this.#place(child, true);
  }
}

function createElement({ type, id }: Widget): HTMLElement {
  const element = document.createElement(isBuiltIn(type) ? tagOf(type) : CUSTOM_WIDGET_TAG);
  element.dataset.widgetId = id;
  element.style.position = 'absolute';
  return element;
}

function hasOwnCallback(element: HTMLElement): boolean {
  return (
    element instanceof CabbageWidget && element.hostMessageCallback !== CabbageWidget.prototype.hostMessageCallback
  );
}

function tell(placed: Placed | undefined, message: HostMessage): void {
  if (placed?.element instanceof CabbageWidget) placed.element.hostMessageCallback(message);
}

/** The form lies under every widget, even those with a negative zIndex. */
function zIndexOf({ node: { props } }: Placed): number {
  return props.type === 'form' ? -(2 ** 31) : Math.round(props.zIndex);
}

/** A popup is in the browser's top layer, above the form and all that is on it. */
function shownAmong(siblings: readonly Placed[]): Shown<HTMLElement>[] {
  return siblings
    .filter(({ node: { props }, popup, turnedAway }) => props.type !== 'form' && props.visible && !popup && !turnedAway)
    .sort((a, b) => zIndexOf(a) - zIndexOf(b))
    .map(({ element, node, children }) => ({ item: element, props: node.props, children: shownAmong(children) }));
}

function arrange(container: HTMLElement, list: readonly Placed[]): void {
  const widgets = list.map((placed) => {
    let parts = [placed.element];
    if (placed.children.length > 0) {
      placed.holder ??= document.createElement('div');
      placed.holder.style.position = 'absolute';
      arrange(placed.holder, placed.children);
      parts.push(placed.holder);
    }
    if (placed.plant) {
      fill(placed.plant, parts);
      parts = [placed.plant];
    }
    if (placed.popup) fill(placed.popup, parts);
    return placed.popup ? [placed.popup] : parts;
  });
  fillSheets(container, widgets);
  stackSheets(container, list.map(zIndexOf));
}
