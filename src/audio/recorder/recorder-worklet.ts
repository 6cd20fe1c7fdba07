/** Hands the page what it hears, a block at a time. The page gives each block back, so few are ever made. */

import { RECORDER_BLOCK_FRAMES as BLOCK, RECORDER_NAME, type RecordedBlock } from './recorder-protocol.ts';

declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };
declare function registerProcessor(name: string, processor: unknown): void;

const QUANTUM = 128;
const FIRST_BLOCKS = 8;

registerProcessor(
  RECORDER_NAME,
  class extends AudioWorkletProcessor {
    readonly #channels: number;
    readonly #spare: Float32Array[];
    #block: Float32Array | undefined;
    #frames = 0;

    constructor({ channelCount = 2 }: AudioWorkletNodeOptions) {
      super();
      this.#channels = channelCount;
      this.#spare = Array.from({ length: FIRST_BLOCKS }, () => new Float32Array(channelCount * BLOCK));
      this.#block = this.#spare.pop();
      this.port.onmessage = ({ data }: MessageEvent<Float32Array | 'finish'>) => {
        if (data === 'finish') this.#send(true);
        else this.#spare.push(data);
      };
    }

    process(inputs: Float32Array[][]): boolean {
      if (!this.#block) return false;
      const input = inputs[0]!;
      for (let i = 0; i < input.length; i++) this.#block.set(input[i]!, i * BLOCK + this.#frames);
      this.#frames += input[0]?.length ?? QUANTUM;
      if (this.#frames >= BLOCK) this.#send(false);
      return true;
    }

    #send(last: boolean): void {
      const samples = this.#block;
      if (!samples) return;
      this.port.postMessage({ samples, frames: this.#frames, last } satisfies RecordedBlock, [samples.buffer]);
      this.#frames = 0;
      // While the page is too busy to give blocks back, making one is better than a gap in the recording.
      this.#block = last ? undefined : (this.#spare.pop() ?? new Float32Array(this.#channels * BLOCK));
    }
  },
);
