import type { ReactiveController } from 'lit';
import { CabbageWidget } from '../base/widget.ts';

/** By place, not by letter, so that they form an octave on any layout. */
const CODES = [...'AWSEDFTGYHUJK'].map((letter) => `Key${letter}`);
const NOT_FOR_TEXT = ['button', 'checkbox', 'color', 'file', 'radio', 'range', 'reset', 'submit'];

/** Whether a key is meant for a text field, an editor, a menu or a dialog. */
function isSpokenFor(event: KeyboardEvent): boolean {
  const path = event.composedPath();
  const [target] = path;
  if (target instanceof HTMLInputElement) return !NOT_FOR_TEXT.includes(target.type);
  if (target instanceof HTMLTextAreaElement) return !target.readOnly;
  // An instrument's own menu keeps the focus after a choice, when the player wants to hear the result.
  if (target instanceof HTMLSelectElement) return !path.some((node) => node instanceof CabbageWidget);
  return path.some(
    (node) =>
      node instanceof HTMLElement &&
      (node.isContentEditable || node.matches('dialog, option, [role=dialog], [role=menu], [role=textbox]')),
  );
}

export interface TypingHandlers {
  down(code: string, semitones: number): void;
  up(code: string): void;
}

/** Plays the typing keys wherever the focus is, unless they are wanted for text. */
export class Typing implements ReactiveController {
  readonly #widget: CabbageWidget;
  readonly #handlers: TypingHandlers;
  #listening: AbortController | undefined;

  constructor(widget: CabbageWidget, handlers: TypingHandlers) {
    this.#widget = widget;
    this.#handlers = handlers;
    widget.addController(this);
  }

  hostConnected(): void {
    const { signal } = (this.#listening = new AbortController());
    window.addEventListener('keydown', (event) => this.#down(event), { signal });
    window.addEventListener('keyup', (event) => this.#up(event), { signal, capture: true });
    window.addEventListener('blur', () => this.#releaseAll(), { signal });
  }

  hostDisconnected(): void {
    this.#listening?.abort();
  }

  #down(event: KeyboardEvent): void {
    const semitones = CODES.indexOf(event.code);
    if (semitones < 0 || event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    if (!this.#widget.enabled || this.#widget.getClientRects().length === 0 || isSpokenFor(event)) return;
    // This also keeps a second keyboard from doubling the note.
    event.preventDefault();
    if (!event.repeat) this.#handlers.down(event.code, semitones);
  }

  #up(event: KeyboardEvent): void {
    // A Mac reports no release of a key while Command is down.
    if (event.key === 'Meta') this.#releaseAll();
    else if (CODES.includes(event.code)) this.#handlers.up(event.code);
  }

  #releaseAll(): void {
    for (const code of CODES) this.#handlers.up(code);
  }
}
