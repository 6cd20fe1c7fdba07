import { CabbageWidget } from '../base/widget.ts';

/** By place, not by letter, so that they form an octave on any layout. */
const CODES = [...'AWSEDFTGYHUJK'].map((letter) => `Key${letter}`);
const OCTAVE_KEYS: Record<string, number | undefined> = { KeyZ: -1, KeyX: 1 };
export const TYPED_VELOCITY = 80;
const NOT_FOR_TEXT = ['button', 'checkbox', 'color', 'file', 'radio', 'range', 'reset', 'submit'];

/** Whether a key is meant for a text field, an editor, a menu or a dialog. */
function isSpokenFor(event: KeyboardEvent): boolean {
  const path = event.composedPath();
  const [target] = path;
  if (target instanceof HTMLInputElement) return !NOT_FOR_TEXT.includes(target.type);
  if (target instanceof HTMLTextAreaElement) return !target.readOnly;
  // An instrument's own menu, or a device picker, keeps the focus after a choice, when the player wants to hear the result.
  if (target instanceof HTMLSelectElement) {
    return !target.hasAttribute('data-playable') && !path.some((node) => node instanceof CabbageWidget);
  }
  return path.some(
    (node) =>
      node instanceof HTMLElement &&
      (node.isContentEditable || node.matches('dialog, option, [role=dialog], [role=menu], [role=textbox]')),
  );
}

export interface TypingHandlers {
  wanted(): boolean;
  down(code: string, semitones: number): void;
  up(code: string): void;
  shift(octaves: number): void;
}

/**
 * Plays the typing keys wherever the focus is, unless they are wanted for text. The first listener to want a key has
 * it, so one on the window gets only what those on the document leave.
 */
export function listenToTyping(on: Document | Window, handlers: TypingHandlers, signal?: AbortSignal): void {
  const down = (event: KeyboardEvent): void => {
    const [semitones, octaves] = [CODES.indexOf(event.code), OCTAVE_KEYS[event.code]];
    if ((semitones < 0 && !octaves) || event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    if (!handlers.wanted() || isSpokenFor(event)) return;
    event.preventDefault();
    if (event.repeat) return;
    if (octaves) handlers.shift(octaves);
    else handlers.down(event.code, semitones);
  };
  const releaseAll = (): void => CODES.forEach((code) => handlers.up(code));
  const up = (event: KeyboardEvent): void => {
    // A Mac reports no release of a key while Command is down.
    if (event.key === 'Meta') releaseAll();
    else if (CODES.includes(event.code)) handlers.up(event.code);
  };
  on.addEventListener('keydown', (event) => down(event as KeyboardEvent), { signal });
  window.addEventListener('keyup', up, { signal, capture: true });
  window.addEventListener('blur', releaseAll, { signal });
}
