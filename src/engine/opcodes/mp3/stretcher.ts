import { Fft } from '../../../analysis/fft.ts';
import type { GrowingSound } from '../../files/growing-sound.ts';

/**
 * A phase vocoder for one channel of a sound. Each frame takes its amplitudes from where the sound is being read, and
 * moves its phases on by as much as they moved there in the last hop.
 */
export class Stretcher {
  readonly #sound: GrowingSound;
  readonly #channel: number;
  readonly #hop: number;
  readonly #fft: Fft;
  readonly #window: Float64Array;
  /** Spectra, as pairs of a real and an imaginary part: here, a hop before, and of the output. */
  readonly #here: Float64Array;
  readonly #before: Float64Array;
  readonly #output: Float64Array;
  /** The overlapping frames that are still to be heard, in a ring. */
  readonly #ring: Float64Array;
  #at = 0;

  constructor(sound: GrowingSound, channel: number, size: number, overlaps: number) {
    this.#sound = sound;
    this.#channel = channel;
    this.#hop = size / overlaps;
    this.#fft = new Fft(size);
    this.#window = Float64Array.from({ length: size }, (_, i) => 0.5 - 0.5 * Math.cos((2 * Math.PI * i) / size));
    this.#ring = new Float64Array(size);
    this.#here = new Float64Array(size + 2);
    this.#before = new Float64Array(size + 2);
    this.#output = new Float64Array(size + 2);
  }

  next(): number {
    const value = this.#ring[this.#at]!;
    this.#ring[this.#at] = 0;
    this.#at = (this.#at + 1) % this.#ring.length;
    return value;
  }

  /** Adds the frame that starts at `position`, read in strides of `step`. With `locks`, bins follow their neighbours. */
  addFrame(position: number, step: number, locks: boolean): void {
    const here = this.#here;
    const before = this.#before;
    const output = this.#output;
    const { size, data } = this.#fft;
    this.#analyse(position, step, here);
    this.#analyse(position - this.#hop * step, step, before);
    // How far each bin of the output has turned from the sound's own phase.
    for (let at = 0; at <= size; at += 2) {
      const length = Math.sqrt(before[at]! ** 2 + before[at + 1]! ** 2) || 1;
      const real = (output[at]! * before[at]! + output[at + 1]! * before[at + 1]!) / length;
      before[at + 1] = (output[at + 1]! * before[at]! - output[at]! * before[at + 1]!) / length;
      before[at] = real;
    }
    for (let at = 0; at <= size; at += 2) {
      const hasNeighbours = locks && at > 0 && at < size;
      const real = before[at]! + (hasNeighbours ? before[at - 2]! + before[at + 2]! : 0) + 1e-15;
      const imaginary = before[at + 1]! + (hasNeighbours ? before[at - 1]! + before[at + 3]! : 0);
      const length = Math.sqrt(real ** 2 + imaginary ** 2) || 1;
      output[at] = (here[at]! * real - here[at + 1]! * imaginary) / length;
      output[at + 1] = (here[at]! * imaginary + here[at + 1]! * real) / length;
    }
    data.set(output);
    this.#fft.inverse();
    // A Hann window's square has a mean of 3/8.
    const gain = (8 * this.#hop) / (3 * size);
    for (let i = 0; i < size; i++) this.#ring[(this.#at + i) % size]! += gain * this.#window[i]! * data[i]!;
  }

  #analyse(position: number, step: number, spectrum: Float64Array): void {
    const { size, data } = this.#fft;
    for (let i = 0; i < size; i++) {
      const whole = Math.floor(position + i * step);
      const first = this.#sound.sample(whole, this.#channel);
      const second = this.#sound.sample(whole + 1, this.#channel);
      data[i] = this.#window[i]! * (first + (position + i * step - whole) * (second - first));
    }
    this.#fft.forward();
    spectrum.set(data);
  }
}
