/** The thread in which the command line runs Csound. */

import { parentPort } from 'node:worker_threads';
import { explain } from '../terminal.ts';
import { carryOut, type Job, type Outcome } from './engine-job.ts';

export type WorkerMessage =
  | { lines: string[] }
  | { busy: true }
  | { progress: [done: number, total: number] }
  | { outcome: Outcome }
  | { failure: string };

function post(message: WorkerMessage, transfer: ArrayBuffer[] = []): void {
  parentPort?.postMessage(message, transfer);
}

parentPort?.on('message', (job: Job) => {
  carryOut(job, {
    print: (lines) => post({ lines }),
    progress: (...progress) => post({ progress }),
    busy: () => post({ busy: true }),
  }).then(
    (outcome) => post({ outcome }, outcome.wav ? [outcome.wav.bytes.buffer as ArrayBuffer] : []),
    (error: unknown) => post({ failure: explain(error) }),
  );
});
