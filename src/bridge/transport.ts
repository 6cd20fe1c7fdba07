import type { EngineCommand, EngineEvent, Position, RunState } from '../engine/protocol.ts';
import { sequenceOf, type Sequence } from '../engine/transport/sequence.ts';
import { tempoAt, type Clip } from '../format/clip/clip.ts';
import { Emitter, type Unsubscribe } from '../format/emitter.ts';
import { equal, type Json } from '../format/json/json.ts';
import {
  changeByChannel,
  channelValues,
  DEFAULT_TRANSPORT,
  roundLoop,
  type TransportChange,
  type TransportSettings,
} from '../format/transport.ts';
import type { InstrumentState } from '../state/instrument-state.ts';

export type TransportEvent =
  /** Only what has changed. `origin` is what was given to `set`. */
  | { type: 'change'; change: TransportChange; origin: unknown }
  /** It has started, stopped, jumped or changed its tempo. The studio also sends this once a frame while it moves. */
  | { type: 'position' };

/** A follower is brought back into step when it is this many seconds out. */
const IN_STEP = 0.005;

/** The page's end of the transport. It keeps the settings and the clip from run to run; the clock is in the engine. */
export class Transport {
  readonly events = new Emitter<TransportEvent>();
  readonly #send: (command: EngineCommand) => void;
  readonly #now: () => number | undefined;
  #settings = DEFAULT_TRANSPORT;
  #clip: Clip | undefined;
  #sequence: Sequence | undefined;
  /** Where it starts after a stop, and where stopping returns to. */
  #start = 0;
  /** The engine's latest report, while it runs. */
  #reported: Position | undefined;
  #leader: Transport | undefined;
  /** Each with whether it plays the clip, or only keeps its time. */
  readonly #followers = new Map<Transport, boolean>();

  /** `now` reads the host's clock, where there is one. */
  constructor(send: (command: EngineCommand) => void, now: () => number | undefined = () => undefined) {
    this.#send = send;
    this.#now = now;
  }

  get settings(): TransportSettings {
    return this.#settings;
  }

  /** Whether time is passing, which takes a running instrument. */
  get moving(): boolean {
    return this.#reported?.playing ?? false;
  }

