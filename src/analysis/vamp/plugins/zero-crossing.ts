import {
  frameToTime,
  Plugin,
  type Feature,
  type FeatureSet,
  type OutputDescriptor,
  type PluginDescriptor,
} from '../plugin.ts';

export class ZeroCrossing extends Plugin {
  readonly descriptor: PluginDescriptor = {
    identifier: 'zerocrossing',
    name: 'Zero Crossings',
    description: 'Finds and counts the places where the signal changes sign.',
    maker: 'Vamp SDK Example Plugins',
    version: 2,
    inputDomain: 'time',
  };
  #length = 0;
  #wasAbove = false;

  getOutputDescriptors(): OutputDescriptor[] {
    return [
      {
        identifier: 'counts',
        name: 'Zero Crossing Counts',
        unit: 'crossings',
        binCount: 1,
        quantizeStep: 1,
        sampleType: 'OneSamplePerStep',
      },
      {
        identifier: 'zerocrossings',
        name: 'Zero Crossings',
        binCount: 0,
        sampleType: 'VariableSampleRate',
        sampleRate: this.inputSampleRate,
      },
    ];
  }

  initialise(channels: number, stepSize: number, blockSize: number): boolean {
    this.#length = Math.min(stepSize, blockSize);
    return channels === 1;
  }

  reset(): void {
    this.#wasAbove = false;
  }

  process(buffers: readonly Float32Array[], timestamp: number): FeatureSet {
    const block = buffers[0]!;
    const crossings: Feature[] = [];
    for (let i = 0; i < this.#length; i++) {
      const above = block[i]! > 0;
      if (above !== this.#wasAbove) crossings.push({ timestamp: timestamp + frameToTime(i, this.inputSampleRate) });
      this.#wasAbove = above;
    }
    return [[{ values: [crossings.length] }], crossings];
  }
}
