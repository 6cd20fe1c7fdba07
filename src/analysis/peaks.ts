import { BUCKET, measureBuckets } from './buckets.ts';

/** Buckets of one level in a bucket of the next. */
const FAN = 8;

/** The lowest sample, the highest and the root mean square of each of a row of stretches. NaN where one is empty. */
export interface Columns {
  min: Float32Array;
  max: Float32Array;
  rms: Float32Array;
}

/**
 * A min/max pyramid over interleaved samples. It grows as they arrive, and measures any stretch exactly in a time that
 * does not depend on the stretch's length.
 */
export class Peaks {
  readonly #samples: Float32Array;
  readonly #channels: number;
  /** Minimum, maximum and sum of squares, for each channel of each whole bucket. */
  readonly #levels: Float32Array[] = [];
  #frames = 0;
  /** The running minimum, maximum and sum of squares. */
  readonly #tally = new Float64Array(3);

  constructor(samples: Float32Array, channels: number) {
    this.#samples = samples;
    this.#channels = channels;
    for (let count = Math.floor(samples.length / channels / BUCKET); count > 0; count = Math.floor(count / FAN)) {
      this.#levels.push(new Float32Array(count * channels * 3));
    }
  }

  /** Takes in the samples before `loaded` that it has not yet seen. */
  extend(loaded: number): void {
    const frames = Math.floor(loaded / this.#channels);
    if (frames <= this.#frames) return;
    this.#levels.forEach((level, depth) => {
      const size = BUCKET * FAN ** depth;
      const [from, to] = [Math.floor(this.#frames / size), Math.floor(frames / size)];
      if (depth === 0 && measureBuckets(this.#samples, this.#channels, from, to, level)) return;
      for (let bucket = from; bucket < to; bucket++) {
        for (let channel = 0; channel < this.#channels; channel++) {
          this.#clear();
          if (depth === 0) this.#scan(channel, bucket * BUCKET, (bucket + 1) * BUCKET);
          else this.#gather(depth - 1, channel, bucket * FAN, (bucket + 1) * FAN);
          const at = (bucket * this.#channels + channel) * 3;
          level[at] = this.#tally[0]!;
          level[at + 1] = this.#tally[1]!;
          level[at + 2] = this.#tally[2]!;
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
      min[i] = empty ? NaN : tally[0]!;
      max[i] = empty ? NaN : tally[1]!;
      rms[i] = empty ? NaN : Math.sqrt(tally[2]! / (to - from));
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
    const samples = this.#samples;
    const stride = this.#channels;
    const tally = this.#tally;
    let min = tally[0]!;
    let max = tally[1]!;
    let squares = 0;
    for (let i = from * stride + channel, end = to * stride; i < end; i += stride) {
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
