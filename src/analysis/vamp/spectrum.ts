import { Fft } from '../fft.ts';

/** The spectrum that Vamp gives a plugin: of a Hann-windowed block, with phase measured from its centre. */
export class Spectrum {
  readonly size: number;
  readonly #fft: Fft;
  readonly #window: Float64Array;

  /** `size` is a power of two, 2 or more. */
  constructor(size: number) {
    this.size = size;
    this.#fft = new Fft(size);
    this.#window = Float64Array.from({ length: size }, (_, n) => 0.5 - 0.5 * Math.cos((2 * Math.PI * n) / size));
  }

  /** Writes bins 0 to size/2, each as a real and an imaginary part. */
  take(block: Float32Array, bins: Float32Array): void {
    const { data } = this.#fft;
    const hann = this.#window;
    const half = this.size >> 1;
    for (let n = 0; n < half; n++) {
      data[half + n] = block[n]! * hann[n]!;
      data[n] = block[half + n]! * hann[half + n]!;
    }
    this.#fft.forward();
    bins.set(data);
  }
}
