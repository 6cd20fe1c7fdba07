import { messageOf } from '../../format/diagnostic.ts';
import type { FileSink } from '../connection.ts';
import {
  CONNECT_LIMIT_MS,
  SAVE_INTERVAL_MS,
  SAVED_BYTES_PER_SECOND,
  timeLimitMessage,
  VISIT_LIMIT_MS,
} from '../limits.ts';
import { Ask, HEADER_BYTES, opens, Outcome, type Packet, Word } from '../packet.ts';
import { runWithin } from '../scripts/copy.ts';
import type { Script, ScriptOutcome } from '../scripts/script-types.ts';
import { firstValue } from '../scripts/script.ts';
import { BUSY, type DatabaseId, type RunStatus, type Visits } from '../scripts/visit.ts';
import { Allowance } from './allowance.ts';
import { now, QueryLog } from './query-log.ts';
import type { Sqlite } from './sqlite.ts';
import { runStatements } from './statements.ts';
import { StoredDatabase } from './stored-database.ts';

const MEMORY_VERSION = "SELECT total_changes() || ' ' || schema_version FROM pragma_schema_version";

export interface ServerOptions {
  /** Without one, changes to files are thrown away. */
  onFile: FileSink | undefined;
  limitMs: number;
  /** Called now and then while a statement runs. A message stops the statement. */
  meanwhile?: (request: Packet) => string | undefined;
}

/** The SQLite databases of one run, answering requests in whichever thread sql.js is in. */
export class DatabaseServer implements Visits {
  readonly log = new QueryLog();
  readonly #sqlite: Sqlite;
  readonly #options: ServerOptions;
  readonly #connections: ({ db: number; path: string; file?: StoredDatabase } | undefined)[] = [];
  readonly #files = new Map<string, StoredDatabase>();
  /** Whether a file has been used since the last save, and so may have changed. */
  #used = false;
  #nextSave = 0;
  #request: Packet | undefined;
  #allowance: Allowance | undefined;
  #stopReason: string | undefined;

  constructor(sqlite: Sqlite, options: ServerOptions) {
    this.#sqlite = sqlite;
    this.#options = options;
  }

  /** May be called again from `meanwhile`, with a request that is {@link independent} of the running one. */
  answer(request: Packet, reply: Packet): void {
    const started = now();
    const outerCheck = this.#sqlite.shouldStop;
    const outerRequest = this.#request;
    const outerAllowance = this.#allowance;
    this.#sqlite.shouldStop = this.#shouldStop;
    this.#request = request;
    this.#allowance = undefined;
    try {
      if (request.words[Word.kind] === Ask.open) this.#open(request, reply);
      else this.#query(request, reply);
    } catch (error) {
      reply.fail(this.#stopReason ?? messageOf(error));
    }
    this.#sqlite.shouldStop = outerCheck;
    this.#request = outerRequest;
    this.#allowance = outerAllowance;
    this.#stopReason = undefined;
    this.log.record(request, reply, started);
  }

  /** Whether two requests concern different databases, so that neither can tell which ran first. */
  independent(a: Packet, b: Packet): boolean {
    if (a.words[Word.connection] === b.words[Word.connection]) return false;
    return this.#pathOf(a) === '' || this.#pathOf(a) !== this.#pathOf(b);
  }

  /** Hands over the files that commits have changed, unless that was done only just now. */
  saveIfDue(): void {
    if (this.#used && Date.now() >= this.#nextSave) this.save();
  }

  save(): undefined {
    const { onFile } = this.#options;
    let size = 0;
    this.#used = false;
    if (!onFile) return;
    for (const [path, file] of this.#files) {
      const bytes = file.takeChanges(this.#request === undefined);
      size += bytes?.length ?? 0;
      if (bytes) onFile(path, bytes);
    }
    this.#nextSave = Date.now() + Math.max(SAVE_INTERVAL_MS, (1000 * size) / SAVED_BYTES_PER_SECOND);
  }

  status(): RunStatus {
    const memories = this.#connections.flatMap((connection, handle) =>
      connection?.path === ''
        ? { handle, version: firstValue(this.#sqlite, connection.db, MEMORY_VERSION) as string }
        : [],
    );
    return { memories, files: [...this.#files.keys()], queries: this.log.list() };
  }

  snapshot(handle: number): Uint8Array | typeof BUSY | undefined {
    const db = this.#memory(handle);
    return db === undefined ? undefined : (this.#sqlite.snapshot(db) ?? BUSY);
  }

  run(database: DatabaseId, script: Script): ScriptOutcome | typeof BUSY | undefined {
    if (typeof database === 'number') {
      const db = this.#memory(database);
      if (db === undefined) return undefined;
      return this.#sqlite.inTransaction(db) ? BUSY : runWithin(VISIT_LIMIT_MS, this.#sqlite, db, script);
    }
    const file = this.#files.get(database);
    if (!file || file.outdated) return undefined;
    if (file.busy) return BUSY;
    const db = file.connect();
    const outcome = runWithin(VISIT_LIMIT_MS, this.#sqlite, db, script);
    file.disconnect(db);
    this.save();
    return outcome;
  }

  replace(path: string, bytes: Uint8Array | undefined): undefined {
    const file = this.#files.get(path);
    if (!file) return;
    let other: StoredDatabase | undefined;
    try {
      other = bytes && new StoredDatabase(this.#sqlite, path, bytes);
    } catch {
      // It is no longer a database, which the run's next query reports.
    }
    file.outdated = !other || !file.replace(other);
    other?.close();
  }

  close(): void {
    for (const connection of this.#connections.splice(0)) {
      if (connection?.file) connection.file.disconnect(connection.db);
      else if (connection) this.#sqlite.c._sqlite3_close_v2(connection.db);
    }
    try {
      this.save();
    } finally {
      for (const file of this.#files.values()) file.close();
      this.#files.clear();
    }
  }

  #memory(handle: number): number | undefined {
    const connection = this.#connections[handle];
    return connection?.path === '' ? connection.db : undefined;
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
    const db = file?.connect() ?? this.#sqlite.open(':memory:');
    this.#connections[request.words[Word.connection]!] = { db, path, file };
    reply.reset(Outcome.done);
  }

  #query(request: Packet, reply: Packet): void {
    const connection = this.#connections[request.words[Word.connection]!];
    if (!connection) throw new Error('the connection is closed');
    if (connection.file?.outdated)
      throw new Error(`"${connection.path}" was replaced or removed; run again to open it`);
    try {
      runStatements(this.#sqlite, connection.db, request, reply);
    } finally {
      if (connection.path !== '') this.#used = true;
    }
  }

  /** The count starts at the first check, so that a quick query allocates nothing. */
  readonly #shouldStop = (): boolean => {
    const { meanwhile } = this.#options;
    const limitMs = opens(this.#request!) ? CONNECT_LIMIT_MS : this.#options.limitMs;
    const isSpent = (this.#allowance ??= new Allowance(limitMs)).spend();
    // What was committed before a slow query should not have to wait for its end.
    this.saveIfDue();
    const reason = meanwhile?.(this.#request!);
    this.#stopReason = reason ?? (isSpent ? timeLimitMessage(limitMs) : undefined);
    return this.#stopReason !== undefined;
  };
}
