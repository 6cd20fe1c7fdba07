import * as db from '../../audio/mixer/index.ts';
import { STRIPS } from '../../audio/mixer/protocol.ts';
import { messageOf } from '../../format/diagnostic.ts';
import { Emitter } from '../../format/emitter.ts';
import type { Playback, Studio } from '../api.ts';
import { attempt } from '../ui/index.ts';
import { stageSource, type Source, type SourceMaker } from './sources.ts';

export interface Channel {
  strip: db.Strip;
  source: Source;
  /** Stop or Panic silenced it, so the next Run starts it again. */
  waiting: boolean;
}

const FULL = `The mixer has ${STRIPS} strips, and all are in use. Remove one first.`;

/** The studio's mixer. Each source is a DBAudio client, and the first is always the instrument on the stage. */
export class Board implements Playback {
  readonly changes = new Emitter<void>();
  readonly levels = new Emitter<void>();
  mixer!: db.Mixer;
  readonly #studio: Studio;
  readonly #channels = new WeakMap<db.Strip, Channel>();
  #isPatched = false;

  constructor(studio: Studio) {
    this.#studio = studio;
    this.#build();
    studio.on('project', ({ name }) => this.mixer.strips[0]?.set({ name }));
    // Run should be heard, whatever was left paused.
    studio.on('state', (state) => state === 'starting' && this.mixer.strips[0]?.set({ paused: false }));
  }

  get channels(): Channel[] {
    return this.mixer.strips.flatMap((strip) => this.#channels.get(strip) ?? []);
  }

  /** The studio's Run, Stop and Panic reach the stage's instrument by themselves. */
  get added(): Channel[] {
    return this.channels.filter(({ strip }) => strip.index > 0);
  }

  get playing(): boolean {
    return this.added.some(({ source }) => source.playing);
  }

  get isFull(): boolean {
    return this.mixer.strips.length === STRIPS;
  }

  /** Whether anything but the stage's instrument, as it is, may be heard. */
  get isInUse(): boolean {
    return !this.mixer.closed && (!this.mixer.transparent || this.mixer.strips[0]?.speed !== 1);
  }

  /** Puts a source on a strip and starts it. The first newcomer takes the crossfader's far end. */
  add(name: string, make: SourceMaker, settings: Partial<db.StripSettings> = {}): void {
    const isSecond = this.mixer.strips.length === 1;
    const strip = this.#connect(name, make);
    strip.set({ side: isSecond ? 'right' : 'none', ...settings });
    strip.tell(db.DBMSG_PLAY);
  }

  /** Starts the strips that wait. Those that are playing go on undisturbed. */
  run(): void {
    for (const { source, waiting } of this.added) if (waiting) void attempt(() => source.play());
  }

  stop(): void {
    for (const channel of this.added) this.#hold(channel);
  }

  panic(): void {
    for (const channel of this.added) {
      if (channel.source.panic) channel.source.panic();
      else this.#hold(channel);
    }
  }

  /** Back to the stage's instrument alone, with every control where it started. */
  reset(): void {
    const { live } = this.#studio.session.engines;
    const { mixer } = this;
    if (mixer.strips[0] && mixer.context === live.context) live.output.disconnect(mixer.inputOf(mixer.strips[0]));
    mixer.close();
    this.#build();
  }

  #hold(channel: Channel): void {
    const waiting = channel.waiting || channel.source.playing;
    void attempt(() => channel.source.stop());
    channel.waiting = waiting;
    this.changes.emit();
  }

  /** A crossfader that is left with nothing to fade to would only silence the rest. */
  #remove(strip: db.Strip): void {
    const { side } = strip.settings;
    strip.close();
    const { strips } = this.mixer;
    const isEndEmpty = side !== 'none' && !strips.some(({ settings }) => settings.side === side);
    if (isEndEmpty || strips.length === 1) this.mixer.set({ crossfader: 0.5 });
  }

  #build(): void {
    const studio = this.#studio;
    const { context } = studio.session.engines.live;
    const mixer = (this.mixer = new db.Mixer({ context }));
    mixer.levels.subscribe(() => this.levels.emit());
    mixer.changes.subscribe(() => this.#patch());
    mixer.ready.catch((error) => studio.toast(`The mixer could not start: ${messageOf(error)}`, { severity: 'error' }));
    // The engine gives up a context whose thread has stalled, and every strip was in that thread.
    context.addEventListener('statechange', () => {
      if (context.state !== 'closed' || this.mixer !== mixer) return;
      if (this.isInUse) studio.log('The mixer was reset, because the audio thread had to be replaced.', 'warning');
      this.reset();
    });
    this.#connect(studio.project.name, stageSource(studio)).set({ side: 'left' });
  }

  /** While it would change nothing, the mixer only listens, so an instrument keeps all its channels. */
  #patch(): void {
    const { live } = this.#studio.session.engines;
    const { mixer } = this;
    const isNeeded = !mixer.closed && !mixer.transparent;
    if (isNeeded !== this.#isPatched) {
      this.#isPatched = isNeeded;
      live.divert(isNeeded);
      if (isNeeded) mixer.output.connect(live.speakers);
      else mixer.output.disconnect();
    }
    this.changes.emit();
  }

  #connect(name: string, make: SourceMaker): db.Strip {
    const client = db.DBAudio_Get_Functions(this.mixer);
    // The sources play into the strip's input, so no PCM is ever written in this format.
    if (client.DBAudio_Init(name, db.AFMT_S16_LE, 44100, db.STEREO) === db.FAILURE) {
      throw new Error(client.errno === db.ERROR_NO_FREE_CHANNELS ? FULL : db.describeError(client.errno));
    }
    const strip = client.strip!;
    const changed = (): void => {
      const channel = this.#channels.get(strip);
      if (channel?.source.playing) channel.waiting = false;
      this.changes.emit();
    };
    const source = make({ input: this.mixer.inputOf(strip), changed });
    this.#channels.set(strip, { strip, source, waiting: false });
    strip.changes.subscribe(() => (strip.closed ? source.close() : source.setSpeed(strip.speed)));
    client.DBAudio_Clear_Channel_Flag(client.DBAudio_Get_Channel_Flags() & ~source.flags);
    client.DBAudio_Set_Channel_Flag(source.flags);

    const actions = new Map<number, () => unknown>([
      [db.DBMSG_PLAY, () => (client.DBAudio_Pause(0), source.play())],
      [db.DBMSG_STOP, () => source.stop()],
      [db.DBMSG_EJECT, () => this.#remove(strip)],
    ]);
    const mask = [...actions.keys()].reduce((all, type) => all | type);
    client.DBAudio_Set_Message_Handler(({ msg_type }) => void attempt(actions.get(msg_type)!), mask);
    strip.messages.subscribe(client.DBAudio_Handle_Message_Queue);
    return strip;
  }
}
