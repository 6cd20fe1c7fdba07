import { css, html, nothing, type LitElement, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import {
  stripFiles,
  stripPictures,
  type FilmStripProps,
  type StripPictures,
} from '../../src/format/interface/film-strip.ts';
import type { WidgetHost } from './host.ts';
import { cssUrl } from './look.ts';
import { drawPicture } from './motion/css-box.ts';
import { Untraceable, type Context, type Sprite, type Stroke } from './motion/pen.ts';
import type { Tracer } from './motion/tracer.ts';

type Owner = LitElement & { host: WidgetHost; enabled: boolean; held: boolean };

export const filmStripStyles = css`
  .strip {
    margin: var(--strip-inset);
    background-repeat: no-repeat;
    mask-mode: luminance;
    mask-repeat: no-repeat;
    pointer-events: none;
  }
  /* A mask lifts the strip over its neighbours, and the focus ring must stay in view. */
  .strip ~ .grip:focus-visible:not(.pointed) {
    z-index: 1;
    pointer-events: none;
  }
  .filters {
    position: absolute;
    width: 0;
    height: 0;
  }
  .missed,
  .missed .grip {
    cursor: default !important;
  }
`;

/** A mask takes the place of a picture's own alpha, so that is made opaque first. */
const OPAQUE_FILTER = html`<svg class="filters" aria-hidden="true">
  <filter id="opaque" x="0" y="0" width="1" height="1" color-interpolation-filters="sRGB">
    <feComponentTransfer><feFuncA type="discrete" tableValues="1" /></feComponentTransfer>
  </filter>
</svg>`;

/** Of 255: fainter parts, such as a shadow, cannot be grabbed. */
const GRABBABLE = 96;

let probe: CanvasRenderingContext2D | undefined;

/** Red, green, blue and alpha at a place given in shares of a picture. Undefined for another site's picture. */
function pixelAt(picture: HTMLImageElement, x: number, y: number): Uint8ClampedArray | undefined {
  const { naturalWidth: width, naturalHeight: height } = picture;
  probe ??= document.createElement('canvas').getContext('2d', { willReadFrequently: true })!;
  probe.clearRect(0, 0, 1, 1);
  probe.drawImage(picture, -Math.floor(x * width), -Math.floor(y * height), width, height);
  try {
    return probe.getImageData(0, 0, 1, 1).data;
  } catch {
    return (probe = undefined);
  }
}

/** Gives what a context holds the brightness of a mask as its alpha. */
function applyMask(context: Context, drawMask: () => void): void {
  const { width, height } = context.canvas;
  const picture = context.getImageData(0, 0, width, height);
  context.globalCompositeOperation = 'copy';
  drawMask();
  const { data: mask } = context.getImageData(0, 0, width, height);
  for (let at = 0; at < mask.length; at += 4) {
    const brightness = 0.2125 * mask[at]! + 0.7154 * mask[at + 1]! + 0.0721 * mask[at + 2]!;
    picture.data[at + 3] = (brightness * mask[at + 3]!) / 255;
  }
  context.putImageData(picture, 0, 0);
}

/** Draws the frame of a slider's `filmStrip` that matches its position and state. */
export class FilmStrip {
  readonly #widget: Owner;
  /** Every picture of every state, by name. They are loaded together, so that a change of state never blinks. */
  #loaded = new Map<string, { url: string; css: string; picture: HTMLImageElement }>();
  #shown: { strip: FilmStripProps; pictures: StripPictures; frame: number; count: number; across: boolean } | undefined;
  #hovered = false;
  #missed = false;

  constructor(widget: Owner) {
    this.#widget = widget;
    widget.addEventListener('pointermove', (event) => this.#pointAt(event));
    widget.addEventListener('pointerleave', () => this.#pointAt(undefined));
    for (const type of ['focusin', 'focusout'])
      widget.addEventListener(type, () => this.#shown && widget.requestUpdate());
  }

  /** Whether the pointer is over a part that cannot be grabbed. */
  get missed(): boolean {
    return this.#missed && this.#shown !== undefined;
  }

  /** Whether a press takes hold of the slider: by the mouse mask, else the mask, else the alpha of a `shaped` strip. */
  isHit({ clientX, clientY }: MouseEvent): boolean {
    if (!this.#shown) return true;
    const { strip, pictures, frame, count, across } = this.#shown;
    const mask = pictures.mouseMask ?? pictures.normal.mask;
    const picture = this.#picture(mask ?? (strip.shaped ? strip.file : ''));
    const box = picture && this.#widget.renderRoot.querySelector('.strip')?.getBoundingClientRect();
    if (!picture || !box) return true;
    const [x, y] = [(clientX - box.left) / box.width, (clientY - box.top) / box.height];
    if (x < 0 || x >= 1 || y < 0 || y >= 1) return false;
    // A mouse mask may be a single frame.
    const whole = this.#picture(strip.file)!;
    const ratio = picture.naturalWidth / picture.naturalHeight / (whole.naturalWidth / whole.naturalHeight);
    const along = (share: number): number => (Math.abs(Math.log(ratio)) < 0.3 ? (frame + share) / count : share);
    const [red = 255, , , alpha = 255] = pixelAt(picture, across ? along(x) : x, across ? y : along(y)) ?? [];
    return (mask ? (red * alpha) / 255 : alpha) >= GRABBABLE;
  }

  /** Undefined when there is no picture to draw, so that the slider can draw itself. */
  render(strip: FilmStripProps, position: number): TemplateResult | undefined {
    this.#shown = undefined;
    if (strip.file === '') return undefined;
    this.#load(strip);
    const whole = this.#picture(strip.file);
    if (!whole) return undefined;
    const pictures = stripPictures(strip, (name) => this.#picture(name) !== undefined);
    const count = Math.max(1, Math.round(strip.frames.count));
    const frame = Math.round(position * (count - 1));
    const isWide = whole.naturalWidth > whole.naturalHeight;
    const across = strip.orientation === 'auto' ? isWide : strip.orientation === 'horizontal';
    this.#shown = { strip, pictures, frame, count, across };

    const state = this.#state(pictures);
    const { file, mask } = pictures[state];
    const [length, offset] = [`${count * 100}%`, `${(100 * frame) / Math.max(1, count - 1)}%`];
    const [size, place] = across ? [`${length} 100%`, `${offset} 0`] : [`100% ${length}`, `0 ${offset}`];
    const image = (name: string): string => this.#loaded.get(name)!.css;
    const hasAlpha = mask !== undefined && !/\.(bmp|jpe?g)$/i.test(file);
    const style = {
      backgroundImage: image(file),
      backgroundSize: size,
      backgroundPosition: place,
      ...(mask && { maskImage: image(mask), maskSize: size, maskPosition: place }),
      filter: hasAlpha ? 'url(#opaque)' : undefined,
    };
    return html`${hasAlpha ? OPAQUE_FILTER : nothing}
      <div class="strip" data-frame=${frame} data-state=${state} style=${styleMap(style)}></div>`;
  }

  /** Draws the frame for any position. Undefined when the slider is drawn without its strip. */
  trace(tracer: Tracer): ((position: number) => Stroke) | undefined {
    const element = tracer.find('.strip');
    if (!element || !this.#shown) return undefined;
    const { pictures, count, across } = this.#shown;
    const { file, mask } = pictures[this.#state(pictures)];
    const [strip, stencil] = [this.#picture(file)!, this.#picture(mask ?? '')];
    if (stencil && !(pixelAt(strip, 0, 0) && pixelAt(stencil, 0, 0))) throw new Untraceable();
    tracer.take(element, 'box');
    const { left, top, width, height } = tracer.snapped(tracer.boundsOf(element));
    const key = [tracer.nameOf(strip.src), stencil && tracer.nameOf(stencil.src), across, count, width, height].join();
    const spriteOf = (frame: number): Sprite => {
      const stroke: Stroke = (pen) => {
        const context = pen.at(0, 0);
        const whole = across
          ? { left: -frame * width, top: 0, width: count * width, height }
          : { left: 0, top: -frame * height, width, height: count * height };
        context.rect(0, 0, width, height);
        context.clip();
        drawPicture(context, strip, whole);
        if (stencil) applyMask(context, () => drawPicture(context, stencil, whole));
      };
      return tracer.sprites.of(stroke, { left: 0, top: 0, width, height }, `${key} ${frame}`);
    };
    const frames: Sprite[] = [];
    return (position) => {
      const frame = Math.round(position * (count - 1));
      return (frames[frame] ??= spriteOf(frame))(left, top);
    };
  }

  /** A state that has no picture of its own gives way to the next that holds. */
  #state(pictures: StripPictures): Exclude<keyof StripPictures, 'mouseMask'> {
    const widget = this.#widget;
    if (!widget.enabled) return 'disabled';
    const holds = { pushed: widget.held, hover: this.#hovered, focus: widget.matches(':focus-within') };
    const states = ['pushed', 'hover', 'focus'] as const;
    return states.find((state) => holds[state] && pictures[state] !== pictures.normal) ?? 'normal';
  }

  #pointAt(event: PointerEvent | undefined): void {
    if (!this.#shown || (event && this.#widget.held)) return;
    const hit = event !== undefined && this.isHit(event);
    const missed = event !== undefined && !hit;
    if (hit === this.#hovered && missed === this.#missed) return;
    [this.#hovered, this.#missed] = [hit, missed];
    this.#widget.requestUpdate();
  }

  /** Undefined until it has loaded. */
  #picture(name: string): HTMLImageElement | undefined {
    const picture = this.#loaded.get(name)?.picture;
    return picture?.complete && picture.naturalWidth > 0 ? picture : undefined;
  }

  #load(strip: FilmStripProps): void {
    const { host } = this.#widget;
    const before = this.#loaded;
    this.#loaded = new Map();
    for (const name of stripFiles(strip, (each) => host.fileUrl(each) !== undefined)) {
      const url = host.fileUrl(name)!;
      const known = before.get(name);
      if (known?.url === url) this.#loaded.set(name, known);
      else {
        const picture = Object.assign(new Image(), { onload: () => this.#widget.requestUpdate(), src: url });
        this.#loaded.set(name, { url, css: cssUrl(url), picture });
      }
    }
  }
}
