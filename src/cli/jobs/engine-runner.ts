import { Worker } from 'node:worker_threads';
import { COMPILE_LIMIT_MS, STALL_LIMIT_MS, STALLED } from '../../engine/limits.ts';
import { built } from '../installed.ts';
import { explain } from '../terminal.ts';
import type { Job, JobListener, Outcome } from './engine-job.ts';
import type { WorkerMessage } from './engine-worker.ts';

/** The engine breaks off most hangs itself, with a better message. This ends whatever it cannot. */
const SILENCE_LIMIT_MS = COMPILE_LIMIT_MS + 2 * STALL_LIMIT_MS;

/** Runs jobs, one at a time, in a thread that can be ended whatever Csound is doing. */
export class EngineRunner {
  #worker: Worker | undefined;

  /** Rejects when the job could not be carried out at all, or when `signal` is aborted. */
  run(job: Job, listener: Partial<JobListener>, signal?: AbortSignal): Promise<Outcome> {
    const worker = (this.#worker ??= new Worker(built('cli', 'engine-worker.js')));
    return new Promise((resolve, reject) => {
      const finish = (): void => {
        clearTimeout(watchdog);
        signal?.removeEventListener('abort', abort);
        worker.off('message', hear).off('error', giveUp);
      };
      const giveUp = (reason: unknown): void => {
        finish();
        this.close();
        reject(new Error(explain(reason)));
      };
      const abort = (): void => giveUp(signal?.reason);
      const hear = (message: WorkerMessage): void => {
        watchdog.refresh();
        if ('lines' in message) return listener.print?.(message.lines);
        if ('progress' in message) return listener.progress?.(...message.progress);
        finish();
        if ('outcome' in message) resolve(message.outcome);
        else reject(new Error(message.failure));
      };
      const watchdog = setTimeout(giveUp, SILENCE_LIMIT_MS, STALLED);
      signal?.addEventListener('abort', abort);
      worker.on('message', hear).on('error', giveUp).postMessage(job);
    });
  }

  close(): void {
    void this.#worker?.terminate();
    this.#worker = undefined;
  }
}
