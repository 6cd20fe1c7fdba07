import { Plugin, type FeatureSet, type OutputDescriptor, type PluginDescriptor } from '../plugin.ts';

export class SpectralCentroid extends Plugin {
  readonly descriptor: PluginDescriptor = {
    identifier: 'spectralcentroid',
    name: 'Spectral Centroid',
    description: 'Gives the centre of gravity of the spectrum, a measure of brightness.',
    maker: 'Vamp SDK Example Plugins',
    version: 2,
    inputDomain: 'frequency',
  };
  #binWidth = 0;
  #logFrequencies = new Float64Array(0);

  getOutputDescriptors(): OutputDescriptor[] {
    const shared = { unit: 'Hz', binCount: 1, sampleType: 'OneSamplePerStep' } as const;
    return [
      { identifier: 'logcentroid', name: 'Log Frequency Centroid', ...shared },
      { identifier: 'linearcentroid', name: 'Linear Frequency Centroid', ...shared },
    ];
  }

  initialise(channels: number, _stepSize: number, blockSize: number): boolean {
    this.#binWidth = this.inputSampleRate / blockSize;
    this.#logFrequencies = Float64Array.from({ length: blockSize / 2 + 1 }, (_, k) => Math.log10(k * this.#binWidth));
    return channels === 1;
  }

  reset(): void {}

  process(buffers: readonly Float32Array[]): FeatureSet {
    const [bins, logFrequencies] = [buffers[0]!, this.#logFrequencies];
    let [total, linear, logarithmic] = [0, 0, 0];
    for (let k = 1; k < logFrequencies.length; k++) {
      const magnitude = Math.sqrt(bins[2 * k]! ** 2 + bins[2 * k + 1]! ** 2);
      total += magnitude;
      linear += k * magnitude;
      logarithmic += logFrequencies[k]! * magnitude;
    }
    if (total === 0) return {};
    const centroids = [10 ** Math.fround(logarithmic / total), (linear * this.#binWidth) / total];
    return centroids.map((hertz) => [{ values: Number.isFinite(hertz) ? [hertz] : [] }]);
  }
}
