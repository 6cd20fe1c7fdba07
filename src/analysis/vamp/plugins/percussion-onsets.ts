import { frameToTime, Plugin, type FeatureSet, type OutputDescriptor, type PluginDescriptor } from '../plugin.ts';

const { fround } = Math;

/** Finds hits as the moments when energy rises in many bins at once (Barry, Fitzgerald, Coyle and Lawlor, 2005). */
export class PercussionOnsets extends Plugin {
  readonly descriptor: PluginDescriptor = {
    identifier: 'percussiononsets',
    name: 'Simple Percussion Onset Detector',
    description: 'Finds percussive onsets by their broadband rise in energy.',
    maker: 'Vamp SDK Example Plugins',
    version: 2,
    inputDomain: 'frequency',
    parameters: [
      {
        identifier: 'threshold',
        name: 'Energy rise threshold',
        unit: 'dB',
        minValue: 0,
        maxValue: 20,
        defaultValue: 3,
      },
      { identifier: 'sensitivity', name: 'Sensitivity', unit: '%', minValue: 0, maxValue: 100, defaultValue: 40 },
    ],
  };
  #stepTime = 0;
  /** The threshold as a ratio of powers, which spares a logarithm for every bin. */
  #rise = 1;
  #enough = 0;
  #powers = new Float32Array(0);
  #last = 0;
  #beforeLast = 0;

  override getPreferredBlockSize(): number {
    return 1024;
  }

  getOutputDescriptors(): OutputDescriptor[] {
    return [
      {
        identifier: 'onsets',
        name: 'Onsets',
        binCount: 0,
        sampleType: 'VariableSampleRate',
        sampleRate: this.inputSampleRate,
      },
      {
        identifier: 'detectionfunction',
        name: 'Detection Function',
        binCount: 1,
        quantizeStep: 1,
        sampleType: 'OneSamplePerStep',
      },
    ];
  }

  initialise(channels: number, stepSize: number, blockSize: number): boolean {
    this.#stepTime = frameToTime(stepSize, this.inputSampleRate);
    this.#rise = fround(10 ** (this.getParameter('threshold') / 10));
    this.#enough = ((100 - this.getParameter('sensitivity')) * blockSize) / 200;
    this.#powers = new Float32Array(blockSize / 2);
    return channels === 1;
  }

  reset(): void {
    this.#powers.fill(0);
    this.#last = this.#beforeLast = 0;
  }

  process(buffers: readonly Float32Array[], timestamp: number): FeatureSet {
    const [bins, powers, rise] = [buffers[0]!, this.#powers, this.#rise];
    let count = 0;
    for (let k = 1; k < powers.length; k++) {
      // Single precision, as in the native plugin, so that the counts agree exactly.
      const power = fround(fround(bins[2 * k]! * bins[2 * k]!) + fround(bins[2 * k + 1]! * bins[2 * k + 1]!));
      if (powers[k]! > 0) count += +(fround(power / powers[k]!) >= rise);
      powers[k] = power;
    }
    const peaked = this.#beforeLast < this.#last && this.#last >= count && this.#last > this.#enough;
    this.#beforeLast = this.#last;
    this.#last = count;
    return [peaked ? [{ timestamp: timestamp - this.#stepTime }] : [], [{ values: [count] }]];
  }
}
