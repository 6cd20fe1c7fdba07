/** A Worker for work that is short, unless it never ends: trying whether an instrument compiles, and reading sounds. */

import type { Printed } from '../../engine/console/chatter.ts';
import { decodeSound, type InterleavedSound } from '../../engine/files/sound.ts';
import { listOpcodes, type OpcodeInfo } from '../../engine/opcode-api/opcode-list.ts';
import { Performance } from '../../engine/performance.ts';
import type { StartResult } from '../../engine/protocol.ts';
import type { Instrument } from '../../format/model.ts';
import { EngineThread, type ThreadApi } from '../threads/engine-thread.ts';
import { notify, serve } from '../threads/remote.ts';

export interface Trial extends StartResult {
  /** What Csound printed. */
  printed: Printed | undefined;
}

export interface WorkerApi extends ThreadApi {
  warm(): void;
  compile(instrument: Instrument, sampleRate?: number): Trial;
  decodeSound(bytes: Uint8Array, name: string): InterleavedSound;
  opcodes(options: { plain?: boolean }): OpcodeInfo[];
}

export type WorkerNotice = { busy: true };

const port = self as unknown as Worker;
/** The next spare waits until the run that was just tried has had the processor to itself. */
const WARM_AFTER_MS = 250;

class EngineWorker extends EngineThread implements WorkerApi {
  compile(instrument: Instrument, sampleRate?: number): Trial {
    const spec = { instrument, files: this.files, values: [] };
    const onBusy = (): void => notify<WorkerNotice>(port, { busy: true });
    const performance = new Performance(this.takeInstance(), spec, { sampleRate, live: true, onBusy });
    let printed: Printed | undefined;
    performance.subscribe((event) => event.type === 'console' && (printed = event));
    const result = performance.compile();
    performance.close();
    setTimeout(() => this.warm(), WARM_AFTER_MS);
    return { ...result, printed };
  }

  decodeSound(bytes: Uint8Array, name: string): InterleavedSound {
    return decodeSound(this.module, bytes, name);
  }

  opcodes(options: { plain?: boolean }): OpcodeInfo[] {
    return listOpcodes(this.module, options);
  }
}

serve<WorkerApi>(port, new EngineWorker(), (value) => {
  const { samples } = (value ?? {}) as Partial<InterleavedSound>;
  return samples ? [samples.buffer as ArrayBuffer] : [];
});
