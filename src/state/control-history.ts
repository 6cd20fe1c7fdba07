import { Emitter, type Unsubscribe } from '../format/emitter.ts';
import type { ChannelValue } from '../format/model.ts';
import type { InstrumentState, StoreEvent } from './instrument-state.ts';
import { positionOf, travelOf } from './range.ts';
import { isPassing } from './widget-set.ts';

const MAX_CONTROL_STEPS = 1000;
/** Small moves of one control this close together, as from a wheel or a MIDI controller, are one step. */
const RUN_MS = 500;
const SMALL_MOVE = 0.05;

interface Step {
  /** Each channel's value before and after, with whatever links and radio groups changed in consequence. */
  changes: Map<string, [before: ChannelValue, after: ChannelValue]>;
  /** Whether a player's hand or a preset made it. What Csound does, and what follows from that, is not undone. */
  deliberate: boolean;
  /** The control that made it by a small move. */
  nudged?: string;
  time: number;
}

/** Undo and redo of control changes. One gesture, or one preset, is one step. */
export class ControlHistory {
  readonly changes = new Emitter<void>();
  readonly #store: InstrumentState;
  readonly #now: () => number;
  readonly #unsubscribe: Unsubscribe;
  readonly #held = new Set<string>();
  readonly #done: Step[] = [];
  readonly #undone: Step[] = [];
  #known = new Map<string, ChannelValue>();
  #open: Step | undefined;
  /** Who made the change that the host's own writes follow from. */
  #cause: 'engine' | 'history' | undefined;
  #closing = false;

  constructor(store: InstrumentState, now = Date.now) {
    this.#store = store;
    this.#now = now;
    this.#unsubscribe = store.events.subscribe((event) => this.#heard(event));
    this.#survey();
  }

  get canUndo(): boolean {
    return this.#done.length > 0;
  }

  get canRedo(): boolean {
    return this.#undone.length > 0;
  }

  undo(): void {
    this.#travel(this.#done, this.#undone, 0);
  }

  redo(): void {
    this.#travel(this.#undone, this.#done, 1);
  }

  dispose(): void {
    this.#unsubscribe();
  }

  #travel(from: Step[], to: Step[], side: 0 | 1): void {
    this.#close();
    const step = from.pop();
    if (!step) return;
    to.push(step);
    step.nudged = undefined;
    const present = [...step.changes].filter(([channel]) => this.#known.has(channel));
    this.#cause = 'history';
    this.#store.restore(present.map(([channel, values]) => [channel, values[side]]));
    this.#cause = undefined;
    this.changes.emit();
  }

  /** Triggers, meters and pointer channels hold nothing worth going back to. */
  #survey(): void {
    const { widgets } = this.#store;
    const kept = widgets.channelIds.filter((id) => {
      const bound = widgets.boundTo(id)[0]!;
      return !isPassing(bound) && bound.widget.type !== 'keyboard' && bound.widget.type !== 'meter';
    });
    this.#known = new Map(kept.map((id) => [id, this.#store.value(id)!]));
    for (const id of this.#held) if (!this.#known.has(id)) this.#held.delete(id);
  }

  #heard(event: StoreEvent): void {
    if (event.type === 'widgets') return this.#survey();
    if (event.type === 'state' && event.origin !== 'engine' && this.#open) {
      Object.assign(this.#open, { deliberate: true, nudged: undefined });
    }
    if (event.type !== 'value') return;
    const { channel, value, gesture, origin } = event;
    const before = this.#known.get(channel);
    if (before !== undefined) this.#known.set(channel, value);
    if (this.#cause === 'history') return;
    const byHand = typeof origin === 'object';
    if (origin !== 'host') this.#cause = byHand ? undefined : 'engine';
    this.#closeSoon();
    if (before === undefined || this.#cause === 'engine') return;
    if (byHand && this.#held.size === 0 && gesture !== 'end') this.#startStep(channel, gesture === 'complete');
    if (byHand && gesture === 'begin') this.#held.add(channel);
    if (byHand && gesture === 'end') this.#held.delete(channel);
    if (before === value) return;
    const step: Step = (this.#open ??= { changes: new Map(), deliberate: false, time: this.#now() });
    if (byHand && !step.deliberate && gesture !== 'begin' && this.#held.size === 0) {
      step.nudged = this.#isSmall(channel, before, value) ? channel : undefined;
    }
    step.deliberate ||= byHand;
    step.changes.set(channel, [step.changes.get(channel)?.[0] ?? before, value]);
  }

  /** One control may move several channels at once, but a channel that moves again has begun a new step. */
  #startStep(channel: string, isComplete: boolean): void {
    if (!isComplete || !this.#open?.deliberate || this.#open.changes.has(channel)) this.#close();
  }

  #isSmall(id: string, before: ChannelValue, after: ChannelValue): boolean {
    const { widget, channel } = this.#store.widgets.boundTo(id)[0]!;
    if (typeof before === 'string' || typeof after === 'string') return widget.type === 'textEditor';
    const travel = travelOf(widget, channel);
    return Math.abs(positionOf(after, travel) - positionOf(before, travel)) < SMALL_MOVE;
  }

  /** Links act before the task ends, so a step is whole by then unless a gesture is still under way. */
  #closeSoon(): void {
    if (this.#closing) return;
    this.#closing = true;
    queueMicrotask(() => {
      this.#closing = false;
      this.#cause = undefined;
      if (this.#held.size === 0) this.#close();
    });
  }

  #close(): void {
    const [step, last] = [this.#open, this.#done.at(-1)];
    this.#open = undefined;
    if (!step?.deliberate || [...step.changes.values()].every(([before, after]) => before === after)) return;
    const isRun = step.nudged !== undefined && step.nudged === last?.nudged && step.time - last.time < RUN_MS;
    if (isRun && !this.canRedo) {
      for (const [id, [before, after]] of step.changes)
        last.changes.set(id, [last.changes.get(id)?.[0] ?? before, after]);
      last.time = step.time;
    } else if (this.#done.push(step) > MAX_CONTROL_STEPS) this.#done.shift();
    this.#undone.length = 0;
    this.changes.emit();
  }
}
