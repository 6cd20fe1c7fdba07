import { listenToTyping, TYPED_VELOCITY } from '../../../widgets/keyboard/typing.ts';
import type { Bridge } from '../../bridge/bridge.ts';
import { Emitter } from '../../format/emitter.ts';
import type { SavoyPlayer } from '../../player/player.ts';
import { needsOf } from '../../player/playing/needs.ts';
import { clamp } from '../../state/range.ts';

const [NOTE_OFF, NOTE_ON] = [0x80, 0x90];
const HIGHEST_START = 108;

export function takesNotes({ session }: SavoyPlayer): boolean {
  return session !== undefined && needsOf(session.instrument, session.project.files).notes;
}

/** The typing keys, for an instrument that has no keyboard of its own to take them. */
export class TypingKeys {
  readonly changes = new Emitter<void>();
  /** The note that A plays. */
  first = 60;

  constructor(player: SavoyPlayer, wanted: () => boolean, signal?: AbortSignal) {
    /** With the bridge that got the press, since the player may have opened another project by the release. */
    const held = new Map<string, { note: number; bridge: Bridge }>();
    // After a change of octave, two keys can hold one note.
    const isHeld = (note: number, bridge: Bridge): boolean =>
      [...held.values()].some((each) => each.note === note && each.bridge === bridge);
    const down = (code: string, semitones: number): void => {
      const [note, bridge] = [this.first + semitones, player.session?.bridge];
      if (!bridge || held.has(code)) return;
      if (!isHeld(note, bridge)) bridge.sendMidi(NOTE_ON, note, TYPED_VELOCITY);
      held.set(code, { note, bridge });
    };
    const up = (code: string): void => {
      const key = held.get(code);
      held.delete(code);
      if (key && !isHeld(key.note, key.bridge)) key.bridge.sendMidi(NOTE_OFF, key.note, 0);
    };
    const shift = (octaves: number): void => {
      this.first = clamp(this.first + 12 * octaves, 0, HIGHEST_START);
      this.changes.emit();
    };
    listenToTyping(window, { element: player, wanted, down, up, shift }, signal);
  }
}
