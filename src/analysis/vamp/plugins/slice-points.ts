import { InputDomainAdapter, PluginWrapper } from '../adapters.ts';
import { frameToTime, type FeatureSet, type OutputDescriptor } from '../plugin.ts';
import { PercussionOnsets } from './percussion-onsets.ts';

/** One step of a 16-bit sound, so that dither still counts as silence. */
const SILENCE = 2 ** -15;
/** What a sound must soon reach to be a hit, which the last flickers of a fading one do not. */
const AUDIBLE = 2 ** -11;
/** The frames of silence before a hit, those in which it must become audible, and those within which two are one. */
const REACH = 1024;
/** A hit this soon is put at the very start, so that no sliver is left before it. */
const LEAD_IN = 128;

/**
 * The percussion onsets, and the hits that follow silence. The detector measures a rise against the block before, so
 * it sees none from nothing, and it has to stay as it is to agree with the native plugin.
 */
export class SlicePoints extends PluginWrapper {
  #stepSize = 0;
  #hasBegun = false;
  #lastSound = -Infinity;
  /** Where sound last came out of silence, until it has proved audible. */
  #rising = -Infinity;
  #hits: number[] = [];
  #onsets: number[] = [];

  constructor(inputSampleRate: number) {
    super(new InputDomainAdapter(new PercussionOnsets(inputSampleRate)), {
      identifier: 'slicepoints',
      name: 'Slice Points',
      description: 'Finds percussive onsets, and every hit that follows silence.',
      maker: 'Savoy',
      version: 1,
    });
  }

  override getOutputDescriptors(): OutputDescriptor[] {
    return super.getOutputDescriptors().slice(0, 1);
  }

  override initialise(channels: number, stepSize: number, blockSize: number): boolean {
    this.#stepSize = stepSize;
    return super.initialise(channels, stepSize, blockSize);
  }

  override reset(): void {
    super.reset();
    [this.#hasBegun, this.#lastSound, this.#rising, this.#hits, this.#onsets] = [false, -Infinity, -Infinity, [], []];
  }

  override process(buffers: readonly Float32Array[], timestamp: number): FeatureSet {
    const samples = buffers[0]!;
    // Blocks overlap, so after the first only their ends are new.
    const first = this.#hasBegun ? Math.max(0, samples.length - this.#stepSize) : 0;
    const start = Math.round(timestamp * this.inputSampleRate);
    for (let i = first; i < samples.length; i++) this.#hear(Math.abs(samples[i]!), start + i);
    this.#hasBegun = true;
    for (const onset of super.process(buffers, timestamp)[0] ?? []) this.#onsets.push(onset.timestamp!);
    return {};
  }

  override getRemainingFeatures(): FeatureSet {
    const rate = this.inputSampleRate;
    // At no sensitivity the detector finds nothing, and nor does this.
    const hits = this.getParameter('sensitivity') > 0 ? this.#hits : [];
    let next = 0;
    const others = this.#onsets.filter((time) => {
      while (next < hits.length && hits[next]! < time * rate - REACH) next++;
      return (hits[next] ?? Infinity) > time * rate + REACH;
    });
    const times = [...hits.map((frame) => frameToTime(frame, rate)), ...others].sort((a, b) => a - b);
    return [times.map((timestamp) => ({ timestamp }))];
  }

  #hear(level: number, frame: number): void {
    if (!(level > SILENCE)) return;
    if (frame - this.#lastSound > REACH) this.#rising = frame;
    this.#lastSound = frame;
    if (level < AUDIBLE || frame - this.#rising > REACH) return;
    this.#hits.push(this.#rising < LEAD_IN ? 0 : this.#rising);
    this.#rising = -Infinity;
  }
}
