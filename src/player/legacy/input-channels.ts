/** Cabbage 2's mouse, key and drop channels. */

import { messageOf } from '../../format/diagnostic.ts';
import type { ChannelValue } from '../../format/model.ts';
import type { Session } from '../session.ts';

/** In the order of the bits of `PointerEvent.buttons`. */
const BUTTONS = ['MOUSE_DOWN_LEFT', 'MOUSE_DOWN_RIGHT', 'MOUSE_DOWN_MIDDLE'];
const MODIFIERS = { Shift: 'shiftKey', Ctrl: 'ctrlKey', Alt: 'altKey', Command: 'metaKey' } as const;
/** The pixels of scrolling that Cabbage 2 reports as 1. */
const WHEEL_UNIT = 512;
const ANY_FILE = { directory: '', filters: '*', openAtLastKnownLocation: true, mode: 'file' } as const;

export class InputChannels {
  readonly #form: HTMLElement;
  readonly #session: Session;
  #pressed = false;

  constructor(form: HTMLElement, session: Session, signal: AbortSignal) {
    this.#form = form;
    this.#session = session;
    const on = <Type extends keyof HTMLElementEventMap>(
      target: EventTarget,
      type: Type,
      listener: (event: HTMLElementEventMap[Type]) => void,
    ): void => {
      const guarded = (event: Event): void => {
        if (session.instrument.settings.cabbage2) listener(event as HTMLElementEventMap[Type]);
      };
      // Capturing, since a control keeps the events that it uses to itself.
      target.addEventListener(type, guarded, { capture: true, passive: false, signal });
    };
    on(form, 'pointerdown', (event) => this.#pointer(event, true));
    on(form, 'pointermove', (event) => this.#pressed || this.#pointer(event, false));
    // A drag goes on outside the form.
    for (const type of ['pointermove', 'pointerup', 'pointercancel'] as const) {
      on(window, type, (event) => this.#pressed && this.#pointer(event, event.buttons !== 0));
    }
    on(form, 'contextmenu', (event) => this.#reads('MOUSE_DOWN_RIGHT') && event.preventDefault());
    on(form, 'wheel', (event) => this.#wheel(event));
    on(window, 'keydown', (event) => this.#key(event, 1));
    on(window, 'keyup', (event) => this.#key(event, 0));
    on(form, 'dragover', (event) => this.#reads('_DROPPED') && event.preventDefault());
    on(form, 'drop', (event) => this.#drop(event));
  }

  #reads(channel: string): boolean {
    return this.#session.instrument.text.includes(channel);
  }

  /** A `complete` write is never skipped, which a press needs and a move does not. */
  #write(channel: string, value: ChannelValue, gesture: 'value' | 'complete' = 'complete'): void {
    const { store } = this.#session;
    if (store.value(channel) !== value) store.write(channel, value, { gesture, scope: 'none' });
  }

  #pointer(event: PointerEvent, pressed: boolean): void {
    const box = this.#form.getBoundingClientRect();
    const scale = box.width / this.#form.offsetWidth || 1;
    if (event.type !== 'pointercancel') {
      this.#write('MOUSE_X', Math.round((event.clientX - box.left) / scale), 'value');
      this.#write('MOUSE_Y', Math.round((event.clientY - box.top) / scale), 'value');
    }
    // The widget that was pressed stays current for the whole drag.
    if (!this.#pressed) this.#write('CURRENT_WIDGET', this.#channelUnder(event), 'value');
    this.#pressed = pressed;
    BUTTONS.forEach((channel, bit) => this.#write(channel, pressed ? (event.buttons >> bit) & 1 : 0));
  }

  #channelUnder(event: Event): string {
    const element = event.composedPath().find((target) => target instanceof HTMLElement && target.dataset.widgetId);
    const widget = this.#session.store.widgets.find((element as HTMLElement | undefined)?.dataset.widgetId ?? '');
    return widget && widget.type !== 'form' ? (widget.channels[0]?.id ?? widget.id) : '';
  }

  #wheel(event: WheelEvent): void {
    if (!this.#reads('MOUSEWHEEL_DELTA_') || event.ctrlKey) return;
    event.preventDefault();
    const { store } = this.#session;
    store.write('MOUSEWHEEL_DELTA_X', -event.deltaX / WHEEL_UNIT + 0, { retrigger: true, scope: 'none' });
    store.write('MOUSEWHEEL_DELTA_Y', -event.deltaY / WHEEL_UNIT + 0, { retrigger: true, scope: 'none' });
  }

  #key(event: KeyboardEvent, down: number): void {
    const [target] = event.composedPath();
    const typing = target instanceof HTMLElement && (target.isContentEditable || target.matches('input, textarea'));
    if ((typing && down) || !this.#reads('KEY_')) return;
    const held = Object.entries(MODIFIERS).flatMap(([name, key]) => (event[key] ? name : []));
    this.#write('KEY_MODIFIERS', held.join(' '));
    if (['Shift', 'Control', 'Alt', 'Meta'].includes(event.key)) return;
    if (down) this.#write('KEY_PRESSED', event.key);
    this.#write('KEY_DOWN', down);
  }

  #drop(event: DragEvent): void {
    const { dataTransfer } = event;
    const channel = dataTransfer?.files.length ? 'LAST_FILE_DROPPED' : 'LAST_TEXT_DROPPED';
    if (!dataTransfer || !this.#reads(channel)) return;
    event.preventDefault();
    event.stopPropagation();
    const session = this.#session;
    if (channel === 'LAST_TEXT_DROPPED') return this.#write(channel, dataTransfer.getData('text/plain'));
    session.chooser.drop(channel, dataTransfer, ANY_FILE).then(
      (path) => path !== undefined && session.store.write(channel, path, { retrigger: true }),
      (error: unknown) => session.notify('error', messageOf(error)),
    );
  }
}
