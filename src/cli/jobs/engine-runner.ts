import type { Worker } from 'node:worker_threads';
import { Watchdog } from '../../audio/threads/watchdog.ts';
import { STALLED } from '../../engine/limits.ts';
import { explain } from '../terminal.ts';
import type { Job, JobListener, Outcome } from './engine-job.ts';
import { takeEngineThread } from './engine-thread.ts';
import type { WorkerMessage } from './engine-worker.ts';

/** Longer than in a page, since a job also waits in silence for its score's program and for its files. */
const SILENCE_LIMIT_SECONDS = 60;

/** Runs jobs, one at a time, in a thread that can be ended whatever Csound is doing. */
export class EngineRunner {
  #worker: Worker | undefined;

  /** Rejects when the job could not be carried out at all, or when `signal` is aborted. */
  run(job: Job, listener: Partial<JobListener>, signal?: AbortSignal): Promise<Outcome> {
    const worker = (this.#worker ??= takeEngineThread());
    return new Promise((resolve, reject) => {
      const finish = (): void => {
        watchdog.stop();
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
        watchdog.heard();
        if ('busy' in message) return;
        if ('sound' in message) {
          listener.sound?.(message.sound);
          const buffer = message.sound.channels[0]!.buffer as ArrayBuffer;
          return worker.postMessage(buffer, [buffer]);
        }
        if ('lines' in message) return listener.print?.(message.lines);
        if ('progress' in message) return listener.progress?.(...message.progress);
        finish();
        if ('outcome' in message) resolve(message.outcome);
        else reject(new Error(message.failure));
      };
      const watchdog = new Watchdog(() => giveUp(STALLED), { seconds: SILENCE_LIMIT_SECONDS });
      signal?.addEventListener('abort', abort);
      worker.on('message', hear).on('error', giveUp).postMessage(job);
    });
  }

  close(): void {
    void this.#worker?.terminate();
    this.#worker = undefined;
  }
}
