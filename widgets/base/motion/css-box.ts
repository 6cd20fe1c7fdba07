/** Draws an element's background, border and shadows from its computed style, so that a look is written only in CSS. */

import { grown } from '../../../src/format/bounds.ts';
import type { Bounds } from '../../../src/format/model.ts';
import { outline, Untraceable, type Context, type Pen, type Radius } from './pen.ts';

export interface Shadow {
  colour: string;
  x: number;
  y: number;
  blur: number;
  spread: number;
  inset: boolean;
}

/** One of the images of a background, drawn within the padding box. */
type Layer = (context: Context, area: Bounds) => void;

const CLEAR = 'rgba(0, 0, 0, 0)';
const COLOUR = /(?:rgba?\(|color\(srgb )[^)]*\)/;
/** A canvas blends towards a clear colour otherwise than CSS does, so it is given this many steps between two stops. */
const BLENDS = 4;
const DIRECTIONS: Record<string, [number, number, number, number] | undefined> = {
  '': [0, 0, 0, 1],
  'to top': [0, 1, 0, 0],
  'to right': [0, 0, 1, 0],
};

/** The items of a list, which may have lists of their own in brackets or quotes. */
function itemsOf(list: string): string[] {
  const items = [''];
  let depth = 0;
  for (const [token] of list.matchAll(/"(?:\\.|[^"\\])*"|[(),]|[^"(),]+/g)) {
    depth += token === '(' ? 1 : token === ')' ? -1 : 0;
    if (token === ',' && depth === 0) items.push('');
    else items[items.length - 1] += token;
  }
  return list === 'none' ? [] : items.map((item) => item.trim());
}

function lengthOf(text: string, whole: number): number {
  return text.endsWith('%') ? (whole * parseFloat(text)) / 100 : parseFloat(text);
}

/** Red, green and blue to 255, and alpha to 1. */
export function channelsOf(text: string): number[] {
  const colour = COLOUR.exec(text)?.[0];
  if (!colour) throw new Untraceable();
  const [red = 0, green = 0, blue = 0, alpha = 1] = colour.match(/-?[\d.]+(e-?\d+)?/g)!.map(Number);
  const full = colour.startsWith('color') ? 255 : 1;
  return [red * full, green * full, blue * full, alpha];
}

/** The first is on top. */
export function shadowsOf(list: string): Shadow[] {
  return itemsOf(list).map((item) => {
    const [x = 0, y = 0, blur = 0, spread = 0] = item.replace(COLOUR, '').trim().split(' ').map(parseFloat);
    return { colour: `rgb(${channelsOf(item).join()})`, x, y, blur, spread, inset: item.endsWith('inset') };
  });
}

function stopsOf(items: string[]): [at: number, colour: string][] {
  const stops = items.map((item, index) => {
    const written = item.replace(COLOUR, '').trim();
    return { at: written === '' ? index / (items.length - 1) : parseFloat(written) / 100, colour: channelsOf(item) };
  });
  return stops.slice(1).flatMap((to, index) => {
    const from = stops[index]!;
    return Array.from({ length: BLENDS + 1 }, (_, step): [number, string] => {
      const share = step / BLENDS;
      const [early, late] = [from.colour[3]! * (1 - share), to.colour[3]! * share];
      const weight = early + late > 0 ? late / (early + late) : 1 - share;
      const mixed = [0, 1, 2].map((part) => from.colour[part]! * (1 - weight) + to.colour[part]! * weight);
      return [from.at + share * (to.at - from.at), `rgb(${[...mixed, early + late].join()})`];
    });
  });
}

function gradientOf(image: string): Layer {
  const [, kind, list = ''] = /^(linear|radial)-gradient\((.*)\)$/.exec(image) ?? [];
  const items = itemsOf(list);
  const shape = COLOUR.test(items[0]!) ? '' : items.shift()!;
  const line = DIRECTIONS[shape];
  if (kind === 'linear' ? !line : shape !== 'closest-side') throw new Untraceable();
  const stops = stopsOf(items);
  return (context, { left, top, width, height }) => {
    context.save();
    context.transform(width, 0, 0, height, left, top);
    const gradient = line
      ? context.createLinearGradient(...line)
      : context.createRadialGradient(0.5, 0.5, 0, 0.5, 0.5, 0.5);
    for (const [at, colour] of stops) gradient.addColorStop(at, colour);
    context.fillStyle = gradient;
    context.fillRect(0, 0, 1, 1);
    context.restore();
  };
}

/** Where `background-size` and `background-position` put an image that is `aspect` times as wide as it is high. */
function tileOf(area: Bounds, size: string, position: string, aspect?: number): Bounds {
  const [across = 'auto', down = 'auto'] = size.split(' ');
  const [x = '0', y = '0'] = position.split(' ');
  let width = across === 'auto' ? area.width : lengthOf(across, area.width);
  if (across === 'contain') width = Math.min(area.width, area.height * (aspect ?? Infinity));
  const height = down === 'auto' ? (aspect ? width / aspect : area.height) : lengthOf(down, area.height);
  return {
    left: area.left + lengthOf(x, area.width - width),
    top: area.top + lengthOf(y, area.height - height),
    width,
    height,
  };
}

/** Fills a box as a CSS background does, where an SVG with a `viewBox` keeps its shape unless it says otherwise. */
export function drawPicture(context: Context, picture: HTMLImageElement, box: Bounds): void {
  const root = /^data:image\/svg.*?(?:<|%3C)svg(.*?)(?:>|%3E)/s.exec(picture.src)?.[1] ?? '';
  const keepsShape = root.includes('viewBox') && !/preserveAspectRatio.{2,6}none/.test(root);
  const aspect = picture.naturalWidth / picture.naturalHeight;
  const { left, top, width, height } = keepsShape ? tileOf(box, 'contain', '50% 50%', aspect) : box;
  context.imageSmoothingQuality = 'medium';
  context.drawImage(picture, left, top, width, height);
}

