import { LOGGED_ERRORS, LOGGED_QUERIES, LOGGED_SQL_BYTES } from '../limits.ts';
import { Ask, copyBytes, HEADER_BYTES, opens, Outcome, type Packet, Word } from '../packet.ts';
import { valuesStart } from '../values.ts';

export interface LoggedQuery {
  /** A path, `:memory: 0` with the handle, or a server's host and database. */
  database: string;
  sql: string;
  /** When it last ended, in milliseconds since 1970. */
  at: number;
  /** The mean time that it took. */
  ms: number;
  count: number;
  error?: string;
}

/** A query that repeats one of the last few is counted with it, so that a `_kb` opcode does not fill the log. */
const REPEATS_AMONG = 8;

/** A worklet has no finer clock than `Date`. */
const clock: { now(): number } = globalThis.performance ?? Date;
export const now = (): number => clock.now();

export const memoryName = (handle: number): string => `:memory: ${handle}`;

const sqlLength = (request: Packet): number => valuesStart(request) - HEADER_BYTES - 1;

class Slot {
  readonly sql = new Uint8Array(LOGGED_SQL_BYTES);
  /** Of the whole text, which may be more than is kept. */
  length = 0;
  connection = 0;
  at = 0;
  totalMs = 0;
  count = 0;

  holds(request: Packet): boolean {
    if (this.length !== sqlLength(request) || this.length > LOGGED_SQL_BYTES) return false;
    for (let i = 0; i < this.length; i++) if (this.sql[i] !== request.bytes[HEADER_BYTES + i]) return false;
    return this.count > 0 && this.connection === request.words[Word.connection];
  }
}

/** A run's recent queries. One that succeeds is recorded without allocating, and cannot push a failure out. */
export class QueryLog {
  readonly #slots = Array.from({ length: LOGGED_QUERIES }, () => new Slot());
  readonly #failures: LoggedQuery[] = [];
  readonly #names: string[] = [];
  #newest = 0;

  /** `started` is from {@link now}. */
  record(request: Packet, reply: Packet, started: number): void {
    const ms = now() - started;
    const kind = request.words[Word.kind];
    const connection = request.words[Word.connection]!;
    if (kind === Ask.open) this.#names[connection] = request.text() || memoryName(connection);
    if (kind === Ask.connect) this.#names[connection] = request.texts().slice(1, 3).join('/');
    if (reply.words[Word.kind] === Outcome.failed) {
      const sql = opens(request) ? 'dbconnect' : request.text().slice(0, LOGGED_SQL_BYTES);
      this.#fail({ database: this.#names[connection] ?? '', sql, at: Date.now(), ms, count: 1, error: reply.text() });
    } else if (!opens(request)) {
      const slot = this.#slotFor(request);
      slot.at = Date.now();
      slot.totalMs += ms;
      slot.count++;
    }
  }

  /** Newest first. */
  list(): LoggedQuery[] {
    const decoder = new TextDecoder();
    const slots = this.#slots.map((_, age) => this.#slot(age)).filter(({ count }) => count > 0);
    const done = slots.map(({ sql, length, connection, at, totalMs, count }) => ({
      database: this.#names[connection] ?? '',
      sql: decoder.decode(sql.subarray(0, length)) + (length > sql.length ? '…' : ''),
      at,
      ms: totalMs / count,
      count,
    }));
    return [...this.#failures, ...done].sort((a, b) => b.at - a.at);
  }

  #slot(age: number): Slot {
    return this.#slots[(this.#newest + LOGGED_QUERIES - age) % LOGGED_QUERIES]!;
  }

  #slotFor(request: Packet): Slot {
    for (let age = 0; age < REPEATS_AMONG; age++) if (this.#slot(age).holds(request)) return this.#slot(age);
    this.#newest = (this.#newest + 1) % LOGGED_QUERIES;
    const slot = this.#slot(0);
    slot.length = sqlLength(request);
    slot.connection = request.words[Word.connection]!;
    slot.totalMs = slot.count = 0;
    copyBytes(request.bytes, HEADER_BYTES, Math.min(slot.length, LOGGED_SQL_BYTES), slot.sql, 0);
    return slot;
  }

  #fail(failure: LoggedQuery): void {
    const [last] = this.#failures;
    if (last?.sql === failure.sql && last.error === failure.error && last.database === failure.database) {
      failure.count += this.#failures.shift()!.count;
    }
    if (this.#failures.unshift(failure) > LOGGED_ERRORS) this.#failures.pop();
  }
}
