import { html, type TemplateResult } from 'lit';
import { CircleAlert } from 'lucide';
import { messageOf } from '../../format/diagnostic.ts';
import type { Panel } from '../api.ts';
import { emptyState } from '../../player/ui/icon.ts';
import type { Layout } from './layout.ts';
import { tabList } from './tabs.ts';

/** The studio's own panels may also put a count on their tab and buttons in their pane's header. */
export interface ShellPanel extends Panel {
  badge?(): TemplateResult | undefined;
  actions?(): TemplateResult;
}

type Place = Panel['place'];

export function byOrder(a: { order?: number }, b: { order?: number }): number {
  return (a.order ?? 50) - (b.order ?? 50);
}

/** The tabs of the side panes and the drawer. */
export class Panels {
  readonly #layout: Layout;
  readonly #changed: () => void;
  readonly #all: ShellPanel[] = [];
  readonly #chosen = new Map<Place, string>();
  readonly #contents = new Map<Panel, HTMLElement | TemplateResult | undefined>();
  #present: ShellPanel[] = [];

  constructor(layout: Layout, changed: () => void) {
    this.#layout = layout;
    this.#changed = changed;
  }

  add(panel: ShellPanel): void {
    this.#all.push(panel);
    this.#all.sort(byOrder);
    this.#changed();
  }

  show(id: string): void {
    const panel = this.#all.find((each) => each.id === id);
    if (!panel) return;
    this.#chosen.set(panel.place, id);
    this.#layout.setOpen(panel.place, true);
    if (panel.place === 'drawer') this.#layout.drawerRoom = panel.room;
    this.#changed();
  }

  /** Asks the panels' conditions again. Call it before rendering. */
  review(): void {
    const present = this.#all.filter((panel) => panel.when?.() ?? true);
    const arrived = present.filter((panel) => panel.when && panel.place !== 'drawer' && !this.#present.includes(panel));
    this.#present = present;
    for (const { id } of arrived.reverse()) this.show(id);
  }

  has(place: Place): boolean {
    return this.#present.some((panel) => panel.place === place);
  }

  render(place: Place, label: string, extra?: TemplateResult): TemplateResult {
    const panels = this.#present.filter((panel) => panel.place === place);
    const chosen = panels.find(({ id }) => id === this.#chosen.get(place)) ?? panels[0];
    const active = this.#layout.isOpen(place) ? chosen : undefined;
    const tabs = panels.map((panel) => ({
      id: panel.id,
      title: panel.title,
      hint: place === 'left' ? panel.title : undefined,
      icon: panel.icon,
      badge: panel.badge?.(),
    }));
    return html`<div class="pane-header">
        ${tabList(label, tabs, active?.id, (id) => this.show(id))} ${active?.actions?.()} ${extra}
      </div>
      ${active && html`<div class="pane-body" role="tabpanel" aria-label=${active.title}>${this.#content(active)}</div>`}`;
  }

  #content(panel: Panel): HTMLElement | TemplateResult | undefined {
    if (!this.#contents.has(panel)) {
      this.#contents.set(panel, undefined);
      void Promise.resolve()
        .then(() => panel.load())
        .catch((error: unknown) => emptyState(CircleAlert, `${panel.title} could not be loaded`, messageOf(error)))
        .then((content) => {
          this.#contents.set(panel, content);
          this.#changed();
        });
    }
    return this.#contents.get(panel);
  }
}
