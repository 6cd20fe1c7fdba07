/**
 * One canvas over the form, which draws the moving parts of a crowd of restless widgets. The browser then has no style,
 * layout or paint to do for them. A widget draws itself again once it rests, or as soon as it is pointed at, focused,
 * covered or given other properties.
 */

import type { Motion } from '../../../widgets/base/host.ts';
import { Pen, Sprites, Untraceable, type Stroke } from '../../../widgets/base/motion/pen.ts';
import { SPILL, Tracer, type Easel, type Sketch } from '../../../widgets/base/motion/tracer.ts';
import type { CabbageWidget } from '../../../widgets/index.ts';
import { grown, overlaps, union } from '../../format/bounds.ts';
import { equal } from '../../format/json/json.ts';
import type { Bounds } from '../../format/model.ts';
import type { Cover } from './cover.ts';
import { Crowd } from './crowd.ts';

/** The time that a frame may spend on tracing. Frames are slow until all is traced, so small helpings would only prolong that. */
const TRACING_MS = 40;
/** The canvas ends within one or two of these beyond the window, in the screen's pixels, so that scrolling seldom resizes it. */
const TILE = 256;
const FORCED_COLOURS = matchMedia('(forced-colors: active)');
const TOUCHES = ['pointerover', 'focusin'];
const STYLE =
  'position:absolute;left:0;top:0;transform-origin:0 0;pointer-events:none;image-rendering:pixelated;font-feature-settings:"tnum"';

interface Traced {
  box: Bounds;
  tracer: Tracer;
  sketch: Sketch;
  shown?: Stroke;
  /**
   * For the next two frames. Sound is made in bursts, so of the values that Csound sends once a frame, two often come
   * within one frame and none in the next. Each is shown, one after the other.
   */
  due: Stroke[];
}

export class MotionCanvas implements Motion<CabbageWidget> {
  readonly #form: HTMLElement;
  readonly #cover: () => Cover<HTMLElement>;
  readonly #canvas = Object.assign(document.createElement('canvas'), { ariaHidden: 'true' });
  readonly #crowd = new Crowd<CabbageWidget>();
  readonly #traced = new Map<CabbageWidget, Traced>();
  /** Those that have changed in this task. */
  readonly #changed = new Set<CabbageWidget>();
  #stock: Pick<Easel, 'sprites' | 'pictures'> | undefined;
  #checked: Cover<HTMLElement> | undefined;
  /** Around all that has been traced since the canvas was last empty. */
  #extent: Bounds | undefined;
  #pen: Pen | undefined;
  #frame: number | undefined;

