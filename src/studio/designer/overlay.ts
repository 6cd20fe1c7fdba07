import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { styleMap } from 'lit/directives/style-map.js';
import { Plus } from 'lucide';
import { encloses, union } from '../../format/bounds.ts';
import { getPath } from '../../format/json/json.ts';
import type { Bounds } from '../../format/model.ts';
import { isTabs } from '../../format/widgets/tabs.ts';
import { icon } from '../ui/index.ts';
import { gapsOf } from './arrangement.ts';
import { arrangeable } from './arranging.ts';
import { inkOn } from './colours.ts';
import { DesignerElement, type DesignerEvent } from './designer.ts';
import type { Marks } from './drag.ts';
import { centreOf, endOf } from './geometry.ts';
import { overlayStyles } from './overlay-styles.ts';
import { headersOf } from './pages.ts';
import { isPageItem } from './scene.ts';
import type { Guide } from './snapping.ts';

const HANDLES = ['n', 'e', 's', 'w', 'nw', 'ne', 'se', 'sw'];
const FORM_HANDLES = ['e', 's', 'se'];
/** Below this many screen pixels, handles stand outside the box so that it can still be dragged. */
const SMALL = 24;
/** Dots closer than this on screen are a haze, so only some of them are drawn. */
const LEAST_GRID_PITCH = 8;
const MOST_GRIPS = 200;

function sizeText({ width, height }: Bounds): string {
  return `${Math.round(width * 10) / 10} × ${Math.round(height * 10) / 10}`;
}

/** Draws the selection, its handles, the grid and the guides over the form. It keeps the pointer from the widgets. */
@customElement('savoy-design-overlay')
export class Overlay extends DesignerElement {
  static override styles = overlayStyles;

  @property({ attribute: false }) marks: Marks | undefined;
  /** The id of the widget under the pointer, here or in the outline. */
  @property({ attribute: false }) hovered: string | undefined;

  /** Scrolls the stage until the selection shows. */
  async showSelection(): Promise<void> {
    await this.updateComplete;
    this.renderRoot.querySelector('.frame')?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }

  protected override heard(event: DesignerEvent): void {
    this.requestUpdate();
    // The headers of tabs are measured, which can only be done once they are drawn.
    if (event !== 'layout') requestAnimationFrame(() => this.requestUpdate());
  }

