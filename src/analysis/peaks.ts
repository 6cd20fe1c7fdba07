import { BUCKET, measureBuckets, type StoredSamples } from './buckets.ts';

/** Buckets of one level in a bucket of the next. */
const FAN = 8;

/** The lowest sample, the highest and the root mean square of each of a row of stretches. NaN where one is empty. */
export interface Columns {
  min: Float32Array;
  max: Float32Array;
  rms: Float32Array;
}

/** Interleaved samples that are worked out as they are asked for, from a file's bytes for instance. */
export interface SampleSource {
  sampleRate: number;
  channels: number;
  /** Of all channels. */
  length: number;
  read: (from: number, into: Float32Array) => void;
  /** The same samples, or the first of them, where they lie in memory. */
  stored?: StoredSamples | undefined;
}

/** Makes some buckets of a level from those of the level below. */
function joinBuckets(below: Float32Array, channels: number, from: number, to: number, level: Float32Array): void {
  const stride = 3 * channels;
  for (let end = to * stride, place = from * stride; place < end; place += 3) {
    const within = place % stride;
    let at = (place - within) * FAN + within;
    let min = below[at]!;
    let max = below[at + 1]!;
    let squares = below[at + 2]!;
    for (let i = 1; i < FAN; i++) {
      at += stride;
      if (below[at]! < min) min = below[at]!;
      if (below[at + 1]! > max) max = below[at + 1]!;
      squares += below[at + 2]!;
    }
    level[place] = min;
    level[place + 1] = max;
    level[place + 2] = squares;
  }
}

/**
 * A min/max pyramid over interleaved samples. It grows as they arrive, and measures any stretch exactly in a time that
 * does not depend on the stretch's length.
 */
export class Peaks {
  readonly #length: number;
  readonly #read: SampleSource['read'];
  readonly #stored: StoredSamples | undefined;
  /** Room for a stretch that holds no whole bucket. */
  readonly #stretch: Float32Array;
  #gain = 1;
  readonly #channels: number;
  /** Minimum, maximum and sum of squares, for each channel of each whole bucket. */
  readonly #levels: Float32Array[] = [];
  #frames = 0;
  /** The running minimum, maximum and sum of squares. */
  readonly #tally = new Float64Array(3);

  constructor(samples: Float32Array | SampleSource, channels: number) {
    this.#read =
      'read' in samples ? samples.read : (from, into) => into.set(samples.subarray(from, from + into.length));
    this.#length = samples.length;
    this.#stored = 'read' in samples ? samples.stored : undefined;
    this.#stretch = new Float32Array(2 * BUCKET * channels);
    this.#channels = channels;
    for (let count = Math.floor(samples.length / channels / BUCKET); count > 0; count = Math.floor(count / FAN)) {
      this.#levels.push(new Float32Array(count * channels * 3));
    }
  }

  /** The size of the sample that is farthest from zero, in any channel. */
  get greatest(): number {
    const ends = Array.from({ length: this.#channels }, (_, channel) => this.columns(channel, [0, this.#frames]));
    return Math.max(...ends.flatMap(({ min, max }) => [-min[0]! || 0, max[0]! || 0]));
  }

  /** Multiplies all that it gives by a positive number. */
  amplify(gain: number): void {
    this.#gain *= gain;
  }

  /** 0 outside the sound. */
  sample(index: number): number {
    if (!(index >= 0 && index < this.#length)) return 0;
    this.#read(index, this.#stretch.subarray(0, 1));
    return this.#stretch[0]! * this.#gain;
  }

  /** Takes in the samples before `loaded` that it has not yet seen. */
  extend(loaded: number): void {
    const frames = Math.floor(loaded / this.#channels);
    if (frames <= this.#frames) return;
    this.#levels.forEach((level, depth) => {
      const size = BUCKET * FAN ** depth;
      const [from, to] = [Math.floor(this.#frames / size), Math.floor(frames / size)];
      if (depth > 0) return joinBuckets(this.#levels[depth - 1]!, this.#channels, from, to, level);
      const source = { channels: this.#channels, read: this.#read, stored: this.#stored };
      for (let bucket = measureBuckets(source, from, to, level); bucket < to; bucket++) {
        for (let channel = 0; channel < this.#channels; channel++) {
          this.#clear();
          this.#scan(channel, bucket * BUCKET, (bucket + 1) * BUCKET);
          level.set(this.#tally, (bucket * this.#channels + channel) * 3);
        }
      }
    });
    this.#frames = frames;
  }

  /** Measures between each edge, in frames, and the next. A stretch takes in every frame that it touches. */
  columns(channel: number, edges: ArrayLike<number>): Columns {
    const count = Math.max(0, edges.length - 1);
    const [min, max, rms] = [new Float32Array(count), new Float32Array(count), new Float32Array(count)];
    const tally = this.#tally;
    for (let i = 0; i < count; i++) {
      const [from, to] = [Math.max(0, Math.floor(edges[i]!)), Math.min(this.#frames, Math.ceil(edges[i + 1]!))];
      this.#measure(channel, from, to);
      const empty = tally[0]! > tally[1]!;
      min[i] = empty ? NaN : tally[0]! * this.#gain;
      max[i] = empty ? NaN : tally[1]! * this.#gain;
      rms[i] = empty ? NaN : Math.sqrt(tally[2]! / (to - from)) * this.#gain;
    }
    return { min, max, rms };
  }

  #measure(channel: number, from: number, to: number): void {
    this.#clear();
    let [low, high] = [Math.ceil(from / BUCKET), Math.floor(to / BUCKET)];
    if (low >= high) return this.#scan(channel, from, to);
    this.#scan(channel, from, low * BUCKET);
    this.#scan(channel, high * BUCKET, to);
    for (let depth = 0; ; depth++) {
      const [lowAbove, highAbove] = [Math.ceil(low / FAN), Math.floor(high / FAN)];
      if (lowAbove >= highAbove) return this.#gather(depth, channel, low, high);
      this.#gather(depth, channel, low, lowAbove * FAN);
      this.#gather(depth, channel, highAbove * FAN, high);
      [low, high] = [lowAbove, highAbove];
    }
  }

  #clear(): void {
    this.#tally[0] = Infinity;
    this.#tally[1] = -Infinity;
    this.#tally[2] = 0;
  }

  #scan(channel: number, from: number, to: number): void {
    if (to <= from) return;
    const stride = this.#channels;
    const samples = this.#stretch.subarray(0, (to - from) * stride);
    this.#read(from * stride, samples);
    const tally = this.#tally;
    let min = tally[0]!;
    let max = tally[1]!;
    let squares = 0;
    for (let i = channel; i < samples.length; i += stride) {
      const sample = samples[i]!;
      if (sample < min) min = sample;
      if (sample > max) max = sample;
      squares += sample * sample;
    }
    tally[0] = min;
    tally[1] = max;
    tally[2]! += squares || 0;
  }

  #gather(depth: number, channel: number, from: number, to: number): void {
    const level = this.#levels[depth]!;
    const tally = this.#tally;
    for (let bucket = from; bucket < to; bucket++) {
      const at = (bucket * this.#channels + channel) * 3;
      if (level[at]! < tally[0]!) tally[0] = level[at]!;
      if (level[at + 1]! > tally[1]!) tally[1] = level[at + 1]!;
      tally[2]! += level[at + 2]!;
    }
  }
}
