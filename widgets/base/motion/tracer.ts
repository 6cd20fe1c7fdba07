/**
 * Reads a widget's moving parts from its shadow DOM, for the form's canvas to draw in their place. Colours, fonts and
 * places all come from the parts as the browser has them, so the two pictures agree in every theme and skin.
 */

import { css } from 'lit';
import { grown } from '../../../src/format/bounds.ts';
import type { Bounds } from '../../../src/format/model.ts';
import type { Point } from '../geometry.ts';
import type { Path } from '../path.ts';
import { channelsOf, CssBox } from './css-box.ts';
import { CssText } from './css-text.ts';
import { clipped, rasterise, together, Untraceable, type Sprite, type Sprites, type Stroke } from './pen.ts';

/** Gives the moving parts as the values now put them, or undefined when only a render can show those. */
export type Sketch = () => Stroke | undefined;

/** What the widgets on one canvas share. */
export interface Easel {
  /** The form's corner in the window, and how many of the window's pixels make one of its own. */
  readonly origin: Point;
  readonly scale: number;
  readonly sprites: Sprites;
  /** The pictures that have been asked for, by address. */
  readonly pictures: Map<string, HTMLImageElement>;
}

/** How far shadows and letters may reach beyond a widget, in the form's pixels. */
export const SPILL = 8;

/** A part that is on the canvas keeps its place, its role and its clicks, and only goes unpainted. */
export const tracedStyles = css`
  [data-traced~='box'],
  [data-traced~='box']::before,
  [data-traced~='box']::after {
    border-color: transparent !important;
    background: none !important;
    box-shadow: none !important;
    clip-path: none !important;
    mask: none !important;
    filter: none !important;
    transition: none !important;
  }
  [data-traced~='text'] {
    -webkit-text-fill-color: transparent;
    text-shadow: none !important;
  }
  [data-traced~='shape'] {
    visibility: hidden;
  }
`;

export class Tracer {
  readonly #root: ParentNode;
  readonly #easel: Easel;
  readonly #widget: Bounds;
  readonly #density = devicePixelRatio;
  readonly #traced = new Map<Element, Set<'box' | 'text' | 'shape'>>();
  readonly #attributes = new Map<Element, Map<string, string | null>>();

  /** `box` is the widget's place on the form. */
  constructor(root: ParentNode, easel: Easel, box: Bounds) {
    this.#root = root;
    this.#easel = easel;
    this.#widget = box;
  }

  get sprites(): Sprites {
    return this.#easel.sprites;
  }

  find(selector: string): Element | undefined {
    return this.#root.querySelector(selector) ?? undefined;
  }

