import { Emitter, type Unsubscribe } from '../format/emitter.ts';
import type { DrawnTable } from '../format/files/snapshot.ts';
import type { ChannelValue } from '../format/model.ts';
import type { FollowValue, StateEvent } from './changes.ts';
import { sameSamples } from './drawn-tables.ts';
import type { InstrumentState } from './instrument-state.ts';
import { positionOf, travelOf } from './range.ts';
import { isFileChoice, isPassing, type BoundChannel } from './widget-set.ts';

const MAX_CONTROL_STEPS = 1000;
/** Small moves of one control this close together, as from a wheel or a MIDI controller, are one step. */
const RUN_MS = 500;
const SMALL_MOVE = 0.05;

type Pair<T> = [before: T, after: T];

interface Step {
  /** Each channel's value, with whatever links and radio groups changed in consequence. */
  values: Map<string, Pair<ChannelValue>>;
  tables: Map<number, Pair<DrawnTable>>;
  preset?: Pair<string | undefined>;
  /** The control that made it by a small move, or the table that was drawn on. */
  nudged?: string | number;
  time: number;
}

function extend<Key, T>(changes: Map<Key, Pair<T>>, key: Key, [before, after]: Pair<T>): void {
  changes.set(key, [changes.get(key)?.[0] ?? before, after]);
}

/** Undo and redo of what a user does to the state. One gesture, or one preset, is one step. */
export class ControlHistory {
  readonly changes = new Emitter<void>();
  readonly #store: InstrumentState;
  readonly #now: () => number;
  readonly #unsubscribe: Unsubscribe;
  /** The channels that are in the middle of a gesture. */
  readonly #held = new Set<string>();
  readonly #done: Step[] = [];
  readonly #undone: Step[] = [];
  #open: Step | undefined;

  constructor(store: InstrumentState, now = Date.now) {
    this.#store = store;
    this.#now = now;
    this.#unsubscribe = store.events.subscribe((event) => this.#heard(event));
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
    // Going back again returns to the controls as they are now, whatever the orchestra has made of them since.
    for (const [id, pair] of step.values) pair[1 - side] = this.#store.value(id) ?? pair[1 - side]!;
    const values = [...step.values].filter(([id]) => this.#control(id)).map(([id, pair]) => [id, pair[side]] as const);
    const tables = [...step.tables.values()].map((pair) => pair[side]);
    this.#store.restore({ values, tables, ...(step.preset && { preset: step.preset[side] }) }, this);
    this.changes.emit();
  }

  /** Actions, meters and pointer channels hold nothing worth going back to. */
  #control(id: string): BoundChannel | undefined {
    const [bound] = this.#store.widgets.boundTo(id);
    return bound && !isPassing(bound) && bound.widget.type !== 'keyboard' ? bound : undefined;
  }

  #heard(event: StateEvent): void {
    const cause = event.type === 'value' ? event.cause : event.origin;
    if (event.type === 'rename' && event.channel) this.#rename(event.from, event.to);
    else if (event.type === 'moved') this.#follow(event.follow);
    else if (event.type === 'widgets') for (const id of this.#held) void (this.#control(id) ?? this.#held.delete(id));
    if (typeof cause !== 'object' || cause === this) return;
    if (event.type === 'value') this.#moved(event);
    else if (event.type === 'table' && event.before && event.now) {
      const isFirst = !this.#open;
      extend(this.#step().tables, event.table, [event.before, event.now]);
      if (isFirst) this.#step().nudged = event.table;
    } else if (event.type === 'preset' && this.#open) {
      this.#open.preset = [this.#open.preset ? this.#open.preset[0] : event.before, this.#store.preset];
    } else if (event.type === 'restored' && this.#open) this.#open.nudged = undefined;
  }

  #moved({ channel, before, value, gesture, origin, cause }: Extract<StateEvent, { type: 'value' }>): void {
    const bound = this.#control(channel);
    if (!bound || before === undefined) return;
    const byHand = origin === cause;
    // One control may move several channels at once, but a channel that moves again has begun a new step.
    const isNew = gesture !== 'complete' || this.#open?.values.has(channel);
    if (byHand && this.#held.size === 0 && gesture !== 'end' && isNew) this.#close();
    if (byHand && gesture === 'begin') this.#held.add(channel);
    if (byHand && gesture === 'end') this.#held.delete(channel);
    const step = this.#step();
    if (before === value) return;
    if (byHand && step.values.size === 0 && this.#held.size === 0 && isSmall(bound, before, value))
      step.nudged = channel;
    extend(step.values, channel, [before, value]);
    // An orchestra clears its region for a new sound, so the regions come back with the old one.
    for (const id of isFileChoice(bound) ? this.#store.widgets.channelIds : []) {
      const now = this.#store.value(id)!;
      if (this.#control(id)?.widget.type === 'genTable' && !step.values.has(id)) step.values.set(id, [now, now]);
    }
  }

  #rename(from: string, to: string): void {
    for (const { values } of [...this.#done, ...this.#undone]) {
      const pair = values.get(from);
      if (pair && values.delete(from)) values.set(to, pair);
    }
  }

  #follow(follow: FollowValue): void {
    for (const { values } of [...this.#done, ...this.#undone]) {
      for (const [id, [before, after]] of values) values.set(id, [follow(id, before), follow(id, after)]);
    }
  }

  /** Links act before the task ends, so a step is whole by then unless a gesture is still under way. */
  #step(): Step {
    void Promise.resolve().then(() => this.#held.size === 0 && this.#close());
    return (this.#open ??= { values: new Map(), tables: new Map(), time: this.#now() });
  }

  #close(): void {
    const [step, last] = [this.#open, this.#done.at(-1)];
    this.#open = undefined;
    if (!step) return;
    const isDrawn = [...step.tables.values()].some(([before, after]) => !sameSamples(before.samples, after.samples));
    if (!isDrawn && [...step.values.values()].every(([before, after]) => before === after)) return;
    const isRun = step.nudged !== undefined && step.nudged === last?.nudged && step.time - last.time < RUN_MS;
    if (isRun && !this.canRedo) {
      for (const [id, pair] of step.values) extend(last.values, id, pair);
      for (const [table, pair] of step.tables) extend(last.tables, table, pair);
      last.time = step.time;
    } else if (this.#done.push(step) > MAX_CONTROL_STEPS) this.#done.shift();
    this.#undone.length = 0;
    this.changes.emit();
  }
}

function isSmall({ widget, channel }: BoundChannel, before: ChannelValue, after: ChannelValue): boolean {
  if (typeof before === 'string' || typeof after === 'string') return widget.type === 'textEditor';
  const travel = travelOf(widget, channel);
  return Math.abs(positionOf(after, travel) - positionOf(before, travel)) < SMALL_MOVE;
}