  get beat(): number {
    const at = this.#reported;
    if (!at?.playing) return at?.beat ?? this.#start;
    const beat = this.beatAt(Math.max(at.time, this.#now() ?? at.time));
    const { loop } = this.#settings;
    return at.beat < loop.end ? roundLoop(beat, loop) : beat;
  }

  /** The tempo at this position, which a clip's tempo map may have changed. */
  get tempo(): number {
    const { tempo, external } = this.#settings;
    return this.#reported?.tempo ?? (this.#clip && !external ? tempoAt(this.#clip, this.#start, tempo) : tempo);
  }

  get clip(): Clip | undefined {
    return this.#clip;
  }

  /** What plays along. It can be replaced while playing: notes that are sounding end when they would have. */
  set clip(clip: Clip | undefined) {
    this.#load(clip, clip && sequenceOf(clip));
    for (const follower of this.#followers.keys()) this.#shareClip(follower);
  }

  /** Keeps another instrument in the same audio context to this tempo, metre and position. */
  lead(follower: Transport, playsClip: boolean): Unsubscribe {
    this.#followers.set(follower, playsClip);
    follower.#leader = this;
    this.#shareClip(follower);
    this.#share(follower, { ...this.#settings, beat: this.#start });
    return () => {
      this.#followers.delete(follower);
      follower.#leader = undefined;
    };
  }

  /** The position at a time on the audio context's clock, near now. It is not wrapped round the loop. */
  beatAt(time: number): number {
    const at = this.#reported;
    return at?.playing ? at.beat + ((time - at.time) * at.tempo) / 60 : this.beat;
  }

  /** Stopping returns to the position that was last chosen. `at` is a time on the audio context's clock. */
  set(wanted: TransportChange, origin?: unknown, at?: number): void {
    const known: Record<string, unknown> = { ...this.#settings };
    const change: TransportChange = Object.fromEntries(
      Object.entries(wanted).filter(([key, value]) => value !== undefined && !equal(value as Json, known[key] as Json)),
    );
    if (Object.keys(change).length === 0) return;
    const { beat, seconds: _seconds, ...settings } = change;
    this.#settings = { ...this.#settings, ...settings };
    this.#start = beat ?? this.#start;
    const sent = change.playing === false ? { ...change, beat: this.#start } : change;
    this.#send({ type: 'transport', change: sent, at });
    for (const follower of this.#followers.keys()) this.#share(follower, sent, at);
    this.events.emit({ type: 'change', change, origin });
    if (!this.#reported) this.events.emit({ type: 'position' });
  }

  /**
   * Writing one of the transport's channels sets it. In return the state holds a tempo or metre that has been changed, so
   * that exports and renders start with it, and a control that has one of the channels follows.
   */
  join(store: InstrumentState): Unsubscribe {
    const take = (channel: string, value: unknown): void => {
      const change = changeByChannel(channel, value, this.#settings.metre);
      if (Object.keys(change).length > 0) this.set(change, store);
    };
    const give = ({ tempo, metre, playing, recording }: TransportChange): void => {
      const timing = new Map(channelValues({ tempo, metre }));
      const usual = new Map(channelValues(DEFAULT_TRANSPORT));
      for (const [channel, value] of [...timing, ...channelValues({ playing, recording })]) {
        if (store.value(channel) === undefined && (!timing.has(channel) || value === usual.get(channel))) continue;
        const scope = store.widgets.boundTo(channel).length > 0 ? undefined : 'all';
        store.write(channel, value, { origin: 'preview', cause: 'engine', scope });
      }
    };
    for (const [channel] of channelValues(this.#settings)) take(channel, store.value(channel));
    give(this.#settings);
    const subscriptions = [
      store.events.subscribe((event) => {
        if (event.type === 'value' && event.cause !== 'engine') take(event.channel, event.value);
      }),
      this.events.subscribe((event) => event.type === 'change' && event.origin !== store && give(event.change)),
    ];
    return () => subscriptions.forEach((unsubscribe) => unsubscribe());
  }

  /** What a run starts from. One that replaces another is given the exact position in the engine's thread. */
  forRun(): Pick<RunState, 'transport' | 'clip'> {
    return { transport: { ...this.#settings, beat: (this.#leader ?? this).beat }, clip: this.#sequence };
  }

  hear(event: EngineEvent): void {
    if (event.type !== 'position') return;
    this.#reported = event;
    for (const each of [this, ...this.#followers.keys()]) each.#fallIntoStep();
    this.events.emit({ type: 'position' });
  }

  /** The run is over. */
  rest(): void {
    this.#reported = undefined;
    this.events.emit({ type: 'position' });
  }

  #load(clip: Clip | undefined, sequence: Sequence | undefined): void {
    [this.#clip, this.#sequence] = [clip, sequence];
    this.#send({ type: 'clip', clip: sequence });
  }

  #shareClip(follower: Transport): void {
    const clip = this.#clip;
    if (this.#followers.get(follower)) follower.#load(clip, this.#sequence);
    else follower.clip = clip && { ...clip, notes: [], messages: [], lanes: [] };
  }

  #share(follower: Transport, change: TransportChange, at?: number): void {
    follower.set({ ...change, click: undefined, bypass: undefined }, this, at);
  }

  /** The two start at different moments, since each has to compile. */
  #fallIntoStep(): void {
    const leader = this.#leader;
    if (!leader?.moving || !this.moving) return;
    const at = this.#now();
    const { beat, tempo, settings } = leader;
    const { on, start, end } = settings.loop;
    const apart = Math.abs(beat - this.beat);
    const distance = on ? Math.min(apart, Math.abs(end - start - apart)) : apart;
    if ((60 * distance) / tempo > IN_STEP) this.#send({ type: 'transport', change: { beat }, at });
  }
}
