const FADE_SECONDS = 0.008;
/** A splice skips or repeats between one and two of these, which leaves room to match a period of any voice. */
const JUMP_SECONDS = 0.015;
/** Enough for the longest jump, and for a fade at the highest pitch. */
const KEPT_SECONDS = 0.1;

/**
 * Changes the pitch of live sound, whose speed cannot change. It reads the last few milliseconds faster or slower than
 * they arrive, and splices to a place that is in phase when it runs out. At a ratio of 1 it neither delays nor alters.
 */
export class Transposer {
  readonly #rings: readonly [Float32Array, Float32Array];
  readonly #mask: number;
  readonly #fadeFrames: number;
  readonly #jumpFrames: number;
  #head = 0;
  /** In frames behind the head: of the place that is read, and of the one that is fading out. */
  #delay = 0;
  #oldDelay = 0;
  /** The frames of that fade that are left. */
  #fading = 0;

  constructor(sampleRate: number) {
    const size = 2 ** Math.ceil(Math.log2(KEPT_SECONDS * sampleRate));
    this.#rings = [new Float32Array(size), new Float32Array(size)];
    this.#mask = size - 1;
    this.#fadeFrames = Math.round(FADE_SECONDS * sampleRate);
    this.#jumpFrames = Math.round(JUMP_SECONDS * sampleRate);
  }

  /** Works in place, on a left and a right block. */
  process(blocks: readonly [Float32Array, Float32Array], ratio: number): void {
    if (ratio === 1 && this.#delay === 0 && this.#fading === 0) return this.#remember(blocks);
    for (let i = 0; i < blocks[0].length; i++) {
      this.#head = (this.#head + 1) & this.#mask;
      if (this.#fading === 0) this.#spliceIfDue(ratio);
      const share = this.#fading / this.#fadeFrames;
      for (let side = 0; side < 2; side++) {
        const ring = this.#rings[side]!;
        ring[this.#head] = blocks[side]![i]!;
        const sample = this.#read(ring, this.#delay);
        blocks[side]![i] = share > 0 ? sample + share * (this.#read(ring, this.#oldDelay) - sample) : sample;
      }
      this.#delay = Math.max(0, this.#delay + 1 - ratio);
      this.#oldDelay = Math.max(0, this.#oldDelay + 1 - ratio);
      if (this.#fading > 0) this.#fading--;
    }
  }

  #remember(blocks: readonly [Float32Array, Float32Array]): void {
    for (let i = 0; i < blocks[0].length; i++) {
      this.#head = (this.#head + 1) & this.#mask;
      this.#rings[0][this.#head] = blocks[0][i]!;
      this.#rings[1][this.#head] = blocks[1][i]!;
    }
  }

  #read(ring: Float32Array, delay: number): number {
    const at = this.#head - Math.floor(delay);
    const later = ring[at & this.#mask]!;
    return later + (delay % 1) * (ring[(at - 1) & this.#mask]! - later);
  }

  #spliceIfDue(ratio: number): void {
    const delay = this.#delay;
    // What reading faster than the sound arrives uses up during a fade. A jump leaves enough for two.
    const reserve = Math.ceil((ratio - 1) * this.#fadeFrames);
    const shortest = Math.max(this.#jumpFrames, 2 * reserve - Math.floor(delay));
    if (ratio === 1) this.#delay = 0;
    else if (ratio > 1 && delay <= reserve) this.#delay += this.#bestJump(1, shortest);
    else if (ratio < 1 && delay >= 2 * this.#jumpFrames) this.#delay += this.#bestJump(-1, shortest);
    if (this.#delay === delay) return;
    this.#oldDelay = delay;
    this.#fading = this.#fadeFrames;
  }

  /** The change of delay, in this direction, to the sound most like what has just been played. */
  #bestJump(direction: number, shortest: number): number {
    const left = this.#rings[0];
    const right = this.#rings[1];
    const end = this.#head - Math.floor(this.#delay);
    let best = 0;
    let least = Infinity;
    for (let jump = shortest; jump < shortest + this.#jumpFrames; jump++) {
      let difference = 0;
      for (let at = end - this.#fadeFrames; at < end && difference < least; at += 2) {
        const here = at & this.#mask;
        const there = (at - direction * jump) & this.#mask;
        difference += (left[here]! - left[there]!) ** 2 + (right[here]! - right[there]!) ** 2;
      }
      if (difference >= least) continue;
      least = difference;
      best = jump;
    }
    return direction * best;
  }
}
