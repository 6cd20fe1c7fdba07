/** The AudioWorklet's side of the engine's script. */

import { notify, PROCESSOR_NAME, serve } from '../threads/remote.ts';
import type { LiveApi } from './live-api.ts';
import { LiveHost } from './live-host.ts';

declare const sampleRate: number;
declare const currentTime: number;
declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };
declare function registerProcessor(name: string, processor: typeof AudioWorkletProcessor): void;

export function registerEngine(): void {
  class EngineProcessor extends AudioWorkletProcessor {
    readonly #host = new LiveHost(sampleRate, (notice, transfer) => notify(this.port, notice, transfer));

    constructor() {
      super();
      serve<LiveApi>(this.port, this.#host);
    }

    process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
      this.#host.process(inputs[0]!, outputs[0]!, currentTime, outputs[1] ?? outputs[0]);
      return this.#host.alive;
    }
  }

  registerProcessor(PROCESSOR_NAME, EngineProcessor);
}
