/** The features of one frame, by the formulas of LibXtract 1.0. */

import { Fft } from '../fft.ts';
import { LOG_FLOOR, MelCepstrum } from './mel.ts';
import type { Profile } from './profile.ts';

/** A sample beyond this, or one that is no number, counts as silence, so that no sum can overflow. */
const LARGEST_SAMPLE = 1e100;

/** Results are written to an array and never returned, since returning a fraction can allocate. */
export class FrameAnalyser {
  readonly profile: Profile;
  readonly #fft: Fft;
  readonly #mel: MelCepstrum;
  readonly #window: Float64Array;
  /** From the first bin above DC up to Nyquist. */
  readonly #magnitudes: Float64Array;
  readonly #logarithms: Float64Array;
  /** The logarithm of each bin's weight in the sharpness; the weights themselves overflow in a large block. */
  readonly #sharpening: Float64Array;

  constructor(profile: Profile) {
    const { blockSize: size, sampleRate } = profile;
    const half = size / 2;
    this.profile = profile;
    this.#fft = new Fft(size);
    this.#mel = new MelCepstrum(size, sampleRate);
    this.#window = Float64Array.from({ length: size }, (_, n) => 0.5 - 0.5 * Math.cos((2 * Math.PI * n) / (size - 1)));
    this.#magnitudes = new Float64Array(half);
    this.#logarithms = new Float64Array(half);
    this.#sharpening = Float64Array.from(
      { length: half },
      (_, k) => Math.log((0.11 * k) / half) + (k < 15 ? 0 : Math.log(0.066) + 0.171 * k),
    );
  }

  /** Writes the profile's values for the frame that starts at `from`. */
  analyse(samples: Float64Array, from: number, into: Float64Array, at: number): void {
    const { mfcc, flatness, sharpness, smoothness } = this.profile.places;
    this.#measureSamples(samples, from, into, at);
    this.#measureSpectrum(into, at);
    if (mfcc >= 0) this.#mel.write(this.#magnitudes, into, at + mfcc);
    if (flatness >= 0 || sharpness >= 0 || smoothness >= 0) this.#takeLogarithms();
    if (flatness >= 0) this.#writeFlatness(into, at + flatness);
    if (sharpness >= 0) this.#writeSharpness(into, at + sharpness);
    if (smoothness >= 0) this.#writeSmoothness(into, at + smoothness);
  }

  /** Turns a frame's values into those that distances use, in which the sharpness cannot drown the rest. */
  makeComparable(values: Float64Array, at: number): void {
    const { sharpness } = this.profile.places;
    if (sharpness >= 0) values[at + sharpness] = Math.log1p(values[at + sharpness]!);
  }

  #measureSamples(samples: Float64Array, from: number, into: Float64Array, at: number): void {
    const { zcr, rms } = this.profile.places;
    const hann = this.#window;
    const windowed = this.#fft.data;
    let crossings = 0;
    let energy = 0;
    let previous = 0;
    for (let n = 0; n < hann.length; n++) {
      const given = samples[from + n]!;
      const sample = Math.abs(given) < LARGEST_SAMPLE ? given : 0;
      crossings += +(sample * previous < 0);
      energy += sample * sample;
      windowed[n] = sample * hann[n]!;
      previous = sample;
    }
    if (zcr >= 0) into[at + zcr] = crossings / hann.length;
    if (rms >= 0) into[at + rms] = Math.sqrt(energy / hann.length);
  }

  #measureSpectrum(into: Float64Array, at: number): void {
    const { blockSize, sampleRate, places } = this.profile;
    const bins = this.#fft.data;
    const magnitudes = this.#magnitudes;
    this.#fft.forward();
    let sum = 0;
    let moment = 0;
    let power = 0;
    let steps = 0;
    for (let k = 0; k < magnitudes.length; k++) {
      const real = bins[2 * k + 2]!;
      const imaginary = bins[2 * k + 3]!;
      const magnitude = (magnitudes[k] = Math.sqrt(real * real + imaginary * imaginary) / blockSize);
      const step = k === 0 ? 0 : magnitude - magnitudes[k - 1]!;
      sum += magnitude;
      moment += (k + 1) * magnitude;
      power += magnitude * magnitude;
      steps += step * step;
    }
    if (places.centroid >= 0) into[at + places.centroid] = sum > 0 ? ((moment / sum) * sampleRate) / blockSize : 0;
    if (places.irregularity >= 0) into[at + places.irregularity] = power > 0 ? steps / power : 0;
    if (places.power >= 0) into[at + places.power] = power;
  }

  #takeLogarithms(): void {
    const magnitudes = this.#magnitudes;
    const logarithms = this.#logarithms;
    for (let k = 0; k < magnitudes.length; k++) {
      // One expression for both cases would box every logarithm, once silence had been heard.
      if (magnitudes[k]! > 0) logarithms[k] = Math.log(magnitudes[k]!);
      else logarithms[k] = LOG_FLOOR;
    }
  }

  #writeFlatness(into: Float64Array, at: number): void {
    const magnitudes = this.#magnitudes;
    const logarithms = this.#logarithms;
    let count = 0;
    let sum = 0;
    let logSum = 0;
    for (let k = 0; k < magnitudes.length; k++) {
      if (magnitudes[k] === 0) continue;
      count++;
      sum += magnitudes[k]!;
      logSum += logarithms[k]!;
    }
    into[at] = count > 0 ? Math.exp(logSum / count) / (sum / count) : 0;
  }

  #writeSharpness(into: Float64Array, at: number): void {
    const magnitudes = this.#magnitudes;
    const logarithms = this.#logarithms;
    const sharpening = this.#sharpening;
    let sum = 0;
    for (let k = 1; k < magnitudes.length; k++) {
      if (magnitudes[k]! > 0) sum += Math.exp(sharpening[k]! + 0.23 * logarithms[k]!);
    }
    into[at] = Math.min(sum, Number.MAX_VALUE);
  }

  #writeSmoothness(into: Float64Array, at: number): void {
    const logarithms = this.#logarithms;
    let sum = 0;
    for (let k = 1; k < logarithms.length - 1; k++) {
      sum += Math.abs(logarithms[k]! - (logarithms[k - 1]! + logarithms[k]! + logarithms[k + 1]!) / 3);
    }
    into[at] = 20 * sum;
  }
}
