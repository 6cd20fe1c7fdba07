import { css, html, type TemplateResult } from 'lit';
import type { ValuesOf } from '../../src/format/interface/fields.ts';
import type { Bounds } from '../../src/format/model.ts';
import type { svg } from '../../src/format/widgets/parts.ts';

type Svg = ValuesOf<ReturnType<typeof svg>['fields']>;

export const svgPictureStyles = css`
  .svg {
    position: absolute;
    pointer-events: none;
  }
`;

/**
 * An address for markup, so that it is drawn as an image and can run or fetch nothing. It is read as HTML, as Cabbage
 * reads it, which forgives a missing namespace or an unclosed tag.
 */
function addressOf(markup: string, width: number, height: number, colour: string): string {
  const whole = /<svg[\s>]/i.test(markup) ? markup : `<svg>${markup}</svg>`;
  const root = new DOMParser().parseFromString(whole, 'text/html').querySelector('svg');
  if (!root) return 'data:,';
  if (!root.hasAttribute('viewBox')) {
    const side = (name: string, whole: number): number => Number(root.getAttribute(name)?.replace('px', '')) || whole;
    root.setAttribute('viewBox', `0 0 ${side('width', width)} ${side('height', height)}`);
  }
  root.setAttribute('width', String(width));
  root.setAttribute('height', String(height));
  if (!root.hasAttribute('color')) root.setAttribute('color', colour);
  return `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(root).toWellFormed())}`;
}

/** Draws a widget's `svg`, and reads its markup again only when the picture would differ. */
export class SvgPicture {
  #key = '';
  #address = '';

  /** `colour` is what the markup's `currentColor` means. */
  render({ markup, padding }: Svg, bounds: Bounds, colour: string): TemplateResult | undefined {
    if (markup.trim() === '') return undefined;
    const width = Math.max(1, bounds.width - padding.left - padding.right);
    const height = Math.max(1, bounds.height - padding.top - padding.bottom);
    const key = `${width} ${height} ${colour} ${markup}`;
    if (key !== this.#key) [this.#key, this.#address] = [key, addressOf(markup, width, height, colour)];
    const place = `left:${padding.left}px;top:${padding.top}px;width:${width}px;height:${height}px`;
    return html`<img class="svg" alt="" src=${this.#address} style=${place} />`;
  }
}
