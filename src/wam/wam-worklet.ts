/** The AudioWorklet's entry in a plug-in. */

import '../audio/threads/worklet-globals.ts';
import type { WamEvent } from '@webaudiomodules/api';
import getWamProcessor from '@webaudiomodules/sdk/src/WamProcessor.js';
import type { LiveApi } from '../audio/live/live-api.ts';
import { notify, serve } from '../audio/threads/remote.ts';
import { PlugInHost } from './plug-in-host.ts';
import { laneOf, processorName, type ProcessorApi, type ProcessorNotice } from './protocol.ts';

declare const SAVOY_COPY: string;
declare const sampleRate: number;
declare const currentTime: number;
declare function registerProcessor(name: string, processor: unknown): void;

const NAME = processorName(SAVOY_COPY);

/** The SDK makes it a member of the host's group. Its queue is not used, as that allocates in every block. */
class PlugInProcessor extends getWamProcessor(NAME) {
  readonly #lanes = [laneOf(this.port, 'engine'), laneOf(this.port, 'events')] as const;
  /** A host may keep the node after destroying it, so Csound's memory is let go of here. */
  #host: PlugInHost | undefined;
  readonly #hasInput: boolean;

  constructor(options: AudioWorkletNodeOptions) {
    super(options);
    this.#hasInput = (options.processorOptions as { hasAudioInput: boolean }).hasAudioInput;
    const [engine, events] = this.#lanes;
    this.#host = new PlugInHost(sampleRate, {
      now: () => currentTime,
      post: (notice, transfer) => notify(engine, notice, transfer),
      report: (played) => notify<ProcessorNotice>(events, played),
      emit: (event) => this.emitEvents(event),
    });
    serve<LiveApi>(engine, this.#host);
    serve<ProcessorApi>(events, this.#host);
  }

  override getCompensationDelay(): number {
    return this.#hasInput ? (this.#host?.delay() ?? 0) / sampleRate : 0;
  }

  override scheduleEvents(...events: WamEvent[]): void {
    this.#host?.schedule(events);
  }

  override clearEvents(): void {
    this.#host?.clear();
  }

  override process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    this.#host?.process(inputs[0]!, outputs[0]!, currentTime);
    return this.#host !== undefined;
  }

  override destroy(): void {
    this.#host?.dispose();
    this.#host = undefined;
    for (const lane of this.#lanes) lane.close();
    super.destroy();
  }
}

registerProcessor(NAME, PlugInProcessor);
