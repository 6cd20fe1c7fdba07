/** The thread in which the command line runs Csound. */

import { availableParallelism } from 'node:os';
import { parentPort, receiveMessageOnPort } from 'node:worker_threads';
import type { Sound } from '../../engine/files/sound.ts';
import { explain } from '../terminal.ts';
import { carryOut, type Job, type Outcome } from './engine-job.ts';

export type WorkerMessage =
  | { lines: string[] }
  /** Its channels share one buffer, which is to be posted back once it has been read. */
  | { sound: Sound }
  | { busy: true }
  | { progress: [done: number, total: number] }
  | { outcome: Outcome }
  | { failure: string };

/** The last V8 that is known to have these flags. It prints a complaint about one that it lacks. */
const NEWEST_V8 = 13;

/**
 * A render waits for Csound's start, so V8 is kept from checking functions that are never called, from optimising those
 * that run only briefly, and from taking this thread's core to do so. No bytecode is accepted once a flag has changed, so
 * this comes after the scripts have loaded, and not in a check, whose other threads may still be starting.
 */
function tuneCompiler(): void {
  if (parseInt(process.versions.v8) > NEWEST_V8) return;
  const tasks = Math.max(1, availableParallelism() - 1);
  const flags = `--wasm-lazy-validation --wasm-tiering-budget=13000000 --wasm-num-compilation-tasks=${tasks}`;
  process.getBuiltinModule('node:v8').setFlagsFromString(flags);
}

function post(message: WorkerMessage, transfer: ArrayBuffer[] = []): void {
  parentPort?.postMessage(message, transfer);
}

/** Fresh memory costs more than the copying does, so a buffer that has come back is used again. */
function postSound({ sampleRate, channels }: Sound): void {
  const frames = channels[0]?.length ?? 0;
  const size = 4 * frames * channels.length;
  const spare = receiveMessageOnPort(parentPort!)?.message as ArrayBuffer | undefined;
  const buffer = spare && spare.byteLength >= size ? spare : new ArrayBuffer(size);
  const copies = channels.map((samples, index) => {
    const copy = new Float32Array(buffer, 4 * frames * index, frames);
    copy.set(samples);
    return copy;
  });
  post({ sound: { sampleRate, channels: copies } }, [buffer]);
}

parentPort?.on('message', (job: Job | ArrayBuffer) => {
  if (job instanceof ArrayBuffer) return;
  if (job.isRender) tuneCompiler();
  carryOut(job, {
    print: (lines) => post({ lines }),
    progress: (...progress) => post({ progress }),
    sound: postSound,
    busy: () => post({ busy: true }),
  }).then(
    (outcome) => post({ outcome }),
    (error: unknown) => post({ failure: explain(error) }),
  );
});
