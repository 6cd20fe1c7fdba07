import type { Chunk } from './protocol.ts';

/** The written sound that a strip has yet to play. It is resampled as it plays, so a change of pitch is heard at once. */
export class PcmQueue {
  /** The serial of the last chunk that has been finished. */
  played = 0;
  readonly #chunks: Chunk[] = [];
  /** In frames of the first chunk. */
  #position = 0;

  push(chunk: Chunk): void {
    this.#chunks.push(chunk);
  }

  clear(): void {
    this.#chunks.length = this.#position = 0;
  }

  /** Adds to a block, until the queue is empty. */
  addTo(left: Float32Array, right: Float32Array, speed: number, sampleRate: number): void {
    const chunks = this.#chunks;
    for (let i = 0; i < left.length && chunks.length > 0; i++) {
      const { samples, rate } = chunks[0]!;
      const at = 2 * Math.floor(this.#position);
      const fraction = this.#position % 1;
      const isLast = at + 2 === samples.length;
      const after = isLast ? (chunks[1]?.samples ?? samples) : samples;
      const next = isLast ? (chunks[1] ? 0 : at) : at + 2;
      left[i]! += samples[at]! + fraction * (after[next]! - samples[at]!);
      right[i]! += samples[at + 1]! + fraction * (after[next + 1]! - samples[at + 1]!);
      this.#position += (rate * speed) / sampleRate;
      while (chunks.length > 0 && 2 * this.#position >= chunks[0]!.samples.length) {
        const done = chunks.shift()!;
        this.#position = chunks.length > 0 ? this.#position - done.samples.length / 2 : 0;
        this.played = done.serial;
      }
    }
  }
}