  #place({ left, top, width, height }: Bounds): string {
    const { scale } = this.designer.studio.stage;
    const [x, y] = [Math.round(left * scale), Math.round(top * scale)];
    const [right, bottom] = [Math.round((left + width) * scale), Math.round((top + height) * scale)];
    return `translate:${x}px ${y}px;width:${right - x}px;height:${bottom - y}px`;
  }

  #box(kind: string, box: Bounds | undefined, content?: unknown): TemplateResult | undefined {
    return box && html`<div class="box ${kind}" .style=${this.#place(box)}>${content}</div>`;
  }

  #guide({ kind, axis, at, from, to }: Guide): TemplateResult | undefined {
    const length = to - from;
    const box =
      axis === 'x'
        ? { left: from, top: at, width: length, height: 0 }
        : { left: at, top: from, width: 0, height: length };
    return this.#box(`guide ${kind}`, box, kind === 'gap' ? html`<span>${Math.round(length)}</span>` : nothing);
  }

  #grid(): TemplateResult | undefined {
    const { grid, gridSize } = this.designer.preferences;
    const step = Math.max(1, gridSize) * this.designer.studio.stage.scale;
    const pitch = step * Math.ceil(LEAST_GRID_PITCH / step);
    return grid
      ? html`<div class="grid" style=${styleMap({ backgroundSize: `${pitch}px ${pitch}px` })}></div>`
      : undefined;
  }

  #invitation(): TemplateResult | undefined {
    const { scene, instrument } = this.designer;
    if (!scene.form || scene.items.length > 0 || this.marks || instrument.customInterface !== undefined)
      return undefined;
    const color = inkOn(getPath(scene.form.props, ['style', 'backgroundColor']));
    return html`<p class="blank" style=${styleMap({ color })}>
      Drag a widget here from the palette, or click one there.
    </p>`;
  }

  /** Grips in the gaps of a row, a column or a grid. */
  #gaps(): unknown {
    const subject = this.marks ? undefined : arrangeable(this.designer);
    if (!subject?.now.exact || subject.items.length > MOST_GRIPS) return nothing;
    return gapsOf(subject.boxes, subject.now).map(({ axis, box }, index) => {
      const { x, y } = centreOf(box);
      return this.#box(`grip ${axis}`, { left: x, top: y, width: 0, height: 0 }, html`<i data-gap=${index}></i>`);
    });
  }

  /** A button after the last header of each row of tabs, where there is room for one. */
  #pageAdders(): unknown {
    const { designer, marks } = this;
    const all = marks ? [] : designer.scene.items.filter(({ shown, node }) => shown && isTabs(node.props));
    return all.map((tabs) => {
      const size = Number(tabs.node.props.barHeight);
      const last = headersOf(designer, tabs).at(-1)?.box;
      const box = { left: last ? endOf(last, 'x') : tabs.box.left, top: tabs.box.top, width: size, height: size };
      const isFree = size > 0 && encloses(tabs.box, box) && designer.scene.at(centreOf(box))[0] === tabs;
      return isFree
        ? this.#box('adder', box, html`<i data-tabs=${tabs.id} title="Add a page">${icon(Plus, 14)}</i>`)
        : nothing;
    });
  }

  #frame(boxes: readonly Bounds[], editable: boolean): TemplateResult | undefined {
    if (boxes.length === 0 || this.marks?.marquee || this.marks?.newcomer) return undefined;
    const frame = union(boxes);
    const small = Math.min(frame.width, frame.height) * this.designer.studio.stage.scale < SMALL;
    const handles = editable ? HANDLES.map((name) => html`<i data-handle=${name}></i>`) : nothing;
    const readout = html`<span class="readout">${this.marks?.readout ?? sizeText(frame)}</span>`;
    return this.#box(small ? 'frame small' : 'frame', frame, [handles, readout]);
  }

  protected override render(): unknown {
    const { designer, marks } = this;
    const { scene, selected, outermost } = designer;
    const editable = designer.obstacle === undefined;
    const replaced = designer.instrument.customInterface !== undefined;
    const strays = scene.items.filter(({ shown, box }) => shown && (replaced || !encloses(scene.formBox, box)));
    const parents = new Set(outermost.flatMap(({ parent }) => (parent && !isPageItem(parent) ? parent : [])));
    const instances = new Set(
      selected.flatMap((item) => (item.node.instance ? item : (scene.item(item.node.memberOf) ?? []))),
    );
    const kinds = new Set([...instances].map(({ node }) => node.instance!.component));
    const kin = scene.items.filter(({ shown, node }) => shown && node.instance && kinds.has(node.instance.component));
    const hovered = marks ? undefined : scene.item(this.hovered);
    const formParts = [
      editable ? FORM_HANDLES.map((name) => html`<i data-handle=${name} data-form></i>`) : nothing,
      marks?.form ? html`<span class="readout">${sizeText(scene.formBox)}</span>` : nothing,
    ];
    return html`${this.#grid()} ${this.#invitation()} ${this.#box('form', scene.formBox, formParts)}
    ${strays.map(({ box }) => this.#box('stray', box))} ${[...parents].map(({ box }) => this.#box('parent', box))}
    ${kin.map(({ box }) => this.#box('instance', box))}
    ${this.#box('hover', hovered?.box, html`<span class="name">${hovered?.id}</span>`)}
    ${this.#box('target', marks?.target)} ${marks?.originals?.map((box) => this.#box('original', box))}
    ${selected.map(({ box, shown }) => this.#box(shown ? 'selected' : 'selected hidden', box))}
    ${this.#frame(
      outermost.map(({ box }) => box),
      editable,
    )}
    ${editable ? [this.#gaps(), this.#pageAdders()] : nothing}
    ${this.#box('newcomer', marks?.newcomer?.box, marks?.newcomer && icon(marks.newcomer.icon, 20))}
    ${marks?.guides?.map((guide) => this.#guide(guide))} ${this.#box('marquee', marks?.marquee)}`;
  }
}
