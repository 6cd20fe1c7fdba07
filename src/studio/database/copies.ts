import { Remote } from '../../audio/threads/remote.ts';
import { QUERY_LIMIT_MS, SLOW_STEPS_FACTOR, timeLimitMessage } from '../../database/limits.ts';
import type { CopyOutcome } from '../../database/scripts/copy.ts';
import type { Script } from '../../database/scripts/script-types.ts';
import { sqliteWasm } from '../../database/sqlite/wasm.ts';
import type { CopyApi } from './copy-worker.ts';

const IDLE_MS = 60_000;
/** SQLite stops a slow statement itself, unless it is stuck inside one function. */
const STUCK_MS = SLOW_STEPS_FACTOR * QUERY_LIMIT_MS + 10_000;

/** Runs scripts on copies of databases, in a Worker that keeps the last copy for the next script. One at a time. */
export class Copies {
  #thread: { worker: Worker; remote: Remote<CopyApi> } | undefined;
  #held: Uint8Array | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** Rejects when the bytes are not a database, or when it is aborted. */
  async run(name: string, bytes: Uint8Array | undefined, script: Script, signal?: AbortSignal): Promise<CopyOutcome> {
    const wasm = await sqliteWasm();
    signal?.throwIfAborted();
    const { remote } = (this.#thread ??= this.#start());
    const abort = (): void => this.#end(signal?.reason as Error);
    signal?.addEventListener('abort', abort);
    this.#endAfter(STUCK_MS);
    try {
      const isHeld = bytes !== undefined && bytes === this.#held;
      this.#held = undefined;
      if (!isHeld) await remote.call('open', [wasm, name, bytes]);
      const outcome = await remote.call('run', [script]);
      this.#held = outcome.bytes ?? bytes;
      return outcome;
    } finally {
      signal?.removeEventListener('abort', abort);
      this.#endAfter(IDLE_MS);
    }
  }

  #start(): { worker: Worker; remote: Remote<CopyApi> } {
    const worker = new Worker(new URL('./copy-worker.ts', import.meta.url), { type: 'module', name: 'SQL' });
    worker.onerror = ({ message }) => this.#end(new Error(`SQLite failed: ${message || 'its Worker did not load'}`));
    return { worker, remote: new Remote(worker) };
  }

  #endAfter(delay: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#end(new Error(timeLimitMessage(delay))), delay);
  }

  #end(reason: Error): void {
    this.#thread?.worker.terminate();
    this.#thread?.remote.close(reason);
    this.#thread = this.#held = undefined;
  }
}
