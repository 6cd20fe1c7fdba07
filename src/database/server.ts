import { messageOf } from '../format/diagnostic.ts';
import type { FileSink } from './connection.ts';
import { MAX_DATABASE_BYTES, SAVE_INTERVAL_MS, timeLimitMessage } from './limits.ts';
import { Ask, HEADER_BYTES, Outcome, type Packet, Word } from './packet.ts';
import type { Sqlite } from './sqlite.ts';
import { runStatements } from './statements.ts';
import { StoredDatabase } from './stored-database.ts';

const DEFAULT_PAGE_BYTES = 4096;

/** Saving a large database is put off until it takes no more than this share of the thread's time. */
const SAVING_SHARE = 1 / 20;

export interface ServerOptions {
  /** Without one, changes to files are thrown away. */
  onFile: FileSink | undefined;
  limitMs: number;
  /** Called now and then while a statement runs. A message stops the statement. */
  meanwhile?: (request: Packet) => string | undefined;
}

/** The SQLite databases of one run, answering requests in whichever thread sql.js is in. */
export class DatabaseServer {
  readonly #sqlite: Sqlite;
  readonly #options: ServerOptions;
  readonly #connections: { db: number; path: string }[] = [];
  readonly #files = new Map<string, StoredDatabase>();
  /** Whether a file has been used since the last save, and so may have changed. */
  #used = false;
  #nextSave = 0;
  #request: Packet | undefined;
  #stopAt = 0;
  #stopReason: string | undefined;

  constructor(sqlite: Sqlite, options: ServerOptions) {
    this.#sqlite = sqlite;
    this.#options = options;
  }

  /** May be called again from `meanwhile`, with a request that is {@link independent} of the running one. */
  answer(request: Packet, reply: Packet): void {
    const outerCheck = this.#sqlite.shouldStop;
    const outerRequest = this.#request;
    const outerStopAt = this.#stopAt;
    this.#sqlite.shouldStop = this.#shouldStop;
    this.#request = request;
    this.#stopAt = 0;
    try {
      if (request.words[Word.kind] === Ask.open) this.#open(request, reply);
      else this.#query(request, reply);
    } catch (error) {
      reply.fail(this.#stopReason ?? messageOf(error));
    }
    this.#sqlite.shouldStop = outerCheck;
    this.#request = outerRequest;
    this.#stopAt = outerStopAt;
    this.#stopReason = undefined;
  }

  /** Whether two requests concern different databases, so that neither can tell which ran first. */
  independent(a: Packet, b: Packet): boolean {
    if (a.words[Word.connection] === b.words[Word.connection]) return false;
    return this.#pathOf(a) === '' || this.#pathOf(a) !== this.#pathOf(b);
  }

  /** Hands over the files that commits have changed, unless that was done only just now. */
  saveIfDue(): void {
    if (!this.#used || Date.now() < this.#nextSave) return;
    const started = Date.now();
    this.#save();
    this.#nextSave = Date.now() + Math.max(SAVE_INTERVAL_MS, (Date.now() - started) / SAVING_SHARE);
  }

  close(): void {
    for (const { db } of this.#connections.splice(0)) this.#sqlite.c._sqlite3_close_v2(db);
    for (const file of this.#files.values()) file.connections.length = 0;
    try {
      this.#save();
    } finally {
      for (const file of this.#files.values()) file.close();
      this.#files.clear();
    }
  }

  #save(): void {
    const { onFile } = this.#options;
    this.#used = false;
    if (!onFile) return;
    for (const [path, file] of this.#files) {
      const bytes = file.takeChanges(this.#request === undefined);
      if (bytes) onFile(path, bytes);
    }
  }

  #pathOf(request: Packet): string | undefined {
    if (request.words[Word.kind] === Ask.open) return request.text();
    return this.#connections[request.words[Word.connection]!]?.path;
  }

  #open(request: Packet, reply: Packet): void {
    const path = request.text();
    if (path !== '' && !this.#files.has(path)) {
      const content = request.bytes.subarray(request.bytes.indexOf(0, HEADER_BYTES) + 1, request.length);
      this.#files.set(path, new StoredDatabase(this.#sqlite, path, content));
      this.#used = true;
    }
    const file = this.#files.get(path);
    const db = this.#sqlite.open(file?.filename ?? ':memory:');
    this.#sqlite.exec(db, `PRAGMA max_page_count = ${MAX_DATABASE_BYTES / (file?.pageBytes ?? DEFAULT_PAGE_BYTES)}`);
    file?.connections.push(db);
    this.#connections[request.words[Word.connection]!] = { db, path };
    reply.reset(Outcome.done);
  }

  #query(request: Packet, reply: Packet): void {
    const connection = this.#connections[request.words[Word.connection]!];
    if (!connection) throw new Error('the connection is closed');
    try {
      runStatements(this.#sqlite, connection.db, request, reply);
    } finally {
      if (connection.path !== '') this.#used = true;
    }
  }

  /** The clock starts at the first check, so that a quick query never reads it. */
  readonly #shouldStop = (): boolean => {
    const { limitMs, meanwhile } = this.#options;
    this.#stopAt ||= Date.now() + limitMs;
    // What was committed before a slow query should not have to wait for its end.
    this.saveIfDue();
    const reason = meanwhile?.(this.#request!);
    this.#stopReason = reason ?? (Date.now() > this.#stopAt ? timeLimitMessage(limitMs) : undefined);
    return this.#stopReason !== undefined;
  };
}
