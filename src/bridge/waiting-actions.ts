import type { EngineCommand, Opening } from '../engine/protocol.ts';
import type { ChannelValue } from '../format/model.ts';
import type { Origin, StateEvent } from '../state/changes.ts';
import type { InstrumentState } from '../state/instrument-state.ts';
import { isAction } from '../state/widget-set.ts';

const MAX_WAITING = 1000;
/** The actions keep their spacing, unless that would make the last come later than this. */
const MAX_SPREAD_SECONDS = 1;
const Status = { noteOn: 0x90, controller: 0xb0, pitchBend: 0xe0, program: 0xc0 };
/** Controllers from here up are channel-mode messages, such as "all notes off". */
const FIRST_MODE_MESSAGE = 120;

/** Presses and notes that come while an instrument is stopped. The first asks for a run, which then receives them all. */
export class WaitingActions {
  readonly #store: InstrumentState;
  readonly #wake: (origin: Origin) => boolean;
  #actions: { command: EngineCommand; at: number }[] = [];
  /** Where each pressed control stood, which is where the run must start for the orchestra to see the press. */
  #before = new Map<string, ChannelValue>();
  /** The last position of each wheel, pedal and knob, and the last program. These start nothing. */
  readonly #positions = new Map<number, EngineCommand>();
  #handedOver = false;

  /** `wake` says whether a run is on its way. */
  constructor(store: InstrumentState, wake: (origin: Origin) => boolean) {
    this.#store = store;
    this.#wake = wake;
  }

  value({ channel, value, before, origin, retrigger }: Extract<StateEvent, { type: 'value' }>): void {
    const [bound] = this.#store.widgets.boundTo(channel);
    if (!bound || !isAction(bound) || typeof origin !== 'object' || before === undefined) return;
    const { action = 'none', presets, latched } = bound.widget;
    // These are the host's own buttons.
    if (action !== 'none' || presets !== undefined || (value === before && !retrigger)) return;
    const springsBack = latched === false || bound.channel.event !== 'valueChanged';
    const isRelease = springsBack && value === bound.channel.range.min;
    const command: EngineCommand = {
      type: 'channels',
      values: [[channel, value]],
      retrigger: retrigger ? [channel] : [],
    };
    if (this.#add(command, origin, !isRelease) && !this.#before.has(channel)) this.#before.set(channel, before);
  }

  command(command: EngineCommand, origin: Origin): void {
    if (command.type !== 'midi') return void this.#add(command, origin, command.type !== 'panic');
    const { status, data1, data2 } = command;
    const kind = status & 0xf0;
    const isController = kind === Status.controller && data1 < FIRST_MODE_MESSAGE;
    if (this.#actions.length === 0 && (isController || kind === Status.pitchBend || kind === Status.program)) {
      this.#positions.set(status * 128 + (isController ? data1 : 0), command);
    } else if (status < 0xf0) this.#add(command, origin, kind === Status.noteOn && data2 > 0);
  }

  take(): { actions: Opening['actions']; before: Map<string, ChannelValue> } {
    const [first = 0, last = 0] = [this.#actions[0]?.at, this.#actions.at(-1)?.at];
    const scale = Math.min(1, MAX_SPREAD_SECONDS / (last - first));
    const actions = [
      ...[...this.#positions.values()].map((command) => ({ command, seconds: 0 })),
      ...this.#actions.map(({ command, at }) => ({ command, seconds: (at - first) * scale })),
    ];
    const before = this.#before;
    this.#positions.clear();
    this.#handedOver = this.#actions.length > 0;
    [this.#actions, this.#before] = [[], new Map<string, ChannelValue>()];
    return { actions, before };
  }

  /** The run will not come. Returns whether anything was waiting for it. */
  drop(): boolean {
    const had = this.#handedOver || this.#actions.length > 0;
    [this.#actions, this.#before, this.#handedOver] = [[], new Map<string, ChannelValue>(), false];
    return had;
  }

  /** A release is of use only after a press that is waiting. */
  #add(command: EngineCommand, origin: Origin, wakes: boolean): boolean {
    if (this.#actions.length === MAX_WAITING) return false;
    if (this.#actions.length === 0 && !(wakes && this.#wake(origin))) return false;
    this.#actions.push({ command, at: Date.now() / 1000 });
    return true;
  }
}
