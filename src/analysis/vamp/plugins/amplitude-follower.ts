import { Plugin, type FeatureSet, type OutputDescriptor, type PluginDescriptor } from '../plugin.ts';

const { fround } = Math;
const TIME = { unit: 's', minValue: 0, maxValue: 1, defaultValue: 0.01 };

export class AmplitudeFollower extends Plugin {
  readonly descriptor: PluginDescriptor = {
    identifier: 'amplitudefollower',
    name: 'Amplitude Follower',
    description: 'Follows the envelope of the signal.',
    maker: 'Vamp SDK Example Plugins',
    version: 1,
    inputDomain: 'time',
    parameters: [
      { identifier: 'attack', name: 'Attack time', ...TIME },
      { identifier: 'release', name: 'Release time', ...TIME },
    ],
  };
  #length = 0;
  #attack = 0;
  #release = 0;
  #level = 0;

  getOutputDescriptors(): OutputDescriptor[] {
    return [{ identifier: 'amplitude', name: 'Amplitude', unit: 'V', binCount: 1, sampleType: 'OneSamplePerStep' }];
  }

  initialise(channels: number, stepSize: number, blockSize: number): boolean {
    this.#length = Math.min(stepSize, blockSize);
    this.#attack = this.#coefficient(this.getParameter('attack'));
    this.#release = this.#coefficient(this.getParameter('release'));
    return channels === 1;
  }

  reset(): void {
    this.#level = 0;
  }

  process(buffers: readonly Float32Array[]): FeatureSet {
    const [block, attack, release] = [buffers[0]!, this.#attack, this.#release];
    let [level, peak] = [this.#level, 0];
    for (let i = 0; i < this.#length; i++) {
      const value = Math.abs(block[i]!);
      // Single precision, as in the native plugin: rounding adds up over a long decay.
      level = fround(value + fround(fround(level - value) * (value < level ? release : attack)));
      if (level > peak) peak = level;
    }
    this.#level = level;
    return [[{ values: [peak] }]];
  }

  /** The factor per sample that closes nine tenths of a gap in this time. */
  #coefficient(seconds: number): number {
    return seconds === 0 ? 0 : fround(Math.exp(Math.log(0.1) / fround(fround(seconds) * this.inputSampleRate)));
  }
}
