import { Emitter } from '../../format/emitter.ts';
import { DBMSG_MUTE, DBMSG_PAUSE, DBMSG_UNMUTE, DBMSG_UNPAUSE, PAUSE_ENABLED, PITCH_ENABLED } from './constants.ts';
import type { MixerCommand } from './protocol.ts';

/** In per cent. */
const [MIN_PITCH, MAX_PITCH] = [25, 400];

export interface StripSettings {
  name: string;
  /** Volumes, from 0 to 100. */
  left: number;
  right: number;
  muted: boolean;
  paused: boolean;
  cued: boolean;
  /** In per cent. Speed and pitch move together, except that a microphone's live sound is transposed. */
  pitch: number;
  /** The end of the crossfader that it is on. */
  side: 'left' | 'right' | 'none';
  /** `PAUSE_ENABLED`, `PITCH_ENABLED` and `MIC_ENABLED`, or'd together. */
  flags: number;
}

/** DBAudio's `dbfsd_msg`. */
export interface MixerMessage {
  msg_type: number;
  data: number;
  datastr: string;
}

const INITIAL_STRIP: Readonly<StripSettings> = {
  name: '',
  left: 100,
  right: 100,
  muted: false,
  paused: false,
  cued: false,
  pitch: 100,
  side: 'none',
  flags: PAUSE_ENABLED | PITCH_ENABLED,
};

export function checkRange(name: string, value: number, min: number, max: number): void {
  if (!(value >= min && value <= max)) throw new RangeError(`${name} must be from ${min} to ${max}, not ${value}`);
}

/** What a strip needs of its desk. */
export interface StripHost {
  send(command: MixerCommand): void;
  nextSerial(): number;
  changed(): void;
}

/** One channel of a mixer, from when a client takes it until it is closed. */
export class Strip {
  /** Its settings have changed, or it has been closed. */
  readonly changes = new Emitter<void>();
  /** What the mixer's operator has told its client. */
  readonly messages = new Emitter<MixerMessage>();
  /** Counted from 0. */
  readonly index: number;
  readonly #host: StripHost;
  #settings: StripSettings;
  #closed = false;
  #peaks: readonly [number, number] = [0, 0];
  /** Seconds of sound written so far, and where in them each unfinished chunk starts. */
  #written = 0;
  #queue: { serial: number; start: number }[] = [];
  #waiting: { seconds: number; resolve: () => void }[] = [];

  /** @internal */
  constructor(index: number, name: string, host: StripHost) {
    this.index = index;
    this.#host = host;
    this.#settings = { ...INITIAL_STRIP, name };
  }

  get settings(): Readonly<StripSettings> {
    return this.#settings;
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** Left and right, after the faders, in the last thirtieth of a second. */
  get peaks(): readonly [number, number] {
    return this.#peaks;
  }

  /** The pitch that is in effect, in per cent. */
  get pitch(): number {
    return this.#settings.flags & PITCH_ENABLED ? this.#settings.pitch : 100;
  }

  /** How fast its source should play: 1 at its own pitch, and 0 while paused. */
  get speed(): number {
    return this.#settings.paused && this.#settings.flags & PAUSE_ENABLED ? 0 : this.pitch / 100;
  }

  /** Seconds of written sound that are still to be played, at their own pitch. */
  get queued(): number {
    return this.#written - (this.#queue[0]?.start ?? this.#written);
  }

  /** Moves its controls, as the operator does: the client is told of a pause or a mute. Throws on a value out of range. */
  set(change: Partial<StripSettings>): void {
    const before = this.#settings;
    this.setQuietly(change);
    const { paused, muted, flags } = this.#settings;
    if (paused !== before.paused && flags & PAUSE_ENABLED) this.tell(paused ? DBMSG_PAUSE : DBMSG_UNPAUSE);
    if (muted !== before.muted) this.tell(muted ? DBMSG_MUTE : DBMSG_UNMUTE);
  }

  /** Sends its client one of the `DBMSG_` messages. */
  tell(type: number, data = 0, text = ''): void {
    if (!this.#closed) this.messages.emit({ msg_type: type, data, datastr: text });
  }

  /** Drops the written sound that has not been played. */
  flush(): void {
    if (this.#closed) return;
    this.#host.send({ type: 'flush', strip: this.index });
    this.hear([0, 0], Infinity);
  }

  /** Resolves once no more than some seconds are queued, or the strip is closed. */
  drain(seconds = 0): Promise<void> {
    if (this.queued <= seconds || this.#closed) return Promise.resolve();
    return new Promise((resolve) => this.#waiting.push({ seconds, resolve }));
  }

  /** Frees it for another client. */
  close(): void {
    if (this.#closed) return;
    this.flush();
    this.#closed = true;
    this.#changed();
  }

  /** @internal */
  setQuietly(change: Partial<StripSettings>): void {
    const settings = { ...this.#settings, ...change };
    for (const side of ['left', 'right'] as const) checkRange('The volume', settings[side], 0, 100);
    checkRange('The pitch', settings.pitch, MIN_PITCH, MAX_PITCH);
    this.#settings = settings;
    this.#changed();
  }

  /** @internal */
  write(samples: Float32Array<ArrayBuffer>, rate: number): void {
    if (samples.length === 0) return;
    const serial = this.#host.nextSerial();
    this.#queue.push({ serial, start: this.#written });
    this.#written += samples.length / 2 / rate;
    this.#host.send({ type: 'write', strip: this.index, chunk: { samples, rate, serial } });
  }

  /** @internal */
  hear(peaks: readonly [number, number], played: number): void {
    this.#peaks = peaks;
    this.#queue = this.#queue.filter(({ serial }) => serial > played);
    const { queued } = this;
    const isReady = ({ seconds }: { seconds: number }): boolean => queued === 0 || queued <= seconds;
    for (const { resolve } of this.#waiting.filter(isReady)) resolve();
    this.#waiting = this.#waiting.filter((each) => !isReady(each));
  }

  #changed(): void {
    this.#host.changed();
    this.changes.emit();
  }
}
