import type { EngineCommand, EngineEvent, EngineLink } from '../engine/protocol.ts';
import type { Unsubscribe } from '../format/emitter.ts';
import type { ChannelValue, WidgetNode } from '../format/model.ts';
import type { InstrumentState, StoreEvent } from '../state/instrument-state.ts';

/** Keeps a store and an engine in step, in both directions. */
export class EngineSync {
  readonly #store: InstrumentState;
  readonly #engine: EngineLink;
  readonly #subscriptions: Unsubscribe[];
  /** Writes made in one task travel together, so a region's start and length arrive in the same k-cycle. */
  readonly #pending = new Map<string, ChannelValue>();
  #retrigger: string[] = [];
  /** Channels in the middle of a gesture, whose echoes from Csound would pull the control out of the user's hand. */
  readonly #held = new Set<string>();
  #declared: readonly WidgetNode[];

  constructor(store: InstrumentState, engine: EngineLink) {
    this.#store = store;
    this.#engine = engine;
    this.#declared = store.declared;
    this.#subscriptions = [
      store.events.subscribe((event) => this.#fromStore(event)),
      engine.subscribe((event) => this.#fromEngine(event)),
    ];
  }

  /** Sends a command after the writes that came before it. */
  send(command: EngineCommand): void {
    this.flush();
    this.#engine.send(command);
  }

  /** Sends the waiting writes now. A host that performs without yielding calls this between k-cycles. */
  flush(): void {
    if (this.#pending.size === 0) return;
    const command: EngineCommand = { type: 'channels', values: [...this.#pending], retrigger: this.#retrigger };
    this.#pending.clear();
    this.#retrigger = [];
    this.#engine.send(command);
  }

  dispose(): void {
    this.flush();
    for (const unsubscribe of this.#subscriptions) unsubscribe();
  }

  #fromStore(event: StoreEvent): void {
    if (event.type === 'widgets') this.#held.clear();
    if (event.origin === 'engine') return;
    if (event.type === 'value') {
      const { channel, value, gesture } = event;
      if (gesture === 'begin') this.#held.add(channel);
      else if (gesture !== 'value') this.#held.delete(channel);
      // A press and its release are both events; only the steps of a drag may be skipped.
      if (gesture !== 'value' && event.changed && this.#pending.has(channel)) this.flush();
      if (this.#pending.size === 0) void Promise.resolve().then(() => this.flush());
      this.#pending.set(channel, value);
      if (event.retrigger) this.#retrigger.push(channel);
    } else if (event.type === 'patch') {
      this.send({ type: 'widget', id: event.widget.id, patch: event.patch });
    } else if (event.type === 'widgets' && this.#declared !== this.#store.declared) {
      this.#declared = this.#store.declared;
      this.send({ type: 'widgets', widgets: this.#store.widgets.nodes });
    }
  }

  #fromEngine(event: EngineEvent): void {
    const store = this.#store;
    if (event.type === 'values') {
      for (const [channel, value] of event.values) {
        if (!this.#held.has(channel)) store.write(channel, value, { origin: 'engine' });
      }
    } else if (event.type === 'patches') {
      for (const [id, patch] of event.patches) store.patch(id, patch, 'engine');
    } else if (event.type === 'created') store.create(event.widgets, 'engine');
    else if (event.type === 'stateLoaded') store.events.emit({ type: 'state', origin: 'engine' });
  }
}
