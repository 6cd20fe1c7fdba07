import { css, html, type LitElement, type TemplateResult } from 'lit';
import type { PropsOf } from '../../src/format/schema.ts';
import type { rotarySlider } from '../../src/format/widgets/sliders.ts';
import type { WidgetHost } from './host.ts';

type Strip = PropsOf<typeof rotarySlider>['filmStrip'];

export const filmStripStyles = css`
  .strip {
    position: absolute;
    inset: var(--strip-inset);
    background-repeat: no-repeat;
    pointer-events: none;
  }
`;

/** Draws the frame of a slider's `filmStrip` that matches its position. */
export class FilmStrip {
  readonly #widget: LitElement & { host: WidgetHost };
  #url: string | undefined;
  /** Undefined until the picture has loaded. */
  #across: boolean | undefined;

  constructor(widget: LitElement & { host: WidgetHost }) {
    this.#widget = widget;
  }

  /** Undefined when there is no picture to draw, so that the slider can draw itself. */
  render({ file, frames }: Strip, position: number): TemplateResult | undefined {
    const url = file === '' ? undefined : this.#widget.host.fileUrl(file);
    if (url !== this.#url) this.#load(url);
    if (url === undefined || this.#across === undefined) return undefined;
    const count = Math.max(1, Math.round(frames.count));
    const frame = Math.round(position * (count - 1));
    const [length, offset] = [`${count * 100}%`, `${(100 * frame) / Math.max(1, count - 1)}%`];
    const layout = this.#across ? `${offset} 0/${length} 100%` : `0 ${offset}/100% ${length}`;
    return html`<div class="strip" data-frame=${frame} style="background:var(--strip) ${layout}"></div>`;
  }

  #load(url: string | undefined): void {
    this.#url = url;
    this.#across = undefined;
    if (url === undefined) return;
    const picture = new Image();
    picture.onload = () => {
      if (url !== this.#url) return;
      this.#across = picture.naturalWidth > picture.naturalHeight;
      this.#widget.style.setProperty('--strip', `url("${CSS.escape(url)}")`);
      this.#widget.requestUpdate();
    };
    picture.src = url;
  }
}