  all(selector: string): Element[] {
    return [...this.#root.querySelectorAll(selector)];
  }

  /** Where a part is on the form. */
  boundsOf(part: Element | Range): Bounds {
    const { origin, scale } = this.#easel;
    const { left, top, width, height } = part.getBoundingClientRect();
    return {
      left: (left - origin.x) / scale,
      top: (top - origin.y) / scale,
      width: width / scale,
      height: height / scale,
    };
  }

  /** A box as the browser paints it, on whole pixels. */
  snapped({ left, top, width, height }: Bounds): Bounds {
    const x = this.#snap(left);
    const y = this.#snap(top);
    return { left: x, top: y, width: this.#snap(left + width) - x, height: this.#snap(top + height) - y };
  }

  picture(url: string): HTMLImageElement {
    const { pictures } = this.#easel;
    const picture = pictures.get(url) ?? Object.assign(new Image(), { src: url });
    pictures.set(url, picture);
    if (!picture.complete || picture.naturalWidth === 0) throw new Untraceable();
    return picture;
  }

  /** A short name for a picture, since an address may hold a whole file. */
  nameOf(url: string): number {
    const { pictures } = this.#easel;
    if (!pictures.has(url)) pictures.set(url, Object.assign(new Image(), { src: url }));
    return [...pictures.keys()].indexOf(url);
  }

  /** Leaves a part to the canvas. */
  take(element: Element, what: 'box' | 'text' | 'shape'): void {
    this.#traced.set(element, (this.#traced.get(element) ?? new Set()).add(what));
  }

  /** Draws a part's box at any place, by default its own. */
  box(element: Element, pseudo?: '::before'): (place?: Bounds) => Stroke {
    this.take(element, 'box');
    const look = this.#lookOf(element, pseudo);
    const own = this.boundsOf(element);
    const after = pseudo ? undefined : this.#after(element, look.borderWidth);
    let last: { width: number; height: number; sprite: Sprite } | undefined;
    return (place = own) => {
      const box = this.snapped(place);
      if (look.isPlain && !after) return (pen) => look.draw(pen, box);
      const { width, height } = box;
      if (last?.width !== width || last.height !== height) {
        const atOrigin = { left: 0, top: 0, width, height };
        const stroke: Stroke = (pen) => [look.draw(pen, atOrigin), after?.look.draw(pen, after.box)];
        const key = `${look.key} ${width} ${height} ${after?.look.key} ${JSON.stringify(after?.box)}`;
        last = { width, height, sprite: this.sprites.of(stroke, grown(atOrigin, look.margin), key) };
      }
      return last.sprite(box.left, box.top);
    };
  }

  /** Draws a part's box turned about its middle, by an angle in radians. */
  turning(element: Element): (angle: number) => Stroke {
    this.take(element, 'box');
    const look = this.#lookOf(element);
    const turned = this.boundsOf(element);
    const [x, y] = [turned.left + turned.width / 2, turned.top + turned.height / 2];
    const side = parseFloat(getComputedStyle(element).width);
    const box = { left: 0, top: 0, width: side, height: side };
    // Turning blurs a bitmap, unless it has more pixels than the screen.
    const ratio = 2 * this.sprites.ratio;
    const bitmap = rasterise((pen) => look.draw(pen, box), box, ratio, 0, 0);
    return (angle) => (pen) => {
      const context = pen.at(x, y);
      context.rotate(angle);
      context.drawImage(bitmap, -side / 2, -side / 2, bitmap.width / ratio, bitmap.height / ratio);
    };
  }

  /** Keeps a stroke inside a part's border, as its `overflow` does. */
  within(element: Element): (stroke: Stroke) => Stroke {
    const look = this.#lookOf(element);
    const box = this.snapped(this.boundsOf(element));
    return (stroke) => clipped(stroke, grown(box, -look.borderWidth), look.innerRadius(box));
  }

  /** Draws an `<img>` as it is. */
  image(element: HTMLImageElement): Stroke {
    this.take(element, 'shape');
    const picture = this.picture(element.src);
    const { left, top, width, height } = this.snapped(this.boundsOf(element));
    return (pen) => pen.at(left, top).drawImage(picture, 0, 0, width, height);
  }

  /** Draws any path with an SVG part's paint, by default its own. */
  shape(element: Element): (path?: Path) => Stroke {
    this.take(element, 'shape');
    const style = getComputedStyle(element);
    const { left, top } = this.snapped(this.boundsOf((element as SVGElement).ownerSVGElement!));
    const { fill, stroke, strokeLinecap } = style;
    const lineWidth = stroke === 'none' ? 0 : parseFloat(style.strokeWidth);
    const [fillAlpha, strokeAlpha] = [style.fillOpacity, style.strokeOpacity].map((own) => +own * +style.opacity);
    const gradient = fill.startsWith('url') ? this.#gradient(element as SVGGraphicsElement, fill) : undefined;
    const own = new Path2D(element.getAttribute('d') ?? '');
    if (element instanceof SVGCircleElement) own.arc(0, 0, Math.max(0, element.r.baseVal.value), 0, 2 * Math.PI);
    return (path) => (pen) => {
      const context = pen.at(left, top);
      context.beginPath();
      path?.(context);
      if (fill !== 'none') {
        context.globalAlpha = fillAlpha!;
        context.fillStyle = gradient?.(context) ?? fill;
        if (path) context.fill();
        else context.fill(own);
      }
      if (lineWidth > 0) {
        context.globalAlpha = strokeAlpha!;
        context.strokeStyle = stroke;
        context.lineWidth = lineWidth;
        context.lineCap = strokeLinecap as CanvasLineCap;
        if (path) context.stroke();
        else context.stroke(own);
      }
      context.globalAlpha = 1;
    };
  }

  /** Draws any words in a part's place, by default its own. */
  text(element: Element): (words?: string, font?: string) => Stroke {
    this.take(element, 'text');
    const own = element.textContent;
    const range = document.createRange();
    range.selectNodeContents(element);
    const words = this.boundsOf(range);
    const text =
      words.height > 0 &&
      new CssText(getComputedStyle(element), this.boundsOf(element), { ...words, top: this.#snap(words.top) });
    return (shown = own, font) => {
      if (text) return text.stroke(shown, font);
      // With no words of its own, there is no telling where others go.
      if (shown.trim() !== '') throw new Untraceable();
      return together([]);
    };
  }

  /** Makes one bitmap of strokes that never move. */
  still(...strokes: Stroke[]): Stroke {
    return this.sprites.of(together(strokes), grown(this.#widget, Math.min(SPILL, this.#widget.height / 2)))(0, 0);
  }

  /** Sets an attribute for screen readers, without a render. It must be one that no style depends on. */
  announce(element: Element, name: string, value: string | null): void {
    let before = this.#attributes.get(element);
    if (!before) this.#attributes.set(element, (before = new Map<string, string | null>()));
    if (!before.has(name)) before.set(name, element.getAttribute(name));
    if (value === null) element.removeAttribute(name);
    else element.setAttribute(name, value);
  }

  /** Stops the browser painting the parts that were traced. */
  hide(): void {
    for (const [element, what] of this.#traced) element.setAttribute('data-traced', [...what].join(' '));
  }

  /** Leaves the elements as the last render did, since the next one changes only what differs from that. */
  restore(): void {
    for (const element of this.#traced.keys()) element.removeAttribute('data-traced');
    for (const [element, before] of this.#attributes) {
      for (const [name, value] of before) this.announce(element, name, value);
    }
  }

  #snap(at: number): number {
    return Math.round(at * this.#density + 0.01) / this.#density;
  }

  #lookOf(element: Element, pseudo?: string): CssBox {
    return new CssBox(getComputedStyle(element, pseudo), (url) => this.picture(url));
  }

  /** A box's `::after`, placed from the box's corner. */
  #after(element: Element, border: number): { look: CssBox; box: Bounds } | undefined {
    const style = getComputedStyle(element, '::after');
    if (style.position !== 'absolute') return undefined;
    const [left = 0, top = 0, width = 0, height = 0] = [style.left, style.top, style.width, style.height].map(
      parseFloat,
    );
    return {
      look: this.#lookOf(element, '::after'),
      box: this.snapped({ left: left + border, top: top + border, width, height }),
    };
  }

  #gradient(shape: SVGGraphicsElement, fill: string): (context: CanvasFillStrokeStyles) => CanvasGradient {
    const source = this.find(/#[\w-]+/.exec(fill)![0]) as SVGLinearGradientElement;
    const { x, y, width, height } = shape.getBBox();
    const stops = [...source.querySelectorAll('stop')].map((stop) => {
      const { stopColor, stopOpacity } = getComputedStyle(stop);
      const [red, green, blue, alpha] = channelsOf(stopColor);
      return [stop.offset.baseVal, `rgb(${red},${green},${blue},${alpha! * Number(stopOpacity)})`] as const;
    });
    const [across, down] = [source.x2.baseVal.valueInSpecifiedUnits, source.y2.baseVal.valueInSpecifiedUnits];
    return (context) => {
      const gradient = context.createLinearGradient(x, y, x + across * width, y + down * height);
      for (const [at, colour] of stops) gradient.addColorStop(at, colour);
      return gradient;
    };
  }
}
