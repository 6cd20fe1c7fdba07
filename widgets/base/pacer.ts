/** A frame that takes longer than this has been missed at 60 frames a second. */
const LATE_MS = 24;
/** Up to this many changing widgets are always redrawn together, because a slow page is then not their doing. */
const CROWD = 64;
/** The share of a frame shrinks no further than this many widgets. */
const FEWEST = 8;
/** What a missed frame and a kept one do to the share. At the page's limit, about one frame in 25 is missed. */
const [SHRINK, GROW] = [0.8, 1.01];
/** After a pause this long, what was learnt about the page's speed is forgotten. */
const PAUSE_MS = 1000;

interface Drawable {
  requestUpdate(): void;
}

/**
 * Renders the widgets that Csound changes and the form's canvas does not draw, each at most once a frame. While the page
 * keeps up, that is at once. When it does not, as with hundreds changing colour and no graphics card, they take turns, so
 * that dragging and typing stay smooth. A widget whose turn comes shows its latest value.
 */
export class Pacer {
  readonly #nextFrame: (callback: (time: number) => void) => void;
  readonly #waiting = new Set<Drawable>();
  readonly #drawn = new Set<Drawable>();
  readonly #promised = new Set<Drawable>();
  #share = Infinity;
  /** How many were drawn in the frame before, whose cost may show only now. */
  #drawnBefore = 0;
  #lastFrame = -Infinity;
  #running = false;

  constructor(nextFrame: (callback: (time: number) => void) => void) {
    this.#nextFrame = nextFrame;
  }

  redraw(widget: Drawable): void {
    if (this.#waiting.size === 0 && !this.#drawn.has(widget) && this.#drawn.size < this.#share) this.#draw(widget);
    else this.#waiting.add(widget);
    this.#keepRunning();
  }

  /** Draws a widget in the next frame, whoever else is waiting. */
  redrawNext(widget: Drawable): void {
    this.#promised.add(widget);
    // Asking for a frame wakes another thread, which can wait until the value has been posted to the engine.
    if (!this.#running) void Promise.resolve().then(() => this.#keepRunning());
  }

  /** Gives up the turn of a widget that is now drawn in another way. */
  forget(widget: Drawable): void {
    this.#waiting.delete(widget);
    this.#promised.delete(widget);
  }

  #draw(widget: Drawable): void {
    this.#drawn.add(widget);
    widget.requestUpdate();
  }

  #keepRunning(): void {
    if (!this.#running) this.#nextFrame((time) => this.#frame(time));
    this.#running = true;
  }

  #frame(time: number): void {
    const took = time - this.#lastFrame;
    const load = Math.max(this.#drawn.size, this.#drawnBefore);
    if (took > PAUSE_MS) this.#share = Infinity;
    else if (took <= LATE_MS) this.#share *= GROW;
    else if (Math.max(load, this.#waiting.size) > CROWD) {
      this.#share = Math.max(FEWEST, SHRINK * Math.min(this.#share, Math.max(load, CROWD)));
    }
    this.#lastFrame = time;
    this.#drawnBefore = this.#drawn.size;
    this.#drawn.clear();
    for (const widget of this.#promised) widget.requestUpdate();
    this.#promised.clear();
    for (const widget of this.#waiting) {
      if (this.#drawn.size >= this.#share) break;
      this.#waiting.delete(widget);
      this.#draw(widget);
    }
    this.#running = false;
    if (load + this.#drawn.size > 0) this.#keepRunning();
  }
}
