import type { Spectrum } from './plots.ts';

const SIZE = 4096;
const SHOWN = 1024;
/** An analyser's Blackman window and one-sided spectrum put a full-scale sine this far below 0 dB. */
const WINDOW_LOSS_DB = 13.56;

/** Listens to an audio node without changing its sound. */
export class Tap {
  readonly source: AudioNode;
  readonly #input: GainNode;
  readonly #mix: AnalyserNode;
  readonly #sides: AnalyserNode[];

  constructor(source: AudioNode) {
    const { context } = source;
    const analyser = (): AnalyserNode => new AnalyserNode(context, { fftSize: SIZE, smoothingTimeConstant: 0.5 });
    const splitter = new ChannelSplitterNode(context, { numberOfOutputs: 2 });
    this.source = source;
    this.#input = new GainNode(context, { channelCount: 2, channelCountMode: 'explicit' });
    this.#mix = analyser();
    this.#sides = [analyser(), analyser()];
    source.connect(this.#input).connect(splitter);
    this.#input.connect(this.#mix);
    this.#sides.forEach((side, channel) => splitter.connect(side, channel));
  }

  /** The latest samples, starting where they rise most steeply through zero, so that a steady tone stands still. */
  waveform(): Float32Array {
    const samples = read(this.#mix);
    let [start, steepest] = [SIZE - SHOWN, 0];
    for (let i = SIZE - SHOWN; i > SIZE - 3 * SHOWN; i--) {
      const rise = samples[i - 1]! <= 0 && samples[i]! > 0 ? samples[i + 4]! - samples[i - 4]! : 0;
      if (rise > steepest * 1.05) [start, steepest] = [i, rise];
    }
    return samples.subarray(start, start + SHOWN);
  }

  /** Left and right. */
  sides(): Float32Array[] {
    return this.#sides.map((side) => read(side).subarray(SIZE - SHOWN));
  }

  spectrum(): Spectrum {
    const decibels = new Float32Array(SIZE / 2);
    this.#mix.getFloatFrequencyData(decibels);
    const magnitudes = decibels.map((level) => 10 ** ((level + WINDOW_LOSS_DB) / 20));
    return { magnitudes, sampleRate: this.source.context.sampleRate };
  }

  dispose(): void {
    try {
      this.source.disconnect(this.#input);
    } catch {
      // Its owner has already disconnected it from everything.
    }
  }
}

function read(analyser: AnalyserNode): Float32Array {
  const samples = new Float32Array(SIZE);
  analyser.getFloatTimeDomainData(samples);
  return samples;
}
