import { MixerCore } from './core.ts';
import { MIXER_NAME, type MixerCommand } from './protocol.ts';

declare const sampleRate: number;
declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };
declare function registerProcessor(name: string, processor: unknown): void;

registerProcessor(
  MIXER_NAME,
  class extends AudioWorkletProcessor {
    readonly #core = new MixerCore(sampleRate, (status) => this.port.postMessage(status));

    constructor({ processorOptions }: AudioWorkletNodeOptions) {
      super();
      // What came before the worklet had loaded must be in place for its first block.
      for (const command of processorOptions as MixerCommand[]) this.#core.apply(command);
      this.port.onmessage = ({ data }: MessageEvent<MixerCommand>) => this.#core.apply(data);
    }

    process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
      this.#core.process(inputs[0]!, outputs[0]!);
      return this.#core.alive;
    }
  },
);
