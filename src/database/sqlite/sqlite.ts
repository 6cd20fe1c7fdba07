/** SQLite's C interface inside sql.js. Its own wrappers cannot stop a query, nor open one file twice. */

import type { Database } from 'sql.js';
import initSqlJs from 'sql.js/dist/sql-wasm-browser.js';
import { MAX_DATABASE_BYTES } from '../limits.ts';
import { copyBytes } from '../packet.ts';

export const Status = { ok: 0, busy: 5, interrupted: 9, row: 100, done: 101 } as const;

/**
 * Byte offsets into `struct sqlite3` for what sql.js does not export: `sqlite3_get_autocommit` and
 * `sqlite3_progress_handler`. They belong to the pinned build, and sqlite.test.ts fails if an upgrade moves one.
 */
const OFFSET = { autoCommit: 85, progressHandler: 380, progressSteps: 388 };

/** About a tenth of a millisecond of SQLite's virtual machine. */
export const STEPS_BETWEEN_CHECKS = 4000;

const DEFAULT_PAGE_BYTES = 4096;

/** A database of sql.js, which owns a file in the module's private file system until it is closed. */
export type OwnedFile = Database & { filename: string; db: number };

interface Exports {
  Database: new (bytes?: Uint8Array) => OwnedFile;
  addFunction(callback: () => number, signature: string): number;
  stringToNewUTF8(text: string): number;
  UTF8ToString(pointer: number, length?: number): string;
  _malloc(size: number): number;
  _free(pointer: number): void;
  _sqlite3_open(name: number, out: number): number;
  _sqlite3_close_v2(db: number): number;
  _sqlite3_errmsg(db: number): number;
  _sqlite3_exec(db: number, sql: number, callback: 0, argument: 0, error: 0): number;
  _sqlite3_prepare_v2(db: number, sql: number, length: number, statement: number, tail: number): number;
  _sqlite3_step(statement: number): number;
  _sqlite3_reset(statement: number): number;
  _sqlite3_bind_double(statement: number, index: number, value: number): number;
  _sqlite3_bind_int(statement: number, index: number, value: number): number;
  _sqlite3_bind_int64(statement: number, index: number, value: bigint): number;
  _sqlite3_bind_text(statement: number, index: number, text: number, length: number, free: number): number;
  _sqlite3_bind_blob(statement: number, index: number, blob: number, length: number, free: number): number;
  _sqlite3_finalize(statement: number): number;
  _sqlite3_column_count(statement: number): number;
  _sqlite3_column_name(statement: number, column: number): number;
  _sqlite3_column_type(statement: number, column: number): number;
  _sqlite3_column_bytes(statement: number, column: number): number;
  _sqlite3_column_blob(statement: number, column: number): number;
  _sqlite3_column_double(statement: number, column: number): number;
  _sqlite3_column_text(statement: number, column: number): number;
  _sqlite3_backup_init(to: number, toName: number, from: number, fromName: number): number;
  _sqlite3_backup_step(backup: number, pages: number): number;
  _sqlite3_backup_finish(backup: number): number;
}

export class Sqlite {
  readonly c: Exports;
  /** Asked now and then while a statement runs; true stops it. */
  shouldStop: () => boolean = () => false;
  /** Where the SQL after the statement last prepared begins. */
  tail = 0;
  readonly #memory: WebAssembly.Memory;
  readonly #progress: number;
  readonly #out: number;
  #heap: Uint8Array;
  #words: Uint32Array;

  constructor(exports: Exports, memory: WebAssembly.Memory) {
    this.c = exports;
    this.#memory = memory;
    this.#heap = new Uint8Array(memory.buffer);
    this.#words = new Uint32Array(memory.buffer);
    this.#progress = exports.addFunction(() => Number(this.shouldStop()), 'ii');
    this.#out = exports._malloc(8);
  }

  get heap(): Uint8Array {
    this.#followGrowth();
    return this.#heap;
  }

