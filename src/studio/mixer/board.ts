import { ABANDONED } from '../../audio/live/audio-graph.ts';
import * as db from '../../audio/mixer/index.ts';
import { STRIPS } from '../../audio/mixer/protocol.ts';
import { messageOf } from '../../format/diagnostic.ts';
import { Emitter, type Unsubscribe } from '../../format/emitter.ts';
import { equal, type Json } from '../../format/json/json.ts';
import type { Studio } from '../api.ts';
import type { LiveAudio } from '../open-instrument.ts';
import { attempt } from '../ui/index.ts';
import { Cueing } from './cueing.ts';
import { lateSource, openSource } from './opening.ts';
import {
  decodeSetup,
  encodeSetup,
  followMove,
  UNTOUCHED,
  type Controls,
  type Setup,
  type SourceSpec,
  type StripSetup,
} from './setup.ts';
import { inputSource, stageSource, type Source, type SourceMaker } from './sources.ts';

export interface Channel {
  strip: db.Strip;
  source: Source;
  /** The stage's has none. */
  spec?: SourceSpec;
  /** Stop, Panic or leaving the project silenced it, so the next Run starts it again. */
  waiting: boolean;
}

const FULL = `The mixer has ${STRIPS} strips, and all are in use. Remove one first.`;

function controlsOf({ settings: { left, muted, paused, cued, pitch, side } }: db.Strip): Controls {
  return { volume: left, muted, paused, cued, pitch, side };
}

function setControls(strip: db.Strip, { volume, muted, paused, cued, pitch, side }: Controls): void {
  strip.set({ left: volume, right: volume, muted, paused, cued, pitch, side });
}

/** The open project's mixer. Each source is a DBAudio client, and the first is always the instrument on the stage. */
export class Board {
  readonly changes = new Emitter<void>();
  readonly levels = new Emitter<void>();
  mixer!: db.Mixer;
  cueing!: Cueing;
  readonly #studio: Studio;
  /** It outlives projects, and is needed even between two of them. */
  readonly #audio: LiveAudio;
  readonly #channels = new WeakMap<db.Strip, Channel>();
  #isPatched = false;
  /** Identifies the project whose mixer this is. Its `project` event also comes when another `.csd` takes the stage. */
  #files: unknown;
  /** The name that the stage's strip was last given from the project's. */
  #projectName = '';
  /** The setup as it was restored or last saved. What could not be read stays stored until the user changes something. */
  #saved: Json | undefined;

