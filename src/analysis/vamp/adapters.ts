/** Plugins that wrap others, so that a host can feed any plugin in the way that suits it. */

import { frameToTime, Plugin, type FeatureSet, type OutputDescriptor, type PluginDescriptor } from './plugin.ts';
import { Spectrum } from './spectrum.ts';

const DEFAULT_BLOCK_SIZE = 1024;

/** The sizes to run a plugin at: its own where it has a preference. */
export function preferredSizes(plugin: Plugin): { stepSize: number; blockSize: number } {
  const overlap = plugin.descriptor.inputDomain === 'frequency' ? 2 : 1;
  const blockSize = plugin.getPreferredBlockSize() || DEFAULT_BLOCK_SIZE;
  const stepSize = plugin.getPreferredStepSize() || Math.ceil(blockSize / overlap);
  return { stepSize, blockSize: stepSize > blockSize ? stepSize * overlap : blockSize };
}

function buffersOf(count: number, length: number): Float32Array[] {
  return Array.from({ length: count }, () => new Float32Array(length));
}

/** Passes everything on to another plugin. */
export class PluginWrapper extends Plugin {
  readonly descriptor: PluginDescriptor;
  readonly plugin: Plugin;

  constructor(plugin: Plugin, changes: Partial<PluginDescriptor> = {}) {
    super(plugin.inputSampleRate);
    this.plugin = plugin;
    this.descriptor = { ...plugin.descriptor, ...changes };
  }

  /** How much later than the start of a block the innermost plugin is told that it is. */
  getTimestampAdjustment(): number {
    return this.plugin instanceof PluginWrapper ? this.plugin.getTimestampAdjustment() : 0;
  }

  override getParameter(identifier: string): number {
    return this.plugin.getParameter(identifier);
  }

  override setParameter(identifier: string, value: number): void {
    this.plugin.setParameter(identifier, value);
  }

  override getPreferredBlockSize(): number {
    return this.plugin.getPreferredBlockSize();
  }

  override getPreferredStepSize(): number {
    return this.plugin.getPreferredStepSize();
  }

  getOutputDescriptors(): OutputDescriptor[] {
    return this.plugin.getOutputDescriptors();
  }

  initialise(channels: number, stepSize: number, blockSize: number): boolean {
    return this.plugin.initialise(channels, stepSize, blockSize);
  }

  reset(): void {
    this.plugin.reset();
  }

  process(buffers: readonly Float32Array[], timestamp: number): FeatureSet {
    return this.plugin.process(buffers, timestamp);
  }

  override getRemainingFeatures(): FeatureSet {
    return this.plugin.getRemainingFeatures();
  }
}

/** Lets a frequency-domain plugin take samples. Its timestamps become those of the blocks' centres. */
export class InputDomainAdapter extends PluginWrapper {
  readonly #converts: boolean;
  #spectrum: Spectrum | undefined;
  #spectra: Float32Array[] = [];

  constructor(plugin: Plugin) {
    super(plugin, { inputDomain: 'time' });
    this.#converts = plugin.descriptor.inputDomain === 'frequency';
  }

