import { MFCC_COUNT } from './profile.ts';

/** What LibXtract gives for the logarithm of nothing, and the sum below which it does so. */
export const LOG_FLOOR = -96;
const LEAST_ENERGY = 2e-42;
const [LOWEST, HIGHEST] = [20, 20000];

const toMel = (hertz: number): number => 1127 * Math.log(1 + hertz / 700);
const toHertz = (mel: number): number => 700 * (Math.exp(mel / 1127) - 1);

/** The bins at which the bands peak, and the one at which the last ends. */
function peaksOf(blockSize: number, sampleRate: number): number[] {
  const spacing = (toMel(HIGHEST) - toMel(LOWEST)) / MFCC_COUNT;
  return Array.from({ length: MFCC_COUNT + 1 }, (_, band) => {
    // A quarter of the block halves every band's frequency, as LibXtract does with csound-xtract's arguments.
    return Math.floor((toHertz(toMel(LOWEST) + band * spacing) / (sampleRate / 2)) * (blockSize / 4));
  });
}

/** Mel-frequency cepstral coefficients, from thirteen triangular bands. */
export class MelCepstrum {
  readonly #bands: { first: number; weights: Float64Array }[];
  readonly #energies = new Float64Array(MFCC_COUNT);
  readonly #cosines = Float64Array.from({ length: MFCC_COUNT ** 2 }, (_, index) =>
    Math.cos((Math.PI * Math.floor(index / MFCC_COUNT) * ((index % MFCC_COUNT) + 0.5)) / MFCC_COUNT),
  );

  constructor(blockSize: number, sampleRate: number) {
    const peaks = peaksOf(blockSize, sampleRate);
    this.#bands = Array.from({ length: MFCC_COUNT }, (_, band) => {
      const [low, peak, high] = [peaks[band - 1] ?? 0, peaks[band]!, peaks[band + 1]!];
      const first = low + 1;
      const length = Math.max(0, Math.min(high + 1, blockSize / 2) - first);
      const weightAt = (bin: number): number =>
        bin <= peak ? (bin - low) / (peak - low) : (high - bin) / (high - peak);
      return { first, weights: Float64Array.from({ length }, (_, index) => weightAt(first + index)) };
    });
  }

  write(magnitudes: Float64Array, into: Float64Array, at: number): void {
    const energies = this.#energies;
    const cosines = this.#cosines;
    for (let band = 0; band < MFCC_COUNT; band++) {
      const { first, weights } = this.#bands[band]!;
      let sum = 0;
      for (let i = 0; i < weights.length; i++) sum += weights[i]! * magnitudes[first + i]!;
      if (sum < LEAST_ENERGY) energies[band] = LOG_FLOOR;
      else energies[band] = Math.log(sum);
    }
    for (let n = 0; n < MFCC_COUNT; n++) {
      let sum = 0;
      for (let band = 0; band < MFCC_COUNT; band++) sum += energies[band]! * cosines[n * MFCC_COUNT + band]!;
      into[at + n] = sum;
    }
  }
}
