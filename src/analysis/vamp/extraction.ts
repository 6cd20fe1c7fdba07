import { Blocks, PluginWrapper, preferredSizes } from './adapters.ts';
import { plugins, type PluginLoader } from './loader.ts';
import { frameToTime, type FeatureSet, type OutputDescriptor, type Plugin } from './plugin.ts';

export interface ExtractionSpec {
  /** `[library:]plugin[:output]` */
  output: string;
  parameters?: Readonly<Record<string, number>>;
  sampleRate: number;
  /** How many channels are interleaved in the samples. */
  channels: number;
}

/** One output's features over a whole sound, packed so that millions of them stay small. */
export interface Features {
  /** The plugin's full key. */
  plugin: string;
  output: OutputDescriptor;
  /** Seconds, in the order that the plugin gave them. */
  times: Float64Array;
  /** How many values each feature has in `values`; one that had fewer is filled out with NaN. */
  bins: number;
  values: Float32Array;
  /** By the feature's index. */
  labels: Map<number, string>;
}

/** Fills a buffer with one channel of interleaved samples. */
function gather(samples: Float32Array | Float64Array, first: number, stride: number, into: Float32Array): void {
  for (let i = 0, from = first | 0; i < into.length; i++, from += stride) into[i] = samples[from]!;
}

/** Runs a plugin over a sound that comes in pieces, block for block as Vamp's own command-line host does. */
export class Extraction {
  readonly #key: string;
  readonly #plugin: Plugin;
  readonly #index: number;
  readonly #output: OutputDescriptor;
  readonly #blocks: Blocks;
  readonly #lastBlocks: number;
  readonly #adjustment: number;
  readonly #times: number[] = [];
  readonly #values: number[][] = [];
  readonly #labels = new Map<number, string>();
  #tick = -1;

  constructor({ output: name, parameters = {}, sampleRate, channels }: ExtractionSpec, loader: PluginLoader = plugins) {
    const { key, output } = loader.findOutput(name);
    const plugin = loader.loadPlugin(key, sampleRate);
    for (const [identifier, value] of Object.entries(parameters)) plugin.setParameter(identifier, value);
    const { stepSize, blockSize } = preferredSizes(plugin);
    if (!(stepSize >= 1 && sampleRate > 0) || !plugin.initialise(channels, stepSize, blockSize)) {
      throw new Error(`"${key}" refused ${channels} channels at ${sampleRate} Hz in blocks of ${blockSize}`);
    }
    const outputs = plugin.getOutputDescriptors();
    this.#key = key;
    this.#plugin = plugin;
    this.#index = outputs.findIndex(({ identifier }) => identifier === output);
    this.#output = outputs[this.#index]!;
    this.#lastBlocks = Math.max(1, Math.floor(blockSize / stepSize) - 1);
    this.#adjustment = plugin instanceof PluginWrapper ? plugin.getTimestampAdjustment() : 0;
    this.#blocks = new Blocks(channels, stepSize, blockSize, () => {
      this.#keep(plugin.process(this.#blocks.buffers, frameToTime(this.#blocks.start, sampleRate)));
    });
  }

  /** Takes the next whole frames, interleaved. */
  push(samples: Float32Array | Float64Array): void {
    const { buffers } = this.#blocks;
    const stride = buffers.length;
    this.#blocks.push(Math.floor(samples.length / stride), (channel, from, count, at) => {
      const buffer = buffers[channel]!;
      if (stride === 1) buffer.set(samples.subarray(from, from + count), at);
      else gather(samples, from * stride + channel, stride, buffer.subarray(at, at + count));
    });
  }

  finish(): Features {
    for (let block = 0; block < this.#lastBlocks; block++) this.#blocks.pad();
    this.#keep(this.#plugin.getRemainingFeatures());
    const bins = this.#values.reduce((most, row) => Math.max(most, row.length), this.#output.binCount ?? 0);
    const values = new Float32Array(bins * this.#times.length).fill(NaN);
    this.#values.forEach((row, index) => values.set(row, index * bins));
    const times = Float64Array.from(this.#times);
    return { plugin: this.#key, output: this.#output, times, bins, values, labels: this.#labels };
  }

  #keep(features: FeatureSet): void {
    for (const { timestamp, values, label } of features[this.#index] ?? []) {
      if (label) this.#labels.set(this.#times.length, label);
      if (values?.length) this.#values[this.#times.length] = Array.from(values);
      this.#times.push(this.#timeOf(timestamp));
    }
  }

  #timeOf(timestamp: number | undefined): number {
    const { sampleType, sampleRate } = this.#output;
    if (sampleType === 'VariableSampleRate' && timestamp !== undefined) return timestamp;
    if (sampleType === 'FixedSampleRate' && sampleRate) {
      this.#tick = timestamp === undefined ? this.#tick + 1 : Math.round(timestamp * sampleRate);
      return this.#tick / sampleRate;
    }
    const rate = this.#plugin.inputSampleRate;
    return frameToTime(this.#blocks.start + Math.round(this.#adjustment * rate), rate);
  }
}

/** All the features of one output for a sound whose channels are interleaved. */
export function extract(spec: ExtractionSpec, samples: Float32Array | Float64Array, loader?: PluginLoader): Features {
  const extraction = new Extraction(spec, loader);
  extraction.push(samples);
  return extraction.finish();
}

/** The values of the nth feature. */
export function valuesOf({ values, bins }: Features, index: number): number[] {
  const row = [...values.subarray(index * bins, (index + 1) * bins)];
  return row.slice(0, row.findLastIndex((value) => !Number.isNaN(value)) + 1);
}