function inside({ x, y }: Radius, by: number): Radius {
  return { x: Math.max(0, x - by), y: Math.max(0, y - by) };
}

/** Begins a path around what lies between two boxes, for the even-odd rule. */
function between(
  context: Context,
  outer: Bounds,
  outerRadius: Radius | undefined,
  inner: Bounds,
  radius: Radius,
): void {
  context.beginPath();
  outline(context, outer, outerRadius);
  outline(context, inner, radius);
}

export class CssBox {
  /** The same for boxes that look alike. */
  readonly key: string;
  readonly borderWidth: number;
  /** How far its shadows reach. */
  readonly margin: number;
  readonly #fill: string;
  readonly #borderColour: string;
  readonly #radius: string;
  readonly #shadows: Shadow[];
  readonly #layers: Layer[];

  /** `picture` gives the picture at an address, once it has loaded. */
  constructor(style: CSSStyleDeclaration, picture: (url: string) => HTMLImageElement) {
    const { backgroundImage, boxShadow } = style;
    const [sizes, positions] = backgroundImage === 'none' ? [] : [style.backgroundSize, style.backgroundPosition];
    this.#fill = style.backgroundColor;
    this.borderWidth = parseFloat(style.borderTopWidth);
    this.#borderColour = this.borderWidth > 0 ? style.borderTopColor : CLEAR;
    this.#radius = style.borderTopLeftRadius;
    this.#shadows = shadowsOf(boxShadow).reverse();
    this.margin = Math.max(0, ...this.#shadows.map(({ x, y, blur, spread }) => Math.hypot(x, y) + 1.5 * blur + spread));
    this.#layers = itemsOf(backgroundImage).flatMap((image, index): Layer[] => {
      const [size, position] = [sizes!, positions!].map((list) => itemsOf(list)[index] ?? itemsOf(list)[0]!) as [
        string,
        string,
      ];
      if (image === 'none') return [];
      const url = /^url\("(.*)"\)$/.exec(image)?.[1];
      if (url === undefined) {
        const gradient = gradientOf(image);
        return [(context, area) => gradient(context, tileOf(area, size, position))];
      }
      const source = picture(url);
      const aspect = source.naturalWidth / source.naturalHeight;
      return [(context, area) => drawPicture(context, source, tileOf(area, size, position, aspect))];
    });
    this.#layers.reverse();
    this.key = [
      this.#fill,
      this.borderWidth,
      this.#borderColour,
      this.#radius,
      boxShadow,
      backgroundImage,
      sizes,
      positions,
    ].join();
  }

  /** Whether it is one colour, which is drawn as quickly as a sprite is, at any size. */
  get isPlain(): boolean {
    return this.#layers.length + this.#shadows.length + this.borderWidth === 0;
  }

  /** The radius inside the border. */
  innerRadius(box: Bounds): Radius {
    return inside(this.#radiusOf(box), this.borderWidth);
  }

  draw(pen: Pen, box: Bounds): void {
    const context = pen.at(0, 0);
    const radius = this.#radiusOf(box);
    if (!this.isPlain) return this.#drawLayered(pen, box, radius);
    context.fillStyle = this.#fill;
    context.beginPath();
    outline(context, box, radius);
    context.fill();
  }

  #radiusOf({ width, height }: Bounds): Radius {
    const [x, y] = [lengthOf(this.#radius, width), lengthOf(this.#radius, height)];
    const share = Math.min(1, width / (2 * x), height / (2 * y));
    return { x: x * share, y: y * share };
  }

  #drawLayered({ context, ratio }: Pen, box: Bounds, radius: Radius): void {
    const [padding, innerRadius] = [grown(box, -this.borderWidth), this.innerRadius(box)];
    const everything = grown(box, this.margin + 1);
    const fill = (colour: string): void => {
      context.fillStyle = colour;
      context.fill('evenodd');
    };
    for (const { colour, x, y, blur, spread, inset } of this.#shadows) {
      if (inset) continue;
      context.save();
      between(context, everything, undefined, box, radius);
      context.clip('evenodd');
      // The shape is drawn out of sight, and only its shadow falls in place.
      const away = everything.width + Math.abs(x);
      const shape = grown({ ...box, left: box.left - away, top: box.top + y }, spread);
      Object.assign(context, { shadowColor: colour, shadowBlur: blur * ratio, shadowOffsetX: (away + x) * ratio });
      context.beginPath();
      outline(context, shape, inside(radius, -spread));
      fill('#000');
      context.restore();
    }

    // Under an opaque border the background stops short, or it would fringe the corners.
    const hidden = channelsOf(this.#borderColour)[3] === 1 ? this.borderWidth / 2 : 0;
    context.save();
    context.beginPath();
    outline(context, grown(box, -hidden), inside(radius, hidden));
    context.clip();
    context.fillStyle = this.#fill;
    context.fillRect(everything.left, everything.top, everything.width, everything.height);
    for (const layer of this.#layers) layer(context, padding);
    context.beginPath();
    outline(context, padding, innerRadius);
    context.clip();
    for (const { colour, x, y, spread, inset } of this.#shadows) {
      if (!inset) continue;
      const hole = grown({ ...padding, left: padding.left + x, top: padding.top + y }, -spread);
      between(context, everything, undefined, hole, inside(innerRadius, spread));
      fill(colour);
    }
    context.restore();
    between(context, box, radius, padding, innerRadius);
    if (this.borderWidth > 0) fill(this.#borderColour);
  }
}
