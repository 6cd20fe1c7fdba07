import type { BlockFiller } from './block-filler.ts';

/** Web Audio's own limit. An input may be plugged in at any time. */
const MAX_INPUTS = 32;

/** Plays an instrument faster or slower, like a tape. Its input is stretched the other way, and so keeps its pitch. */
export class Varispeed {
  readonly #filler: Pick<BlockFiller, 'fill'>;
  /** The block that is being played, and the input that is being gathered for the next. */
  readonly #made: Float32Array[];
  #gathered: Float32Array[] = [];
  /** Each channel's frame before the cursor. */
  readonly #before: Float32Array;
  /** Each input's last sample in the block before. */
  readonly #lastInput = new Float32Array(MAX_INPUTS);
  #cursor: number;
  /** How far it is from the frame before the cursor to the cursor, above 0 and up to 1. */
  #phase = 1;
  #used = 0;

  /** `output` has the shape of the blocks to come. */
  constructor(filler: Pick<BlockFiller, 'fill'>, output: readonly Float32Array[]) {
    const frames = output[0]!.length;
    this.#filler = filler;
    this.#made = output.map(() => new Float32Array(frames));
    this.#before = new Float32Array(output.length);
    this.#cursor = frames - 1;
  }

  /** Returns how many channels were used. */
  fill(input: readonly Float32Array[], output: readonly Float32Array[], speed: number): number {
    const made = this.#made;
    if (input.length !== this.#gathered.length) this.#gathered = input.map(({ length }) => new Float32Array(length));
    // Back at its own speed it returns to whole frames, between which nothing is lost.
    if (speed === 1) this.#phase = 1;
    for (let i = 0; i < output[0]!.length; i++) {
      for (this.#phase += speed; this.#phase > 1; this.#phase--) this.#advance(input, i, (this.#phase - 1) / speed);
      for (let channel = 0; channel < this.#used; channel++) {
        const now = made[channel]![this.#cursor]!;
        output[channel]![i] = now + (1 - this.#phase) * (this.#before[channel]! - now);
      }
    }
    for (let channel = 0; channel < input.length; channel++) this.#lastInput[channel] = input[channel]!.at(-1)!;
    return this.#used;
  }

  /** Takes the next frame, which falls `early` of a frame before frame `at` of the input. */
  #advance(input: readonly Float32Array[], at: number, early: number): void {
    const made = this.#made;
    for (let channel = 0; channel < made.length; channel++) this.#before[channel] = made[channel]![this.#cursor]!;
    if (++this.#cursor === made[0]!.length) {
      for (let channel = 0; channel < made.length; channel++) made[channel]!.fill(0);
      this.#used = this.#filler.fill(this.#gathered, made);
      this.#cursor = 0;
    }
    for (let channel = 0; channel < this.#gathered.length; channel++) {
      const now = input[channel]![at]!;
      const before = at > 0 ? input[channel]![at - 1]! : this.#lastInput[channel]!;
      this.#gathered[channel]![this.#cursor] = now + early * (before - now);
    }
  }
}
