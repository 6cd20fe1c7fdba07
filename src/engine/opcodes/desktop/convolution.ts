/** `tvconv` filters one signal by another. Each is written round a ring, unless it is frozen. */

import { Fft } from '../../../analysis/fft.ts';
import { openSignal, type Call } from '../../opcode-api/call.ts';
import type { Run } from '../../opcode-api/family.ts';

/** 87 s at 48000 Hz, which takes 200 MB. */
const MAX_LENGTH = 2 ** 22;
/** What one multiplication and addition counts as. */
const STEPS_IN_PRODUCT = 8;

const nearestPowerOfTwo = (size: number): number => 2 ** Math.floor(Math.log2((4 * size) / 3));

abstract class Convolver {
  protected readonly signal: Float64Array;
  protected readonly filter: Float64Array;
  /** Where the next samples go in both rings, which is where the signal's oldest is. */
  protected at = 0;
  /** 1 for a freeze switch that is an audio signal, and 0 for one that is not. */
  readonly #signalStride: number;
  readonly #filterStride: number;

  constructor(call: Call, length: number) {
    this.signal = new Float64Array(length);
    this.filter = new Float64Array(length);
    this.#signalStride = Number(call.type(2) === 'a');
    this.#filterStride = Number(call.type(3) === 'a');
  }

  /** Returns the number of products that it took. */
  perform(call: Call): number {
    const { samples, endSample } = call;
    const signal = call.signal(0);
    const filter = call.signal(1);
    const signalRuns = call.signal(2);
    const filterRuns = call.signal(3);
    const output = openSignal(call);
    let products = 0;
    for (let i = call.firstSample; i < endSample; i++) {
      if (samples[signalRuns + i * this.#signalStride]! > 0) this.signal[this.at] = samples[signal + i]!;
      if (samples[filterRuns + i * this.#filterStride]! > 0) this.filter[this.at] = samples[filter + i]!;
      if (++this.at === this.signal.length) this.at = 0;
      products += this.write(samples, output + i);
    }
    return products;
  }

  /** Writes the output for the samples just taken, and returns the number of products that it took. */
  protected abstract write(samples: Float64Array, to: number): number;
}

class DirectConvolver extends Convolver {
  protected write(samples: Float64Array, to: number): number {
    const { signal, filter, at } = this;
    const { length } = signal;
    let sum = 0;
    for (let tap = 0; tap < at; tap++) sum += filter[tap]! * signal[at - 1 - tap]!;
    for (let tap = at; tap < length; tap++) sum += filter[tap]! * signal[length + at - 1 - tap]!;
    samples[to] = sum;
    return length;
  }
}

/** Multiplies the spectra of the rings' parts and overlaps the results, which delays the sound by one part. */
class PartitionedConvolver extends Convolver {
  readonly #part: number;
  readonly #gain: number;
  readonly #fft: Fft;
  /** For each part, the complex bins from 0 Hz to Nyquist. */
  readonly #signalSpectra: Float64Array;
  readonly #filterSpectra: Float64Array;
  /** The part that is sounding, and then the tail that overlaps the next. */
  readonly #sound: Float64Array;

  constructor(call: Call, length: number, part: number, gain: number) {
    super(call, length);
    this.#part = part;
    this.#gain = gain;
    this.#fft = new Fft(2 * part);
    this.#signalSpectra = new Float64Array((length / part) * (2 * part + 2));
    this.#filterSpectra = new Float64Array(this.#signalSpectra.length);
    this.#sound = new Float64Array(2 * part);
  }

  protected write(samples: Float64Array, to: number): number {
    const part = this.#part;
    const last = (this.at - 1) & (this.signal.length - 1);
    samples[to] = this.#sound[last & (part - 1)]!;
    if ((this.at & (part - 1)) !== 0) return 0;
    const newest = Math.floor(last / part);
    this.#analyse(this.signal, this.#signalSpectra, newest);
    this.#analyse(this.filter, this.#filterSpectra, newest);
    this.#multiply(newest);
    this.#fft.inverse();
    const sound = this.#sound;
    const wave = this.#fft.data;
    for (let i = 0; i < part; i++) {
      sound[i] = sound[part + i]! + this.#gain * wave[i]!;
      sound[part + i] = this.#gain * wave[part + i]!;
    }
    return 4 * (this.signal.length + 2 * part * Math.log2(part));
  }

  #analyse(ring: Float64Array, spectra: Float64Array, index: number): void {
    const part = this.#part;
    const { data } = this.#fft;
    for (let i = 0; i < part; i++) data[i] = ring[index * part + i]!;
    data.fill(0, part);
    this.#fft.forward();
    spectra.set(data, index * data.length);
  }

  #multiply(newest: number): void {
    const signal = this.#signalSpectra;
    const filter = this.#filterSpectra;
    const width = 2 * this.#part + 2;
    const parts = signal.length / width;
    const bins = this.#fft.data.fill(0);
    for (let age = 0; age < parts; age++) {
      const s = ((newest - age) & (parts - 1)) * width;
      const f = age * width;
      for (let at = 0; at < width; at += 2) {
        const real = signal[s + at]!;
        const imaginary = signal[s + at + 1]!;
        bins[at]! += real * filter[f + at]! - imaginary * filter[f + at + 1]!;
        bins[at + 1]! += real * filter[f + at + 1]! + imaginary * filter[f + at]!;
      }
    }
  }
}

export function defineConvolution({ opcodes, csound }: Run): void {
  opcodes.define({
    name: 'tvconv',
    outputs: 'a',
    inputs: 'aaxxii',
    state(call): Convolver {
      const sizes = [call.number(4), call.number(5)].map(Math.trunc);
      const [part, length] = [Math.min(...sizes), Math.max(...sizes)];
      if (!(length >= 1 && length <= MAX_LENGTH)) {
        throw new Error(`the filter must have from 1 to ${MAX_LENGTH} samples, not ${length}`);
      }
      if (part <= 1) return new DirectConvolver(call, length);
      // The desktop allows for 0dbfs only when it works in parts.
      const gain = 1 / csound.api.csoundGet0dBFS(csound.pointer);
      return new PartitionedConvolver(call, nearestPowerOfTwo(length), nearestPowerOfTwo(part), gain);
    },
    perform(call, convolver) {
      csound.hostSteps += STEPS_IN_PRODUCT * convolver.perform(call);
    },
  });
}
