import type { Distance } from './distance.ts';
import type { FrameAnalyser } from './frame.ts';
import type { Profile } from './profile.ts';

/** 128 MB of features, which is about 80 minutes with the default profile. */
const MAX_CORPUS_VALUES = 2 ** 24;

/** The analysis of a whole sound, buffer by buffer. It can be searched while it is still being made. */
export class Corpus {
  readonly profile: Profile;
  /** The frames in all whole buffers of the sound, and how many of them have been analysed. */
  readonly frames: number;
  analysed = 0;
  readonly #analyser: FrameAnalyser;
  readonly #values: Float64Array;

  constructor(analyser: FrameAnalyser, samples: number) {
    const { bufferSize, frames, width } = (this.profile = analyser.profile);
    this.#analyser = analyser;
    this.frames = Math.floor(samples / bufferSize) * frames;
    if (this.frames === 0) throw new Error(`the table has ${samples} samples, and a buffer needs ${bufferSize}`);
    if (this.frames * width > MAX_CORPUS_VALUES) {
      throw new Error(`a corpus can hold ${MAX_CORPUS_VALUES} values; use a shorter sound or a larger block size`);
    }
    this.#values = new Float64Array(this.frames * width);
  }

  /** How many buffers can be searched. */
  get buffers(): number {
    return Math.floor(this.analysed / this.profile.frames);
  }

  /** Analyses up to `count` more frames of the sound that starts at `start`. */
  analyse(samples: Float64Array, start: number, count = this.frames): void {
    const { bufferSize, blockSize, frames, width } = this.profile;
    for (const end = Math.min(this.frames, this.analysed + count); this.analysed < end; this.analysed++) {
      const from = start + this.buffers * bufferSize + (this.analysed % frames) * (blockSize >> 1);
      this.#analyser.analyse(samples, from, this.#values, this.analysed * width);
      this.#analyser.makeComparable(this.#values, this.analysed * width);
    }
  }

  /** The buffer nearest to some frames, and the earliest of equals. A good `guess` only makes the search quicker. */
  nearest(frames: Float64Array, distance: Distance, guess = 0): number {
    const { buffers } = this;
    let best = guess < buffers ? guess : 0;
    distance.limit = Infinity;
    distance.measure(frames, this.#values, best * frames.length);
    distance.limit = distance.value;
    for (let buffer = 0; buffer < buffers; buffer++) {
      distance.measure(frames, this.#values, buffer * frames.length);
      if (distance.value < distance.limit || (distance.value === distance.limit && buffer < best)) {
        best = buffer;
        distance.limit = distance.value;
      }
    }
    return best;
  }
}