  /** `cover` gives the same object for as long as no widget is moved, shown or hidden. */
  constructor(form: HTMLElement, cover: () => Cover<HTMLElement>) {
    this.#form = form;
    this.#cover = cover;
    this.#canvas.style.cssText = STYLE;
    for (const type of TOUCHES) form.addEventListener(type, ({ target }) => this.#giveBack(target as CabbageWidget));
  }

  moved(widget: CabbageWidget): boolean {
    if (this.#changed.size === 0) void Promise.resolve().then(() => this.#sketch());
    this.#changed.add(widget);
    return this.#traced.has(widget);
  }

  release(widget: CabbageWidget, pause = false): void {
    const traced = this.#traced.get(widget);
    if (traced || pause) this.#crowd.pause(widget, performance.now());
    if (!traced) return;
    this.#traced.delete(widget);
    traced.tracer.restore();
    // This frame's picture may have been drawn already.
    const { left, top, width, height } = traced.box;
    this.#pen?.at(left, top).clearRect(0, 0, width, height);
    this.#checked = undefined;
  }

  dispose(): void {
    this.#crowd.clear();
    this.#changed.clear();
    this.#empty();
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
  }

  #giveBack(widget: CabbageWidget): void {
    if (!this.#traced.has(widget)) return;
    this.release(widget);
    widget.requestUpdate();
  }

  #empty(): void {
    for (const widget of this.#traced.keys()) this.#giveBack(widget);
    this.#canvas.remove();
    this.#canvas.width = 0;
    this.#extent = this.#pen = this.#checked = undefined;
  }

  #sketch(): void {
    const now = performance.now();
    for (const widget of this.#changed) {
      this.#crowd.moved(widget, now);
      const traced = this.#traced.get(widget);
      const stroke = traced && !document.hidden && attempt(traced.sketch);
      if (!stroke) this.#giveBack(widget);
      else if (traced.due.push(stroke) > 2) traced.due.shift();
    }
    this.#changed.clear();
    if (this.#crowd.isLarge) this.#frame ??= requestAnimationFrame(() => this.#step());
  }

  #step(): void {
    const wanted = this.#crowd.review(performance.now());
    this.#frame = this.#crowd.isLarge ? requestAnimationFrame(() => this.#step()) : undefined;
    const easel = wanted.size > 0 ? this.#easel() : undefined;
    if (this.#frame === undefined) this.#stock = undefined;
    if (!easel) return this.#empty();
    const cover = this.#cover();
    const isChecked = cover === this.#checked;
    for (const [widget, { box }] of this.#traced) {
      if (!wanted.has(widget) || !(isChecked || equal(cover.clearPlaceOf(widget), box))) this.#giveBack(widget);
    }
    const hasGrown = this.#trace(wanted, easel, cover);
    if (!this.#extent) return;
    const hasMoved = this.#place(easel, this.#extent);
    this.#draw(hasGrown || hasMoved || cover !== this.#checked);
    this.#checked = cover;
  }

  /** Undefined when the form is out of sight, stretched or turned, or when the system chooses all colours. */
  #easel(): Easel | undefined {
    const { left, top, width, height } = this.#form.getBoundingClientRect();
    const [across, down] = [parseFloat(this.#form.style.width), parseFloat(this.#form.style.height)];
    const scale = width / across;
    if (!(scale > 0 && Math.abs(height - scale * down) < 0.5) || FORCED_COLOURS.matches) return undefined;
    const ratio = scale * devicePixelRatio * (visualViewport?.scale ?? 1);
    if (!this.#stock || Math.abs(ratio / this.#stock.sprites.ratio - 1) > 1e-5) {
      this.#empty();
      this.#stock = { sprites: new Sprites(ratio), pictures: new Map() };
    }
    return { ...this.#stock, origin: { x: left, y: top }, scale };
  }

  /** Takes on as many more as there is time for, and says whether it took any. */
  #trace(wanted: Set<CabbageWidget>, easel: Easel, cover: Cover<HTMLElement>): boolean {
    const began = performance.now();
    const taken: Traced[] = [];
    for (const widget of wanted) {
      if (this.#traced.has(widget)) continue;
      if (performance.now() - began > TRACING_MS) break;
      const box = widget.matches(':hover, :focus-within') ? undefined : cover.clearPlaceOf(widget);
      const tracer = box && new Tracer(widget.renderRoot, easel, box);
      const sketch = tracer && attempt(() => widget.sketch(tracer));
      const shown = sketch && attempt(sketch);
      if (box && tracer && shown) {
        taken.push({ box, tracer, sketch, shown, due: [] });
        this.#traced.set(widget, taken.at(-1)!);
        continue;
      }
      this.#crowd.pause(widget, began, tracer !== undefined);
      tracer?.restore();
      if (sketch) widget.requestUpdate();
    }
    // Hiding comes last, or each widget's styles would be worked out again for the next to be read.
    for (const { tracer, box } of taken) {
      tracer.hide();
      this.#extent = union([this.#extent ?? box, grown(box, SPILL)]);
    }
    return taken.length > 0;
  }

  /** Lays the canvas on the screen's pixels, over as much of the extent as is near the window. Says whether it moved. */
  #place({ origin, scale, sprites: { ratio } }: Easel, extent: Bounds): boolean {
    const { offsetLeft = 0, offsetTop = 0, width = innerWidth, height = innerHeight } = visualViewport ?? {};
    const span = (from: number, length: number, edge: number, view: number): [number, number] => {
      const tiles = (at: number): number => (at * ratio) / scale / TILE;
      const start = Math.max(Math.floor(from * ratio), TILE * Math.floor(tiles(edge) - 1));
      const end = Math.min(Math.ceil((from + length) * ratio), TILE * Math.ceil(tiles(edge + view) + 1));
      return [start, Math.max(1, end - start)];
    };
    const [left, across] = span(extent.left, extent.width, offsetLeft - origin.x, width);
    const [top, down] = span(extent.top, extent.height, offsetTop - origin.y, height);
    const canvas = this.#canvas;
    if (this.#pen?.left === left && this.#pen.top === top && canvas.width === across && canvas.height === down)
      return false;
    Object.assign(canvas, { width: across, height: down });
    Object.assign(canvas.style, {
      width: `${across / devicePixelRatio}px`,
      height: `${down / devicePixelRatio}px`,
      transform: `translate(${left / ratio}px, ${top / ratio}px) scale(${devicePixelRatio / ratio})`,
    });
    if (!canvas.isConnected) this.#form.append(canvas);
    this.#pen = new Pen(canvas.getContext('2d')!, ratio, left, top);
    return true;
  }

  #draw(isStale: boolean): void {
    const pen = this.#pen!;
    const all = [...this.#traced.values()];
    if (!isStale && all.every(({ due }) => due.length === 0)) return;
    const { width, height } = this.#canvas;
    const { ratio, context } = pen;
    const area = grown(
      { left: pen.left / ratio, top: pen.top / ratio, width: width / ratio, height: height / ratio },
      SPILL,
    );
    // Clearing it all lets the browser skip copying the last picture.
    context.resetTransform();
    context.clearRect(0, 0, width, height);
    for (const traced of all) {
      traced.shown = traced.due.shift() ?? traced.shown;
      if (overlaps(traced.box, area)) traced.shown?.(pen);
    }
  }
}

/** Whatever goes wrong, the widget can still draw itself. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Untraceable)) reportError(error);
    return undefined;
  }
}
