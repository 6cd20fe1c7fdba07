/** The page's side of the databases of live runs. Nothing of sql.js is fetched before the first lease. */

import type { FileSink } from '../../database/connection.ts';
import type { GatewayAddress } from '../../database/gateway/http-gateway.ts';
import { QUERY_LIMIT_MS } from '../../database/limits.ts';
import { Mailbox } from '../../database/mailbox/mailbox.ts';
import type { RunStatus, Visit } from '../../database/scripts/visit.ts';
import { sqliteWasm } from '../../database/sqlite/wasm.ts';
import { addWorklet } from '../threads/worklets.ts';
import type { DatabaseTicket } from './database-ticket.ts';
import type { ServeEvent, ServeRequest, VisitAnswer } from './database-worker.ts';
import workletUrl from './database-worklet.ts?worker&url';

export const DATABASE_WORKLET_URL: string = workletUrl;

/** The databases of one run. */
export interface DatabaseLease {
  ticket: DatabaseTicket;
  /** False once it has been closed, or its Worker lost. */
  isOpen(): boolean;
  /** Absent when the databases are in the worklet, which answers for them. After the run, only its status is left. */
  visit?(visit: Visit): Promise<unknown>;
  /** Resolves once the last commits have been handed over. Call it after the worklet has ended the run. */
  close(): Promise<void>;
}

export class DatabaseHost {
  readonly #mayUseWorker: boolean;
  readonly #loadWorklet: () => Promise<void>;
  /** Each open lease, with a way to end it when the Worker is lost. */
  readonly #leases = new Map<DatabaseLease, (reason: string) => void>();
  #worker: Worker | undefined;

  /** With `loadWorklet`, the databases are always in the audio thread, where that puts SQLite. */
  constructor(context: BaseAudioContext, loadWorklet?: () => Promise<void>) {
    this.#mayUseWorker = !loadWorklet;
    this.#loadWorklet = loadWorklet ?? (() => addWorklet(context, DATABASE_WORKLET_URL));
  }

  async lease(onFile: FileSink, address?: GatewayAddress): Promise<DatabaseLease> {
    // Isolation is not enough: WebKit on Linux has no shared memory even then.
    const canShare = crossOriginIsolated && typeof SharedArrayBuffer === 'function';
    if (canShare && this.#mayUseWorker) return this.#leaseFromWorker(await sqliteWasm(), onFile, address);
    const [wasm] = await Promise.all([sqliteWasm(), this.#loadWorklet()]);
    return { ticket: { kind: 'worklet', wasm }, isOpen: () => true, close: () => Promise.resolve() };
  }

  /** Frees the Worker, once any run still open has saved. */
  async dispose(): Promise<void> {
    await Promise.all([...this.#leases.keys()].map((lease) => lease.close()));
    this.#dropWorker('the player was closed');
  }

  #leaseFromWorker(wasm: ArrayBuffer, onFile: FileSink, address?: GatewayAddress): Promise<DatabaseLease> {
    const buffer = Mailbox.allocate();
    const mailbox = new Mailbox(buffer);
    const { port1: events, port2: port } = new MessageChannel();
    const visitors: ((answer: VisitAnswer) => void)[] = [];
    let lastStatus: RunStatus | undefined;
    let onClosed: () => void;
    const closed = new Promise<void>((resolve) => (onClosed = resolve));
    const lease: DatabaseLease = {
      ticket: { kind: 'mailbox', buffer },
      isOpen: () => this.#leases.has(lease),
      visit: async (visit) => {
        if (!this.#leases.has(lease)) return visit[0] === 'status' ? lastStatus : undefined;
        events.postMessage(visit);
        const { value, error } = await new Promise<VisitAnswer>((done) => visitors.push(done));
        if (error !== undefined) throw new Error(error);
        return value;
      },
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
        for (const visitor of visitors.splice(0)) visitor({});
        onClosed();
        reject(new Error(`SQLite could not be started: ${reason}`));
      };
      this.#leases.set(lease, end);
      events.onmessage = ({ data }: MessageEvent<ServeEvent>) => {
        if (data.type === 'ready') resolve(lease);
        else if (data.type === 'file') onFile(data.path, data.bytes);
        else if (data.type === 'answer') visitors.shift()?.(data);
        else if (data.error !== undefined) this.#dropWorker(data.error);
        else {
          lastStatus = data.status;
          end('it was closed');
        }
      };
      this.#startWorker().postMessage({ wasm, buffer, address, port } satisfies ServeRequest, [port]);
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
