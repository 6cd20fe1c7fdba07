import { Socket } from 'node:net';
import type { Value } from '../../database/values.ts';
import type { Result } from './result.ts';
import type { Span } from './statements.ts';

export interface Login {
  host: string;
  port: number;
  database: string;
  user: string;
  password: string;
}

/** The statements of `sql` that are to run, and in order a value for each of their marks. */
export interface Script {
  sql: string;
  statements: Span[];
  values: Value[];
}

/** `encrypted` takes any certificate. */
export type Security = 'verified' | 'encrypted' | 'plain';

/** The server cannot encrypt. */
export class NoTls extends Error {}

/** One session on a server. It owns its socket, so that it can be ended whatever its driver is waiting for. */
export abstract class Client {
  protected readonly socket = new Socket().setNoDelay().setKeepAlive(true);
  readonly #waiting = new Set<(reason: Error) => void>();
  #loss: Error | undefined;

  constructor() {
    this.socket.on('error', (error) => this.destroy(error));
    // The driver goes first, as it may have heard a reason from the server.
    this.socket.on('close', () => setImmediate(() => this.destroy(new Error('the server closed the connection'))));
  }

  get lost(): boolean {
    return this.#loss !== undefined || this.socket.destroyed;
  }

  abstract get inTransaction(): boolean;

  abstract connect(login: Login, security: Security): Promise<void>;

  /** As on SQLite, a failure rolls back a transaction that this text began, and leaves an earlier one usable. */
  abstract run(script: Script, result: Result, stop: AbortSignal): Promise<void>;

  /** Stops the statement that another session is running. */
  abstract interrupt(other: this): Promise<void>;

  /** Says goodbye, which the server answers by hanging up. */
  abstract end(): void;

  destroy(reason: Error): void {
    this.#loss ??= reason;
    this.socket.destroy();
    for (const reject of this.#waiting) reject(this.#loss);
  }

  /** A promise that is also rejected when the session is lost. */
  protected expect(start: (resolve: () => void, reject: (error: Error) => void) => void): Promise<void> {
    let waiter: (error: Error) => void;
    return new Promise<void>((resolve, reject) => {
      if (this.#loss) throw this.#loss;
      this.#waiting.add((waiter = reject));
      start(resolve, reject);
    }).finally(() => this.#waiting.delete(waiter));
  }
}
