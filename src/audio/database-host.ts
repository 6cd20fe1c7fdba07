/** The page's side of the databases of live runs. Nothing of sql.js is fetched before the first lease. */

import type { FileSink } from '../database/connection.ts';
import { QUERY_LIMIT_MS } from '../database/limits.ts';
import { Mailbox } from '../database/mailbox.ts';
import { sqliteWasm } from '../database/wasm.ts';
import type { DatabaseTicket } from './database-ticket.ts';
import type { ServeEvent, ServeRequest } from './database-worker.ts';
import workletUrl from './database-worklet.ts?worker&url';

/** The databases of one run. */
export interface DatabaseLease {
  ticket: DatabaseTicket;
  /** Resolves once the last commits have been handed over. Call it after the worklet has ended the run. */
  close(): Promise<void>;
}

export class DatabaseHost {
  readonly #context: BaseAudioContext;
  /** Each open lease, with a way to end it when the Worker is lost. */
  readonly #leases = new Map<DatabaseLease, (reason: string) => void>();
  #worker: Worker | undefined;

  constructor(context: BaseAudioContext) {
    this.#context = context;
  }

  async lease(onFile: FileSink): Promise<DatabaseLease> {
    if (crossOriginIsolated) return this.#leaseFromWorker(await sqliteWasm(), onFile);
    // A worklet evaluates a module once, however often it is added.
    const [wasm] = await Promise.all([sqliteWasm(), this.#context.audioWorklet.addModule(workletUrl)]);
    return { ticket: { kind: 'worklet', wasm }, close: () => Promise.resolve() };
  }

  /** Frees the Worker, once any run still open has saved. */
  async dispose(): Promise<void> {
    await Promise.all([...this.#leases.keys()].map((lease) => lease.close()));
    this.#dropWorker('the player was closed');
  }

  #leaseFromWorker(wasm: ArrayBuffer, onFile: FileSink): Promise<DatabaseLease> {
    const buffer = Mailbox.allocate();
    const mailbox = new Mailbox(buffer);
    const { port1: events, port2: port } = new MessageChannel();
    let onClosed: () => void;
    const closed = new Promise<void>((resolve) => (onClosed = resolve));
    const lease: DatabaseLease = {
      ticket: { kind: 'mailbox', buffer },
      close: async () => {
        mailbox.close();
        const timer = setTimeout(() => this.#dropWorker('it did not answer'), QUERY_LIMIT_MS);
        await closed;
        clearTimeout(timer);
      },
    };
    return new Promise((resolve, reject) => {
      const end = (reason: string): void => {
        mailbox.close();
        events.close();
        this.#leases.delete(lease);
        onClosed();
        reject(new Error(`SQLite could not be started: ${reason}`));
      };
      this.#leases.set(lease, end);
      events.onmessage = ({ data }: MessageEvent<ServeEvent>) => {
        if (data.type === 'ready') resolve(lease);
        else if (data.type === 'file') onFile(data.path, data.bytes);
        else if (data.error === undefined) end('it was closed');
        else this.#dropWorker(data.error);
      };
      this.#startWorker().postMessage({ wasm, buffer, port } satisfies ServeRequest, [port]);
    });
  }

  #startWorker(): Worker {
    if (!this.#worker) {
      this.#worker = new Worker(new URL('./database-worker.ts', import.meta.url), { type: 'module', name: 'database' });
      this.#worker.onerror = ({ message }) => this.#dropWorker(message || 'its Worker did not load');
    }
    return this.#worker;
  }

  /** The next lease starts a fresh one. */
  #dropWorker(reason: string): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const end of [...this.#leases.values()]) end(reason);
  }
}