  override getTimestampAdjustment(): number {
    return frameToTime((this.#spectrum?.size ?? 0) / 2, this.inputSampleRate);
  }

  override getPreferredBlockSize(): number {
    const size = super.getPreferredBlockSize();
    if (!this.#converts) return size;
    const wanted = Math.max(2, size || DEFAULT_BLOCK_SIZE);
    const below = 2 ** Math.floor(Math.log2(wanted));
    return wanted - below > 2 * below - wanted ? 2 * below : below;
  }

  override getPreferredStepSize(): number {
    return super.getPreferredStepSize() || (this.#converts ? this.getPreferredBlockSize() / 2 : 0);
  }

  override initialise(channels: number, stepSize: number, blockSize: number): boolean {
    if (this.#converts) {
      if (blockSize < 2 || !Number.isInteger(Math.log2(blockSize))) return false;
      this.#spectrum = new Spectrum(blockSize);
      this.#spectra = buffersOf(channels, blockSize + 2);
    }
    return super.initialise(channels, stepSize, blockSize);
  }

  override process(buffers: readonly Float32Array[], timestamp: number): FeatureSet {
    const [spectrum, spectra] = [this.#spectrum, this.#spectra];
    if (!spectrum) return super.process(buffers, timestamp);
    for (let channel = 0; channel < spectra.length; channel++) spectrum.take(buffers[channel]!, spectra[channel]!);
    return super.process(spectra, timestamp + this.getTimestampAdjustment());
  }
}

/** The mean of two or more channels, added up in single precision as Vamp's own adapter does. */
function mix(buffers: readonly Float32Array[], mean: Float32Array): void {
  const count = buffers.length;
  let sum = buffers[0]!;
  for (let channel = 1; channel < count - 1; channel++, sum = mean) {
    const next = buffers[channel]!;
    for (let i = 0; i < mean.length; i++) mean[i] = sum[i]! + next[i]!;
  }
  const last = buffers[count - 1]!;
  if (count === 2) for (let i = 0; i < mean.length; i++) mean[i] = (sum[i]! + last[i]!) * 0.5;
  else for (let i = 0; i < mean.length; i++) mean[i] = Math.fround(sum[i]! + last[i]!) / count;
}

/** Lets a plugin take any number of channels. */
export class ChannelAdapter extends PluginWrapper {
  #given = 1;
  #wanted = 1;
  /** The mix for a mono plugin, or silence for the channels that are missing. */
  #spare = new Float32Array(0);

  constructor(plugin: Plugin) {
    super(plugin, { minChannelCount: 1, maxChannelCount: Infinity });
  }

  override initialise(channels: number, stepSize: number, blockSize: number): boolean {
    const { minChannelCount = 1, maxChannelCount = minChannelCount, inputDomain } = this.plugin.descriptor;
    this.#given = channels;
    this.#wanted = Math.min(maxChannelCount, Math.max(minChannelCount, channels));
    this.#spare = new Float32Array(inputDomain === 'frequency' ? blockSize + 2 : blockSize);
    return channels >= 1 && super.initialise(this.#wanted, stepSize, blockSize);
  }

  override process(buffers: readonly Float32Array[], timestamp: number): FeatureSet {
    const [given, wanted, spare] = [this.#given, this.#wanted, this.#spare];
    if (given === wanted) return super.process(buffers, timestamp);
    if (wanted > 1) {
      const filler = given === 1 ? buffers[0]! : spare;
      const fitted = Array.from({ length: wanted }, (_, channel) => buffers[channel] ?? filler);
      return super.process(fitted, timestamp);
    }
    mix(buffers, spare);
    return super.process([spare], timestamp);
  }
}

/** Cuts a stream of samples into blocks that may overlap. */
export class Blocks {
  readonly buffers: Float32Array[];
  /** The frame at which the block in `buffers` starts. */
  start = 0;
  /** How many frames of it have come. */
  filled = 0;
  readonly #stepSize: number;
  readonly #blockSize: number;
  readonly #full: () => void;

  constructor(channels: number, stepSize: number, blockSize: number, full: () => void) {
    this.buffers = buffersOf(channels, blockSize);
    this.#stepSize = stepSize;
    this.#blockSize = blockSize;
    this.#full = full;
  }

  /** `copy` writes `count` of the frames, starting with the one numbered `from`, into a channel's buffer at `at`. */
  push(frames: number, copy: (channel: number, from: number, count: number, at: number) => void): void {
    for (let from = 0; from < frames;) {
      const count = Math.min(frames - from, this.#blockSize - this.filled);
      for (let channel = 0; channel < this.buffers.length; channel++) copy(channel, from, count, this.filled);
      from += count;
      this.filled += count;
      if (this.filled === this.#blockSize) this.pad();
    }
  }

  /** Completes the block with silence, hands it over and steps on. */
  pad(): void {
    for (const buffer of this.buffers) buffer.fill(0, this.filled);
    this.#full();
    for (const buffer of this.buffers) buffer.copyWithin(0, this.#stepSize);
    this.start += this.#stepSize;
    this.filled = Math.max(0, this.filled - this.#stepSize);
  }
}

/** Lets a host send a time-domain plugin consecutive blocks of any size, while the plugin runs at its own sizes. */
export class BufferingAdapter extends PluginWrapper {
  #blocks: Blocks | undefined;
  #hostBlockSize = 0;
  #origin: number | undefined;
  #perStep: boolean[] = [];
  #found: FeatureSet = {};

  override getPreferredStepSize(): number {
    return this.getPreferredBlockSize();
  }

  override getOutputDescriptors(): OutputDescriptor[] {
    const sampleRate = this.inputSampleRate / preferredSizes(this.plugin).stepSize;
    return super
      .getOutputDescriptors()
      .map((output) =>
        output.sampleType === 'OneSamplePerStep' ? { ...output, sampleType: 'FixedSampleRate', sampleRate } : output,
      );
  }

  override initialise(channels: number, hostStepSize: number, hostBlockSize: number): boolean {
    const { stepSize, blockSize } = preferredSizes(this.plugin);
    if (hostStepSize !== hostBlockSize || this.descriptor.inputDomain !== 'time') return false;
    if (!super.initialise(channels, stepSize, blockSize)) return false;
    this.#hostBlockSize = hostBlockSize;
    this.#perStep = super.getOutputDescriptors().map(({ sampleType }) => sampleType === 'OneSamplePerStep');
    const blocks = new Blocks(channels, stepSize, blockSize, () => {
      this.#keep(super.process(blocks.buffers, this.#now()));
    });
    this.#blocks = blocks;
    return true;
  }

  override reset(): void {
    if (this.#blocks) this.#blocks.start = this.#blocks.filled = 0;
    this.#origin = undefined;
    super.reset();
  }

  override process(buffers: readonly Float32Array[], timestamp: number): FeatureSet {
    const blocks = this.#blocks;
    this.#origin ??= timestamp;
    this.#found = {};
    blocks?.push(this.#hostBlockSize, (channel, from, count, at) => {
      blocks.buffers[channel]!.set(buffers[channel]!.subarray(from, from + count), at);
    });
    return this.#found;
  }

  override getRemainingFeatures(): FeatureSet {
    this.#found = {};
    if (this.#blocks?.filled) this.#blocks.pad();
    this.#keep(super.getRemainingFeatures());
    return this.#found;
  }

  #now(): number {
    return (this.#origin ?? 0) + frameToTime(this.#blocks?.start ?? 0, this.inputSampleRate);
  }

  #keep(features: FeatureSet): void {
    this.#perStep.forEach((perStep, output) => {
      for (const feature of features[output] ?? []) {
        (this.#found[output] ??= []).push(perStep ? { ...feature, timestamp: this.#now() } : feature);
      }
    });
  }
}
