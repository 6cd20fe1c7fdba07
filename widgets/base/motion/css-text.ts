/** Draws new words where an element has its own, and as its computed style says. */

import type { Bounds } from '../../../src/format/model.ts';
import { shadowsOf, type Shadow } from './css-box.ts';
import { clipped, Untraceable, type Context, type Pen, type Stroke } from './pen.ts';

const ELLIPSIS = '…';
const MAX_REMEMBERED = 64;
const SHARES = { left: 0, center: 0.5, right: 1 };

function alignmentOf({ display, justifyContent, textAlign }: CSSStyleDeclaration): keyof typeof SHARES {
  const written = display === 'flex' ? justifyContent : textAlign;
  return written === 'center' ? written : /right|end/.test(written) ? 'right' : 'left';
}

/** Whether the context gives every digit one width. */
function hasTabularDigits(context: Context): boolean {
  return context.measureText('111').width === context.measureText('000').width;
}

export class CssText {
  readonly #font: string;
  readonly #rendering: CanvasTextRendering;
  readonly #colour: string;
  readonly #spacing: string;
  readonly #shadows: Shadow[];
  readonly #capitals: boolean;
  readonly #tabular: boolean;
  readonly #align: keyof typeof SHARES;
  readonly #upright: boolean;
  readonly #squeeze: number;
  /** The height of a line, as a share of the font's size. */
  readonly #leading: number;
  readonly #content: Bounds;
  readonly #middle: { x: number; y: number };
  /** What becomes of words that are too long. */
  readonly #overflow: 'visible' | 'clip' | 'ellipsis';
  readonly #metrics = new Map<string, { drop: number; line: number; digit: number }>();
  /** The width of lines that were drawn, with zeros for their digits. */
  readonly #widths = new Map<string, number>();

  /** `box` is the element's, and `words` the place of the text that it holds now. */
  constructor(style: CSSStyleDeclaration, box: Bounds, words: Bounds) {
    const { fontSize, letterSpacing } = style;
    this.#spacing = letterSpacing === 'normal' ? '' : letterSpacing;
    const isSpaceable = 'letterSpacing' in CanvasRenderingContext2D.prototype;
    if (style.textDecorationLine !== 'none' || (this.#spacing && !isSpaceable)) throw new Untraceable();
    this.#font = `${style.fontStyle} ${style.fontWeight} ${fontSize} ${style.fontFamily}`;
    this.#rendering = style.textRendering === 'auto' ? 'auto' : 'geometricPrecision';
    this.#colour = style.color;
    this.#shadows = shadowsOf(style.textShadow).reverse();
    this.#capitals = style.textTransform === 'uppercase';
    this.#tabular = style.fontVariantNumeric === 'tabular-nums';
    this.#upright = style.writingMode === 'horizontal-tb';
    this.#align = this.#upright ? alignmentOf(style) : 'center';
    this.#squeeze = parseFloat(style.scale) || 1;
    this.#leading = parseFloat(style.lineHeight) / parseFloat(fontSize) || 1.2;
    this.#overflow = style.overflowX === 'visible' ? 'visible' : style.textOverflow === 'clip' ? 'clip' : 'ellipsis';
    const [before, after] = [style.paddingLeft, style.paddingRight].map((side) => parseFloat(side) * this.#squeeze);
    this.#content = { ...box, left: box.left + before!, width: box.width - before! - after! };
    this.#middle = { x: words.left + words.width / 2, y: words.top + words.height / 2 };
  }

  /** `font` takes the place of the element's own. */
  stroke(text: string, font = this.#font): Stroke {
    const lines = (this.#capitals ? text.toUpperCase() : text).split('\n');
    return (pen) => {
      const { context } = pen;
      context.font = font;
      context.textRendering = this.#rendering;
      if (this.#spacing) context.letterSpacing = this.#spacing;
      context.fillStyle = this.#colour;
      const { drop, line } = this.#metricsOf(context, font);
      lines.forEach((words, index) => this.#drawLine(pen, words, font, drop + line * (index - (lines.length - 1) / 2)));
      if (this.#spacing) context.letterSpacing = '0px';
    };
  }

  #metricsOf(context: Context, font: string): { drop: number; line: number; digit: number } {
    let metrics = this.#metrics.get(font);
    if (metrics) return metrics;
    const { fontBoundingBoxAscent: ascent, fontBoundingBoxDescent: descent, width } = context.measureText('0');
    const line = this.#leading * Number(/([\d.]+)px/.exec(font)![1]);
    // A browser that has no tabular digits on a canvas is given their places one by one.
    metrics = { drop: (ascent - descent) / 2, line, digit: this.#tabular && !hasTabularDigits(context) ? width : 0 };
    this.#metrics.set(font, metrics);
    return metrics;
  }

  #widthOf(context: Context, words: string, font: string): number {
    const pattern = this.#tabular ? words.replace(/\d/g, '0') : words;
    const key = font === this.#font ? pattern : `${font}\n${pattern}`;
    let width = this.#widths.get(key);
    if (width !== undefined) return width;
    if (this.#widths.size === MAX_REMEMBERED) this.#widths.clear();
    this.#widths.set(key, (width = context.measureText(pattern).width));
    return width;
  }

  #drawLine(pen: Pen, words: string, font: string, drop: number): void {
    const content = this.#content;
    const room = content.width / this.#squeeze;
    const width = this.#widthOf(pen.context, words, font);
    // Layout rounds a width to a 64th of a pixel.
    if (this.#overflow === 'visible' || width <= room + 1 / 32) {
      return this.#write(pen, words, font, (room - width) * SHARES[this.#align], drop);
    }
    let shown = words;
    for (let kept = words.length - 1; this.#overflow === 'ellipsis' && kept > 0; kept--) {
      shown = words.slice(0, kept) + ELLIPSIS;
      if (this.#widthOf(pen.context, shown, font) <= room) break;
    }
    const column = { ...content, top: content.top - content.height, height: 3 * content.height };
    clipped(() => this.#write(pen, shown, font, 0, drop), column)(pen);
  }

  #write(pen: Pen, words: string, font: string, indent: number, drop: number): void {
    const { x, y } = this.#middle;
    const context = this.#upright
      ? pen.at(this.#content.left, y + drop)
      : pen.at(x + drop, y + this.#content.width / 2);
    if (!this.#upright) context.rotate(-Math.PI / 2);
    if (this.#squeeze !== 1) context.scale(this.#squeeze, 1);
    const { digit } = this.#metricsOf(context, font);
    const write = (): void => {
      if (digit === 0) return context.fillText(words, indent, 0);
      let at = indent;
      for (const [piece] of words.matchAll(/\d|\D+/g)) {
        const { width } = context.measureText(piece);
        const room = /\d/.test(piece) ? digit : width;
        context.fillText(piece, at + (room - width) / 2, 0);
        at += room;
      }
    };
    if (this.#shadows.length === 0) return write();
    for (const { colour, blur } of this.#shadows) {
      context.shadowColor = colour;
      context.shadowBlur = blur * pen.ratio;
      write();
    }
    context.shadowColor = '#0000';
  }
}
