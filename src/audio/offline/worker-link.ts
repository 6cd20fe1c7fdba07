import type { ThreadApi } from '../threads/engine-thread.ts';
import { Remote } from '../threads/remote.ts';
import { FileMirror, handOverCsound } from '../threads/thread-link.ts';

/** A Worker with Csound in it, which can be ended whatever it is doing. */
export class WorkerLink<Api extends ThreadApi & Record<keyof Api, (...args: never[]) => unknown>, Notice = never> {
  readonly remote: Remote<Api, Notice>;
  readonly mirror: FileMirror;
  readonly ready: Promise<void>;
  ended = false;
  readonly #worker: Worker;

  constructor(url: string, wasmUrl: string, type: WorkerType) {
    this.#worker = new Worker(url, { type, name: 'csound' });
    this.#worker.onerror = ({ message }) => this.end(new Error(message || "Csound's Worker did not load"));
    this.remote = new Remote(this.#worker);
    const thread = this.remote as unknown as Remote<ThreadApi>;
    this.mirror = new FileMirror(thread);
    this.ready = handOverCsound(thread, wasmUrl);
    this.ready.catch((error: Error) => this.end(error));
  }

  /** Whatever is waiting for it is rejected with the reason. */
  end(reason = new Error('the player was closed')): void {
    this.ended = true;
    this.#worker.terminate();
    this.remote.close(reason);
  }
}
