import type { Drag, Place } from './pointers.ts';
import { moved, nudged, sliceAt, stretched, type RegionPart } from './region.ts';
import { anyFrame, nearest, type Direction, type Snap } from './snap.ts';
import type { Span, Viewport } from './viewport.ts';

export interface SelectionTarget {
  readonly view: Viewport;
  /** The region that the channels hold. */
  held(): Span | undefined;
  snap(): Snap;
  /** Whether the snapping points are onsets, with a slice between each and the next. */
  sliced(): boolean;
  send(region: Span): void;
  changed(): void;
}

const ARROWS: Record<string, Direction | undefined> = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

/** The region as the user sees and changes it. */
export class Selection {
  readonly #target: SelectionTarget;
  /** What a drag has made so far. Nothing is sent until it ends. */
  #draft: Span | undefined;
  /** A click takes the highlight away and leaves the channels as they are. */
  #cleared = false;

  constructor(target: SelectionTarget) {
    this.#target = target;
  }

  get region(): Span | undefined {
    return this.#draft ?? (this.#cleared ? undefined : this.#target.held());
  }

  /** The region that still plays after its highlight was taken away. */
  get cleared(): Span | undefined {
    return this.#cleared ? this.#target.held() : undefined;
  }

  /** One of the channels was written. */
  follow(): void {
    this.#cleared = false;
  }

  partAt({ x, width, reach }: Place): RegionPart | undefined {
    const { region } = this;
    if (!region) return undefined;
    const [left, right] = [region.from, region.to].map((frame) => this.#target.view.positionOf(frame) * width);
    const [pointer, inner] = [x * width, Math.min(reach, (right! - left!) / 3)];
    if (pointer < left! - reach || pointer > right! + reach) return undefined;
    return pointer <= left! + inner ? 'start' : pointer >= right! - inner ? 'end' : 'body';
  }

  drag(start: Place): Drag {
    const { view } = this.#target;
    const [region, part, pressed] = [this.region, this.partAt(start), view.frameAt(start.x)];
    const shape = (frame: number, snap: Snap): Span => {
      if (!region || !part) return stretched(nearest(snap, pressed), frame, snap);
      if (part === 'body') return moved(region, frame - pressed, view.extent, snap);
      return stretched(part === 'start' ? region.to : region.from, frame, snap);
    };
    const draft = (span: Span | undefined): void => {
      this.#draft = span;
      this.#target.changed();
    };
    return {
      scrolls: true,
      move: ({ x, free }) => draft(shape(view.frameAt(x), free ? anyFrame(view.extent) : this.#target.snap())),
      end: () => {
        if (this.#draft) this.#target.send(this.#draft);
        else this.#cleared = true;
        draft(undefined);
      },
      cancel: () => draft(undefined),
    };
  }

  /** Selects the slice under the pointer, or without slices all that is in view. */
  doubleClick({ x }: Place): void {
    const target = this.#target;
    target.send(target.sliced() ? sliceAt(target.view.frameAt(x), target.view.extent, target.snap()) : this.#inView());
  }

  /** Says whether the key was one of the region's. */
  key(event: KeyboardEvent): boolean {
    const { region } = this;
    if (region && ['Escape', 'Delete', 'Backspace'].includes(event.key)) {
      this.#cleared = true;
      return true;
    }
    const result = this.#keyed(event, region);
    if (!result) return false;
    this.#target.send(result);
    const { view } = this.#target;
    const shown = result.from === region?.from ? [result.to] : result.to === region?.to ? [] : [result.to];
    if (result.from !== region?.from) shown.push(result.from);
    for (const frame of shown) if (frame < view.from || frame > view.to) view.reveal(frame);
    return true;
  }

  #keyed({ key, shiftKey, ctrlKey, metaKey, altKey }: KeyboardEvent, region: Span | undefined): Span | undefined {
    const { view } = this.#target;
    const { extent } = view;
    const snap = altKey ? anyFrame(extent) : this.#target.snap();
    const sliced = this.#target.sliced() && !altKey;
    const command = ctrlKey || metaKey;
    if (command && key.toLowerCase() === 'a') return this.#inView();
    const direction = ARROWS[key] ?? (key === 'Home' ? -1 : key === 'End' ? 1 : undefined);
    if (!direction) return undefined;
    const far = ARROWS[key] === undefined;
    const part = command ? 'start' : shiftKey || key === 'ArrowUp' || key === 'ArrowDown' ? 'end' : 'body';
    if (sliced && (part === 'body' || !region)) {
      const neighbour = region && (direction > 0 ? region.to : region.from - 1);
      return sliceAt(far ? direction * Infinity : (neighbour ?? view.from), extent, snap);
    }
    const frames = far ? extent.to - extent.from : altKey || sliced ? 1 : Math.max(1, Math.round(view.length / 100));
    const from = region ?? stretched(nearest(snap, view.from), view.from + view.length / 4, snap);
    return region || far ? nudged(from, part, direction, frames, extent, snap) : from;
  }

  #inView(): Span {
    return { from: Math.round(this.#target.view.from), to: Math.round(this.#target.view.to) };
  }
}