  /** A new connection to a file of the module, or to `:memory:`. */
  open(filename: string, pageBytes = DEFAULT_PAGE_BYTES): number {
    const status = this.#withText(filename, (name) => this.c._sqlite3_open(name, this.#out));
    const db = this.#word(this.#out);
    if (status !== Status.ok) {
      const message = this.message(db);
      this.c._sqlite3_close_v2(db);
      throw new Error(message);
    }
    this.#words[(db + OFFSET.progressHandler) >> 2] = this.#progress;
    this.#words[(db + OFFSET.progressSteps) >> 2] = STEPS_BETWEEN_CHECKS;
    this.exec(db, `PRAGMA max_page_count = ${MAX_DATABASE_BYTES / pageBytes}`);
    return db;
  }

  inTransaction(db: number): boolean {
    return this.heap[db + OFFSET.autoCommit] === 0;
  }

  message(db: number): string {
    return this.c.UTF8ToString(this.c._sqlite3_errmsg(db));
  }

  /** Runs SQL of our own and returns SQLite's status. */
  exec(db: number, sql: string): number {
    return this.#withText(sql, (text) => this.c._sqlite3_exec(db, text, 0, 0, 0));
  }

  /** Compiles the first statement at `sql`; 0 when there is only space or a comment. */
  prepare(db: number, sql: number): number {
    if (this.c._sqlite3_prepare_v2(db, sql, -1, this.#out, this.#out + 4) !== Status.ok) {
      throw new Error(this.message(db));
    }
    this.tail = this.#word(this.#out + 4);
    return this.#word(this.#out);
  }

  /** Copies bytes into the module. The caller frees them. */
  place(source: Uint8Array, from: number, to: number): number {
    const pointer = this.c._malloc(to - from);
    if (pointer === 0) throw new Error('out of memory');
    copyBytes(source, from, to - from, this.heap, pointer);
    return pointer;
  }

  /** The committed content of a connection's database as a file; undefined while it is locked or being written. */
  snapshot(db: number): Uint8Array | undefined {
    const copy = new this.c.Database();
    try {
      return this.copy(db, copy.db) ? copy.export() : undefined;
    } finally {
      copy.close();
    }
  }

  /** Gives one connection's database the content of another's, unless either is locked. */
  copy(from: number, to: number): boolean {
    const backup = this.#withText('main', (name) => this.c._sqlite3_backup_init(to, name, from, name));
    const status = backup === 0 ? Status.busy : this.c._sqlite3_backup_step(backup, -1);
    this.c._sqlite3_backup_finish(backup);
    return status === Status.done;
  }

  #withText<T>(text: string, use: (pointer: number) => T): T {
    const pointer = this.c.stringToNewUTF8(text);
    try {
      return use(pointer);
    } finally {
      this.c._free(pointer);
    }
  }

  #word(pointer: number): number {
    this.#followGrowth();
    return this.#words[pointer >> 2]!;
  }

  /** Growing the memory empties the views on it. */
  #followGrowth(): void {
    if (this.#heap.length > 0) return;
    this.#heap = new Uint8Array(this.#memory.buffer);
    this.#words = new Uint32Array(this.#memory.buffer);
  }
}

let loading: Promise<Sqlite> | undefined;

/** sql.js can be instantiated only once in a thread, so later calls share the first one's result. */
export function loadSqlite(wasm: BufferSource): Promise<Sqlite> {
  return (loading ??= WebAssembly.compile(wasm).then(async (module) => {
    let memory: WebAssembly.Memory | undefined;
    const exports = await new Promise((resolve, reject) => {
      initSqlJs({
        // The old extensions give log() and others a meaning that they do not have in desktop SQLite.
        useOldExtensionFunctions: false,
        instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): void {
          WebAssembly.instantiate(module, imports).then((instance) => {
            memory = Object.values(instance.exports).find((value) => value instanceof WebAssembly.Memory);
            receive(instance);
          }, reject);
        },
      }).then(resolve, reject);
    });
    return new Sqlite(exports as Exports, memory!);
  }));
}
