import { resample, type Sound } from '../engine/files/sound.ts';
import type { Performance } from '../engine/performance.ts';

/** How long a render waits for silence. */
export const LONGEST_TAIL = 30;
/** Less movement than the last bit of a 16-bit file is silence, so an offset is too. */
const SILENCE = 2 ** -15;
/** Longer than the gap before a slow echo. */
const QUIET_SECONDS = 4;
/** Half a cycle of the lowest sound. */
const WINDOW_SECONDS = 0.025;
/** The samples in a piece that is handed over, which are few enough to stay in the processor's cache. */
const PIECE_SAMPLES = 2 ** 16;

interface Sources {
  input?: Sound;
  loopInput?: boolean;
  discard?: boolean;
}

function repeated(samples: Float32Array, length: number): Float32Array {
  const all = new Float32Array(length);
  for (let at = 0; at < length && samples.length > 0; at += samples.length)
    all.set(samples.subarray(0, length - at), at);
  return all;
}

function isSilent(samples: Float32Array): boolean {
  let [lowest, highest] = [Infinity, -Infinity];
  for (const sample of samples) {
    lowest = Math.min(lowest, sample);
    highest = Math.max(highest, sample);
  }
  return !(highest - lowest > SILENCE);
}

/** Performs k-cycles, giving each its input, and keeps their sound. */
export class RenderBuffer {
  frames = 0;
  /** The frame after the tail's last sound so far. */
  soundEnd: number;
  readonly #performance: Performance;
  readonly #onSound: ((piece: Sound) => void) | undefined;
  /** They begin at this frame. Those before it have been handed over. */
  #channels: Float32Array[];
  #first = 0;
  readonly #input: Float32Array[] | undefined;
  /** How far the tail has been listened to. */
  #heard: number;

  /** The input ends at `tailStart`. With `onSound`, it keeps only what it has not yet handed to that. */
  constructor(
    performance: Performance,
    room: number,
    tailStart: number,
    { input, loopInput, discard }: Sources,
    onSound?: (piece: Sound) => void,
  ) {
    this.#performance = performance;
    this.#onSound = discard ? undefined : onSound;
    this.#channels = Array.from(
      { length: discard ? 0 : performance.outputs },
      () => new Float32Array(onSound ? 0 : room),
    );
    this.soundEnd = this.#heard = tailStart;
    this.#input = (input && resample(input, performance.sampleRate))?.channels.map((samples) =>
      loopInput ? repeated(samples, Number.isFinite(tailStart) ? tailStart : room) : samples.subarray(0, tailStart),
    );
  }

  get hasDiedAway(): boolean {
    const { sampleRate } = this.#performance;
    const size = Math.round(WINDOW_SECONDS * sampleRate);
    for (; this.#heard + size <= this.frames; this.#heard += size) {
      const from = this.#heard - this.#first;
      if (!this.#channels.every((samples) => isSilent(samples.subarray(from, from + size))))
        this.soundEnd = this.#heard + size;
    }
    return this.frames - this.soundEnd >= QUIET_SECONDS * sampleRate;
  }

  /** Goes on until `end` frames have been made, or the performance ends. */
  perform(end: number): void {
    const performance = this.#performance;
    const { ksmps } = performance;
    const needed = end + ksmps - this.#first;
    if (needed > (this.#channels[0]?.length ?? Infinity)) this.#grow(Math.ceil(1.5 * needed));
    for (; this.frames < end; this.frames += ksmps) {
      if (this.#input) performance.writeInput(this.#input, this.frames, 0, ksmps);
      if (!performance.step()) return;
      performance.readOutput(this.#channels, this.frames - this.#first, 0, ksmps);
    }
  }

  /** Hands over the frames before `end`, once they are enough for a piece. */
  handOver(end: number): void {
    const count = Math.min(end, this.frames) - this.#first;
    if (count * this.#channels.length >= PIECE_SAMPLES) this.#handOver(count);
  }

  /** The sound before `end` that has not been handed over. */
  finish(end: number): Sound {
    const last = Math.min(end, this.frames);
    this.#handOver(last - this.#first);
    const channels = this.#channels.map((samples) => samples.subarray(0, last - this.#first));
    return { sampleRate: this.#performance.sampleRate, channels };
  }

  #handOver(count: number): void {
    if (!this.#onSound) return;
    const channels = this.#channels.map((samples) => samples.subarray(0, count));
    this.#onSound({ sampleRate: this.#performance.sampleRate, channels });
    for (const samples of this.#channels) samples.copyWithin(0, count, this.frames - this.#first);
    this.#first += count;
  }

  #grow(length: number): void {
    this.#channels = this.#channels.map((samples) => {
      const grown = new Float32Array(length);
      grown.set(samples);
      return grown;
    });
  }
}
