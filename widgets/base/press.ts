import type { LitElement } from 'lit';
import { drag } from './drag.ts';
import type { Placed } from './geometry.ts';

export interface PressHandlers {
  down(event: Event): void;
  up?(): void;
}

/** Calls `down` and then `up`, once each, for a press by mouse, finger, Space, Enter or a screen reader. */
export class Press {
  readonly #widget: Placed & LitElement & { enabled: boolean };
  readonly #handlers: PressHandlers;
  #held: 'pointer' | 'key' | undefined;
  /** The click that follows a pointer's press has been answered already. */
  #clickIsDue = false;

  constructor(widget: Placed & LitElement & { enabled: boolean }, handlers: PressHandlers) {
    this.#widget = widget;
    this.#handlers = handlers;
    for (const type of ['pointerdown', 'click', 'keydown', 'keyup', 'focusout']) widget.addEventListener(type, this);
    widget.addController({ hostDisconnected: () => this.#up() });
  }

  handleEvent(event: Event): void {
    if (event.type === 'pointerdown') this.#pointerDown(event as PointerEvent);
    else if (event instanceof KeyboardEvent) this.#key(event);
    else if (event.type === 'focusout') {
      if (this.#held === 'key') this.#up();
    } else if (this.#clickIsDue) this.#clickIsDue = false;
    else if (this.#down('key', event)) this.#up();
  }

  #pointerDown(event: PointerEvent): void {
    if (event.button !== 0 || !this.#down('pointer', event)) return;
    this.#clickIsDue = true;
    drag(this.#widget, event, {
      end: (released) => {
        this.#clickIsDue = released;
        this.#up();
      },
    });
  }

  #key(event: KeyboardEvent): void {
    if (event.key !== ' ' && event.key !== 'Enter') return;
    if (event.type === 'keydown' && (event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    if (event.type === 'keydown') this.#down('key', event);
    else if (this.#held === 'key') this.#up();
  }

  #down(by: 'pointer' | 'key', event: Event): boolean {
    if (this.#held || !this.#widget.enabled) return false;
    this.#held = by;
    this.#handlers.down(event);
    return true;
  }

  #up(): void {
    if (!this.#held) return;
    this.#held = undefined;
    this.#handlers.up?.();
  }
}
