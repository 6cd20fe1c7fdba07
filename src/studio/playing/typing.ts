import { listenToTyping, TYPED_VELOCITY } from '../../../widgets/keyboard/typing.ts';
import { Emitter } from '../../format/emitter.ts';
import { clamp } from '../../state/range.ts';
import type { Studio } from '../api.ts';

const [NOTE_OFF, NOTE_ON] = [0x80, 0x90];
const HIGHEST_START = 108;

/** The typing keys, for an instrument that has no keyboard of its own to take them. */
export class TypingKeys {
  readonly changes = new Emitter<void>();
  /** The note that A plays. */
  first = 60;

  constructor(studio: Studio) {
    const held = new Map<string, number>();
    const send = (status: number, note: number, velocity = 0): void =>
      studio.session.bridge.sendMidi(status, note, velocity);
    listenToTyping(window, {
      wanted: () => studio.player.state === 'playing' && !studio.designing,
      down: (code, semitones) => {
        if (held.has(code)) return;
        held.set(code, this.first + semitones);
        send(NOTE_ON, this.first + semitones, TYPED_VELOCITY);
      },
      up: (code) => {
        const note = held.get(code);
        if (note !== undefined && held.delete(code)) send(NOTE_OFF, note);
      },
      shift: (octaves) => {
        this.first = clamp(this.first + 12 * octaves, 0, HIGHEST_START);
        this.changes.emit();
      },
    });
  }
}
