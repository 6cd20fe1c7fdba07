/** A Worker for work that is short, unless it never ends: trying whether an instrument compiles, and reading sounds. */

import type { Evaluation } from '../../engine/evaluation/commands.ts';
import { decodeSound, type InterleavedSound } from '../../engine/files/sound.ts';
import { listOpcodes, type OpcodeInfo } from '../../engine/opcode-api/opcode-list.ts';
import { tryCompiling, type Trial } from '../../engine/trial.ts';
import type { CsoundVersion } from '../../format/csd/csound-version.ts';
import type { Instrument } from '../../format/model.ts';
import { EngineThread, type ThreadApi } from '../threads/engine-thread.ts';
import { notify, serve } from '../threads/remote.ts';

export interface WorkerApi extends ThreadApi {
  warm(version: CsoundVersion): void;
  compile(version: CsoundVersion, instrument: Instrument, sampleRate?: number, evaluation?: Evaluation): Trial;
  decodeSound(version: CsoundVersion, bytes: Uint8Array, name: string): InterleavedSound;
  opcodes(version: CsoundVersion, options: { plain?: boolean }): OpcodeInfo[];
}

export type WorkerNotice = { busy: true };

const port = globalThis as unknown as Worker;
/** The next spare waits until the run that was just tried has had the processor to itself. */
const WARM_AFTER_MS = 250;

class EngineWorker extends EngineThread implements WorkerApi {
  #warming: ReturnType<typeof setTimeout> | undefined;

  compile(version: CsoundVersion, instrument: Instrument, sampleRate?: number, evaluation?: Evaluation): Trial {
    const onBusy = (): void => notify<WorkerNotice>(port, { busy: true });
    const options = { sampleRate, live: true, onBusy };
    const trial = tryCompiling(this.takeInstance(version), { instrument, files: this.files }, options, evaluation);
    clearTimeout(this.#warming);
    this.#warming = setTimeout(() => this.warm(version), WARM_AFTER_MS);
    return trial;
  }

  decodeSound(version: CsoundVersion, bytes: Uint8Array, name: string): InterleavedSound {
    return decodeSound(this.module(version), bytes, name);
  }

  opcodes(version: CsoundVersion, options: { plain?: boolean }): OpcodeInfo[] {
    return listOpcodes(this.module(version), options);
  }
}

export function serveEngine(): void {
  serve<WorkerApi>(port, new EngineWorker(), (value) => {
    const { samples } = (value ?? {}) as Partial<InterleavedSound>;
    return samples ? [samples.buffer as ArrayBuffer] : [];
  });
}
