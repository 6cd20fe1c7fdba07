import type { FrameAnalyser } from './frame.ts';
import type { Profile } from './profile.ts';

/** Analyses live sound. Each frame is taken as soon as it has arrived, so no k-cycle bears a whole buffer's work. */
export class Stream {
  readonly profile: Profile;
  /** How many buffers have filled. */
  buffers = 0;
  /** The values of the latest buffer's first frame. */
  readonly firstFrame: Float64Array;
  /** All the frames of the latest buffer, made comparable. */
  frames: Float64Array;

  readonly #analyser: FrameAnalyser;
  readonly #samples: Float64Array;
  #coming: Float64Array;
  #filled = 0;
  #analysed = 0;

  constructor(analyser: FrameAnalyser) {
    const { bufferSize, frames, width } = (this.profile = analyser.profile);
    this.#analyser = analyser;
    this.#samples = new Float64Array(bufferSize);
    this.firstFrame = new Float64Array(width);
    this.frames = new Float64Array(frames * width);
    this.#coming = new Float64Array(frames * width);
  }

  /** Takes the samples from `from` up to `to`, and says whether a buffer filled. */
  push(source: Float64Array, from: number, to: number): boolean {
    const samples = this.#samples;
    const before = this.buffers;
    while (from < to) {
      const filled = this.#filled;
      const count = Math.min(to - from, samples.length - filled);
      for (let i = 0; i < count; i++) samples[filled + i] = source[from + i]!;
      from += count;
      this.#filled += count;
      this.#analyseArrived();
      if (this.#filled === samples.length) this.#publish();
    }
    return this.buffers > before;
  }

  #analyseArrived(): void {
    const { blockSize, frames, width } = this.profile;
    const hop = blockSize >> 1;
    for (; this.#analysed < frames && this.#analysed * hop + blockSize <= this.#filled; this.#analysed++) {
      this.#analyser.analyse(this.#samples, this.#analysed * hop, this.#coming, this.#analysed * width);
    }
  }

  #publish(): void {
    const { width } = this.profile;
    const done = this.#coming;
    for (let i = 0; i < width; i++) this.firstFrame[i] = done[i]!;
    for (let at = 0; at < done.length; at += width) this.#analyser.makeComparable(done, at);
    this.#coming = this.frames;
    this.frames = done;
    this.#filled = this.#analysed = 0;
    this.buffers++;
  }
}
