import type { Gesture } from '../../src/bridge/messages.ts';
import type { Channel, ChannelEvent } from '../../src/format/model.ts';
import { quantise, valueAt } from '../../src/state/range.ts';
import { localPoint, sizeOf, type Placed, type Point } from './geometry.ts';

const LEFT = 1;
/** Each press event with its bit in `PointerEvent.buttons`. */
const PRESSES = [
  ['mousePressLeft', LEFT],
  ['mousePressRight', 2],
  ['mousePressMiddle', 4],
] as const;

type Write = (channel: Channel, value: number, gesture: Gesture) => void;

/** Reports the pointer on the channels that ask for it, whatever the widget does with the same events. */
export class PointerChannels {
  readonly #widget: Placed;
  readonly #write: Write;
  #channels: readonly Channel[] = [];
  /** The pointer is followed across the page from when it enters until it is outside with no button held. */
  #following: AbortController | undefined;
  #pointerId = 0;
  #buttons = 0;
  #inside = false;
  /** In shares of the widget's width and height. */
  #at: Point = { x: 0, y: 0 };

  constructor(widget: Placed, write: Write) {
    this.#widget = widget;
    this.#write = write;
    widget.addEventListener('pointerenter', (event) => this.#enter(event));
    widget.addEventListener('pointerdown', (event) => this.#press(event), { capture: true });
    widget.addEventListener('pointerleave', (event) => !event.relatedTarget && !event.buttons && this.#lose(event));
    widget.addEventListener('contextmenu', (event) => this.#has('mousePressRight') && event.preventDefault());
    // The middle button would start scrolling.
    widget.addEventListener('mousedown', (e) => e.button === 1 && this.#has('mousePressMiddle') && e.preventDefault());
  }

  watch(channels: readonly Channel[]): void {
    this.#channels = channels;
    this.#widget.style.touchAction = channels.length > 0 ? 'none' : '';
  }

  /** Ends whatever is under way, so that no channel is left at its maximum. */
  release(): void {
    this.#following?.abort();
    this.#following = undefined;
    this.#setButtons(0);
    this.#setInside(false);
  }

  #enter(event: PointerEvent): void {
    if (this.#buttons !== 0) return;
    this.#pointerId = event.pointerId;
    this.#setInside(true);
    if (this.#following) return;
    this.#following = new AbortController();
    const options = { signal: this.#following.signal, capture: true };
    window.addEventListener('pointermove', (next) => this.#move(next), options);
    window.addEventListener('pointerup', (next) => this.#move(next), options);
    window.addEventListener('pointercancel', (next) => this.#lose(next), options);
  }

  #lose(event: PointerEvent): void {
    if (event.pointerId === this.#pointerId) this.release();
  }

  #press(event: PointerEvent): void {
    if (this.#buttons !== 0) return;
    this.#enter(event);
    this.#locate(event);
    // A finger cannot hover, so its landing is its move.
    if (event.pointerType === 'touch') this.#sendPlace('mouseMove', 'complete');
    this.#setButtons(event.buttons);
  }

  #move(event: PointerEvent): void {
    if (event.pointerId !== this.#pointerId) return;
    const inside = this.#locate(event);
    if (this.#buttons !== 0) {
      // A second button arrives as a move.
      if (event.buttons === this.#buttons) this.#sendPlace('mouseDrag', 'value');
      else this.#setButtons(event.buttons);
    } else if (inside && event.buttons === 0) this.#sendPlace('mouseMove', 'complete');
    this.#setInside(inside);
    if (this.#buttons === 0 && (!inside || event.pointerType === 'touch')) this.release();
  }

  /** Returns whether the pointer is within the bounds. */
  #locate(event: PointerEvent): boolean {
    if (this.#widget.getClientRects().length === 0) return false;
    const { x, y } = localPoint(this.#widget, event);
    const { width, height } = sizeOf(this.#widget);
    this.#at = { x: x / width || 0, y: y / height || 0 };
    return x >= 0 && x <= width && y >= 0 && y <= height;
  }

  #setButtons(buttons: number): void {
    const before = this.#buttons;
    this.#buttons = buttons;
    // The place goes first, so that an instrument that answers a press knows where it was.
    if (before === 0 && buttons !== 0) this.#sendPlace('mouseDrag', 'begin');
    else if (before !== 0 && buttons === 0) this.#sendPlace('mouseDrag', 'end');
    for (const [event, bit] of PRESSES) {
      if ((before ^ buttons) & bit) this.#send(event, buttons & bit ? 1 : 0, buttons & bit ? 'begin' : 'end');
    }
    if (before & ~buttons & LEFT) this.#send('mouseReleaseLeft', 0, 'complete');
  }

  #setInside(inside: boolean): void {
    if (inside === this.#inside) return;
    this.#inside = inside;
    this.#send('mouseInside', Number(inside), 'complete');
  }

  #sendPlace(kind: 'mouseMove' | 'mouseDrag', gesture: Gesture): void {
    this.#send(`${kind}X`, this.#at.x, gesture);
    this.#send(`${kind}Y`, this.#at.y, gesture);
  }

  #send(event: ChannelEvent, share: number, gesture: Gesture): void {
    for (const channel of this.#channels) {
      if (channel.event !== event) continue;
      // The store does not snap the channels of a genTable.
      this.#write(channel, quantise(valueAt(share, { ...channel.range, skew: 1 }), channel.range), gesture);
    }
  }

  #has(wanted: ChannelEvent): boolean {
    return this.#channels.some(({ event }) => event === wanted);
  }
}