  constructor(studio: Studio) {
    this.#studio = studio;
    this.#audio = studio.instrument.audio;
    this.#restore();
    this.changes.subscribe(() => queueMicrotask(() => this.#save()));
    studio.on('project', ({ name, files }) => {
      if (files !== this.#files) return this.#restore();
      const [stage] = this.mixer.strips;
      if (stage?.settings.name === this.#projectName) stage.set({ name });
      this.#projectName = name;
    });
    studio.on('move', (move) => {
      const paths = studio.project.files.paths();
      for (const channel of this.added) channel.spec &&= followMove(channel.spec, move, paths);
      this.changes.emit();
    });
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
  async add(name: string, spec: SourceSpec, opening = openSource(this.#studio, name, spec)): Promise<void> {
    const files = this.#files;
    const make = await opening;
    if (files !== this.#files) return;
    const isSecond = this.mixer.strips.length === 1;
    const { strip } = this.#connect(name, make, spec);
    strip.set({ side: isSecond ? 'right' : 'none', muted: spec.kind === 'input' });
    strip.tell(db.DBMSG_PLAY);
  }

  /** Starts the strips that wait. Those that are playing go on undisturbed. */
  run(): void {
    for (const { source, waiting } of this.added)
      if (waiting) void attempt(() => (source.resume ? source.resume() : source.play()));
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
    this.#build(UNTOUCHED);
    // Settings that could not be read go too.
    this.#studio.bench.set('mixer', undefined);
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

  #describe(): Setup {
    const [stage] = this.mixer.strips;
    const { name } = stage!.settings;
    const { settings } = this.mixer;
    const { device } = this.cueing;
    const strips = this.added.map(({ strip, source, spec, waiting }): [number, StripSetup] => [
      strip.index + 1,
      { name: strip.settings.name, ...controlsOf(strip), source: spec!, playing: waiting || source.playing },
    ]);
    return {
      ...settings,
      ...(settings.cueMode === 'output' && device && { cueDevice: device }),
      stage: { ...controlsOf(stage!), ...(name !== this.#projectName && { name }) },
      strips: Object.fromEntries(strips),
    };
  }

  #save(): void {
    if (this.mixer.closed || this.#files !== this.#studio.project.files) return;
    const json = encodeSetup(this.#describe());
    if (!equal(json, this.#saved)) this.#studio.bench.set('mixer', (this.#saved = json));
  }

  #restore(): void {
    const studio = this.#studio;
    const { setup, problems } = decodeSetup(studio.bench.get('mixer'));
    this.#files = studio.project.files;
    this.#build(setup);
    this.#saved = encodeSetup(this.#describe());
    for (const message of problems) studio.banner({ severity: 'warning', message });
  }

  #restoreStrip(number: number, { name, source: spec, playing, ...controls }: StripSetup): void {
    const studio = this.#studio;
    let closeBanner: Unsubscribe | undefined;
    const open = (): Promise<SourceMaker> => {
      closeBanner?.();
      return openSource(studio, name, channel.spec!);
    };
    const failed = (cause: string): void => {
      const message = `The mixer’s strip “${name}” was not restored: ${cause.replace(/\.$/, '')}.`;
      const remove = { label: 'Remove the strip', run: () => channel.strip.tell(db.DBMSG_EJECT) };
      closeBanner = studio.banner({ severity: 'warning', message, actions: [remove] });
    };
    const make = spec.kind === 'input' ? inputSource(studio, false) : lateSource(open, failed);
    const channel = this.#connect(name, make, spec, number);
    channel.waiting = playing;
    setControls(channel.strip, controls);
    channel.strip.changes.subscribe(() => channel.strip.closed && closeBanner?.());
  }

  /** Replaces the mixer with one in which no added strip is playing yet. */
  #build({ stage, strips, cueDevice, ...settings }: Setup): void {
    const studio = this.#studio;
    const { context, output } = this.#audio;
    const old = this.mixer as db.Mixer | undefined;
    if (old?.strips[0] && old.context === context) output.disconnect(old.inputOf(old.strips[0]));
    old?.close();
    const mixer = (this.mixer = new db.Mixer({ context }));
    this.cueing = new Cueing(cueDevice);
    mixer.levels.subscribe(() => this.levels.emit());
    mixer.changes.subscribe(() => this.#patch());
    mixer.ready.catch((error) => studio.toast(`The mixer could not start: ${messageOf(error)}`, { severity: 'error' }));
    // The engine gives up a context whose thread has stalled, and every strip was in that thread.
    context.addEventListener(ABANDONED, () => {
      if (this.mixer !== mixer || mixer.closed) return;
      if (this.playing) studio.log('The mixer stopped, because the audio thread had to be replaced.', 'warning');
      this.#build(this.#describe());
    });
    this.#projectName = studio.project.name;
    setControls(this.#connect(stage.name ?? this.#projectName, stageSource(studio)).strip, stage);
    for (const [number, strip] of Object.entries(strips)) this.#restoreStrip(Number(number), strip);
    mixer.set(settings);
  }

  /**
   * While it would change nothing, the mixer only listens, so an instrument keeps all its channels. A restored one waits
   * for the first sound too, since a browser keeps the audio asleep until the user asks for some.
   */
  #patch(): void {
    const audio = this.#audio;
    const { mixer } = this;
    const isSounding = this.channels.some(({ source }) => source.playing);
    const isNeeded = !mixer.closed && !mixer.transparent && (this.#isPatched || isSounding);
    if (isSounding && !mixer.closed) void attempt(() => this.cueing.resume(mixer));
    if (isNeeded !== this.#isPatched) {
      this.#isPatched = isNeeded;
      audio.divert(isNeeded);
      if (isNeeded) mixer.output.connect(audio.speakers);
      else mixer.output.disconnect();
    }
    this.changes.emit();
  }

  #connect(name: string, make: SourceMaker, spec?: SourceSpec, number = 0): Channel {
    const client = db.DBAudio_Get_Functions(this.mixer);
    // The sources play into the strip's input, so no PCM is ever written in this format.
    if (client.DBAudio_Init(name, db.AFMT_S16_LE, 44100, db.STEREO, db.PIPE_CHANNEL, number) === db.FAILURE) {
      throw new Error(client.errno === db.ERROR_NO_FREE_CHANNELS ? FULL : db.describeError(client.errno));
    }
    const strip = client.strip!;
    const changed = (): void => {
      const channel = this.#channels.get(strip);
      if (channel?.source.playing) channel.waiting = false;
      this.#patch();
    };
    const keep = (change: object): void => {
      channel.spec &&= { ...channel.spec, ...change };
      this.changes.emit();
    };
    const source = make({ input: this.mixer.inputOf(strip), changed, keep });
    const channel: Channel = { strip, source, spec, waiting: false };
    this.#channels.set(strip, channel);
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
    return channel;
  }
}
