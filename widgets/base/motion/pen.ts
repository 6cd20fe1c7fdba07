/** Drawing on a canvas in the form's own pixels, and keeping what is drawn again and again as bitmaps. */

import type { Bounds } from '../../../src/format/model.ts';

export type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** Draws one part. */
export type Stroke = (pen: Pen) => void;

/** The radius of a box's corners, across and down. */
export interface Radius {
  x: number;
  y: number;
}

/** A look that the canvas cannot copy, or cannot yet. The widget then goes on drawing itself. */
export class Untraceable extends Error {}

/** A sprite is kept for this many places within one of the screen's pixels, each way. */
const PHASES = 4;
/** 32 MB of sprites. Beyond that all are dropped, and those in use are made again. */
const MAX_PIXELS = 2 ** 23;

export class Pen {
  readonly context: Context;
  /** How many of the screen's pixels make one of the form's. */
  readonly ratio: number;
  /** The canvas's corner on the form, in the screen's pixels. */
  readonly left: number;
  readonly top: number;

  constructor(context: Context, ratio: number, left: number, top: number) {
    [this.context, this.ratio, this.left, this.top] = [context, ratio, left, top];
  }

  /** The context, with its origin at a place on the form. */
  at(x: number, y: number): Context {
    const { context, ratio } = this;
    context.setTransform(ratio, 0, 0, ratio, x * ratio - this.left, y * ratio - this.top);
    return context;
  }
}

/** Adds a box to the path. Square corners are much quicker to draw. */
export function outline(context: Context, { left, top, width, height }: Bounds, radius?: Radius): void {
  if (width <= 0 || height <= 0) return;
  if (radius && radius.x > 0 && radius.y > 0) context.roundRect(left, top, width, height, [radius]);
  else context.rect(left, top, width, height);
}

export function together(strokes: readonly Stroke[]): Stroke {
  return (pen) => {
    for (const stroke of strokes) stroke(pen);
  };
}

export function clipped(stroke: Stroke, box: Bounds, radius?: Radius): Stroke {
  return (pen) => {
    const context = pen.at(0, 0);
    context.save();
    context.beginPath();
    outline(context, box, radius);
    context.clip();
    stroke(pen);
    context.restore();
  };
}

/** Draws a sprite, moved by a distance on the form. */
export type Sprite = (x: number, y: number) => Stroke;

/** Bitmaps with one pixel for each of the screen's, so that a gradient or a shadow is worked out once. */
export class Sprites {
  readonly ratio: number;
  readonly #shared = new Map<string, Sprite>();
  readonly #filled = new Set<ImageBitmap[]>();
  #pixels = 0;

  constructor(ratio: number) {
    this.ratio = ratio;
  }

  /** What a stroke draws within `box`. Sprites with the same `key` are one. */
  of(stroke: Stroke, box: Bounds, key?: string): Sprite {
    const known = key === undefined ? undefined : this.#shared.get(key);
    if (known) return known;
    const { ratio } = this;
    const [left, top] = [Math.floor(box.left * ratio), Math.floor(box.top * ratio)];
    const bitmaps: ImageBitmap[] = [];
    const sprite: Sprite = (x, y) => {
      const across = Math.round(x * ratio * PHASES) / PHASES;
      const down = Math.round(y * ratio * PHASES) / PHASES;
      const wholeX = Math.floor(across);
      const wholeY = Math.floor(down);
      const phase = PHASES * (across - wholeX + PHASES * (down - wholeY));
      const bitmap =
        bitmaps[phase] ?? this.#keep(bitmaps, phase, stroke, box, left - across + wholeX, top - down + wholeY);
      return (pen) => {
        pen.context.resetTransform();
        pen.context.drawImage(bitmap, wholeX + left - pen.left, wholeY + top - pen.top);
      };
    };
    if (key !== undefined) this.#shared.set(key, sprite);
    return sprite;
  }

  #keep(bitmaps: ImageBitmap[], phase: number, stroke: Stroke, box: Bounds, left: number, top: number): ImageBitmap {
    if (this.#pixels > MAX_PIXELS) {
      for (const each of this.#filled) each.length = 0;
      this.#filled.clear();
      this.#shared.clear();
      this.#pixels = 0;
    }
    const bitmap = rasterise(stroke, box, this.ratio, left, top);
    this.#pixels += bitmap.width * bitmap.height;
    this.#filled.add(bitmaps);
    return (bitmaps[phase] = bitmap);
  }
}

/** What a stroke draws, from a corner given in the bitmap's pixels to the far side of a box. */
export function rasterise(stroke: Stroke, box: Bounds, ratio: number, left: number, top: number): ImageBitmap {
  const width = Math.max(1, Math.ceil((box.left + box.width) * ratio - left));
  const height = Math.max(1, Math.ceil((box.top + box.height) * ratio - top));
  const canvas = new OffscreenCanvas(width, height);
  stroke(new Pen(canvas.getContext('2d')!, ratio, left, top));
  return canvas.transferToImageBitmap();
}
