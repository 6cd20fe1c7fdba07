import { sameBytes } from '../../format/files/files.ts';
import { isDatabase } from '../../format/files/sqlite-file.ts';
import type { OwnedFile, Sqlite } from './sqlite.ts';

/**
 * A project file that is open as a database. The instrument's connections share it under SQLite's own locking, and
 * saves go through one more connection, which sees only what is committed and disturbs nothing in the others.
 */
export class StoredDatabase {
  /** The file was replaced by something that could not take its place here, so this must never be saved over it. */
  outdated = false;
  readonly #connections = new Set<number>();
  readonly #pageBytes: number;
  readonly #sqlite: Sqlite;
  readonly #file: OwnedFile;
  #savedVersion: number | undefined;
  /** Kept only while a lock hides the version, so that a change can be told by content. */
  #savedBytes: Uint8Array | undefined;

  /** Throws when the bytes are not a sound database. No bytes make a new one. */
  constructor(sqlite: Sqlite, path: string, bytes: Uint8Array) {
    if (bytes.length > 0 && !isDatabase(bytes)) {
      throw new Error(`"${path}" is not a SQLite database`);
    }
    this.#sqlite = sqlite;
    // sql.js takes over the array and writes to it.
    this.#file = new sqlite.c.Database(bytes.slice());
    if (sqlite.exec(this.#file.db, 'SELECT count(*) FROM sqlite_schema') !== 0) {
      const reason = sqlite.message(this.#file.db);
      this.#file.close();
      throw new Error(`"${path}" is damaged: ${reason}`);
    }
    this.#pageBytes = this.#pragma('page_size');
    if (bytes.length > 0) this.takeAsSaved();
  }

  connect(): number {
    const db = this.#sqlite.open(this.#file.filename, this.#pageBytes);
    this.#connections.add(db);
    return db;
  }

  disconnect(db: number): void {
    if (this.#connections.delete(db)) this.#sqlite.c._sqlite3_close_v2(db);
  }

  /** Whether a connection has a transaction open. */
  get busy(): boolean {
    return [...this.#connections].some((db) => this.#sqlite.inTransaction(db));
  }

  /** Its content as it is now needs no saving. */
  takeAsSaved(): void {
    this.#savedVersion = this.#version();
  }

  /** Takes the content of another, unless it is locked. The open connections see it as one commit. */
  replace(other: StoredDatabase): boolean {
    return this.#sqlite.copy(other.#file.db, this.#file.db);
  }

  /** The file's content, when a commit has changed it since this last gave it. `idle`: no statement is running. */
  takeChanges(idle: boolean): Uint8Array | undefined {
    if (this.outdated) return undefined;
    const version = this.#version();
    if (version === undefined) return idle ? this.#takeFromLockHolder() : undefined;
    if (version === this.#savedVersion) return undefined;
    const bytes = this.#file.export();
    this.#savedVersion = version;
    this.#savedBytes = undefined;
    return bytes;
  }

  close(): void {
    this.#file.close();
  }

  /** With `PRAGMA locking_mode = EXCLUSIVE` only the connection that holds the lock can ever read the file. */
  #takeFromLockHolder(): Uint8Array | undefined {
    for (const db of this.#connections) {
      const bytes = this.#sqlite.inTransaction(db) ? undefined : this.#sqlite.snapshot(db);
      if (!bytes) continue;
      if (sameBytes(bytes, this.#savedBytes)) return undefined;
      this.#savedBytes = bytes.slice();
      return bytes;
    }
    return undefined;
  }

  /** A number that changes with each commit by another connection; undefined while the file is locked. */
  #version(): number | undefined {
    try {
      return this.#pragma('data_version');
    } catch {
      return undefined;
    }
  }

  #pragma(name: string): number {
    return Number(this.#file.exec(`PRAGMA ${name}`)[0]?.values[0]?.[0]);
  }
}
