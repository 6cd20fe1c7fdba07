/** Runs the studio's scripts on SQLite. */

import { messageOf } from '../../format/diagnostic.ts';
import { MAX_RESULT_BYTES, RESULT_TOO_LARGE } from '../limits.ts';
import { type Sqlite, Status } from '../sqlite/sqlite.ts';
import { refuseOtherFiles, step } from '../sqlite/statements.ts';
import type { Rows, Script, ScriptOutcome, SqlValue, Statement } from './script-types.ts';

const Type = { integer: 1, real: 2, text: 3, blob: 4 } as const;
/** Tells SQLite to copy a bound value. */
const TRANSIENT = -1;
/** About what a cell costs to hold, besides its text. */
const CELL_BYTES = 16;

class ScriptRunner {
  failedAt: number | undefined;
  readonly #sqlite: Sqlite;
  readonly #db: number;
  readonly #encoder = new TextEncoder();
  readonly #decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  #resultBytes = 0;

  constructor(sqlite: Sqlite, db: number) {
    this.#sqlite = sqlite;
    this.#db = db;
  }

  run({ sql, values = [], each }: Statement): Rows {
    const sqlite = this.#sqlite;
    const text = sqlite.c.stringToNewUTF8(sql);
    const result: Rows = { columns: [], rows: [], changes: 0 };
    try {
      for (let next = text; sqlite.heap[next] !== 0;) {
        const [from, statement] = [next, sqlite.prepare(this.#db, next)];
        next = sqlite.tail;
        if (statement === 0) continue;
        try {
          refuseOtherFiles(sqlite, from, next);
          for (const [index, row] of (each ?? [values]).entries()) {
            this.failedAt = each && index;
            this.#runOnce(statement, row, result);
          }
          this.failedAt = undefined;
        } finally {
          sqlite.c._sqlite3_finalize(statement);
        }
      }
    } finally {
      sqlite.c._free(text);
    }
    return result;
  }

  #runOnce(statement: number, values: readonly SqlValue[], result: Rows): void {
    const { c } = this.#sqlite;
    values.forEach((value, index) => this.#check(this.#bind(statement, index + 1, value)));
    let found = step(this.#sqlite, this.#db, statement);
    const count = c._sqlite3_column_count(statement);
    if (count > 0) {
      const columns = Array.from({ length: count }, (_, at) => c.UTF8ToString(c._sqlite3_column_name(statement, at)));
      const rows: SqlValue[][] = [];
      for (; found; found = step(this.#sqlite, this.#db, statement)) {
        rows.push(columns.map((_, column) => this.#cell(statement, column)));
      }
      Object.assign(result, { columns, rows });
    }
    this.#check(c._sqlite3_reset(statement));
  }

  #check(status: number): void {
    if (status !== Status.ok) throw new Error(this.#sqlite.message(this.#db));
  }

  #bind(statement: number, index: number, value: SqlValue): number {
    const { c } = this.#sqlite;
    if (value === null) return c._sqlite3_bind_text(statement, index, 0, 0, 0);
    if (typeof value === 'number' && !Number.isSafeInteger(value))
      return c._sqlite3_bind_double(statement, index, value);
    if (typeof value === 'number' || typeof value === 'bigint') {
      return c._sqlite3_bind_int64(statement, index, BigInt(value));
    }
    const bytes = typeof value === 'string' ? this.#encoder.encode(value) : value;
    const pointer = this.#sqlite.place(bytes, 0, bytes.length);
    const bind = typeof value === 'string' ? c._sqlite3_bind_text : c._sqlite3_bind_blob;
    const status = bind(statement, index, pointer, bytes.length, TRANSIENT);
    c._free(pointer);
    return status;
  }

  #cell(statement: number, column: number): SqlValue {
    const { c } = this.#sqlite;
    const type = c._sqlite3_column_type(statement, column);
    const isBytes = type === Type.text || type === Type.blob;
    // Asking for the text first makes the length that of its UTF-8, in a UTF-16 database too.
    const from = isBytes
      ? (type === Type.text ? c._sqlite3_column_text : c._sqlite3_column_blob)(statement, column)
      : 0;
    const length = isBytes ? c._sqlite3_column_bytes(statement, column) : 0;
    if ((this.#resultBytes += CELL_BYTES + length) > MAX_RESULT_BYTES) throw new Error(RESULT_TOO_LARGE);
    if (type === Type.text) return this.#decoder.decode(this.#sqlite.heap.subarray(from, from + length));
    if (type === Type.blob) return this.#sqlite.heap.slice(from, from + length);
    if (type !== Type.integer && type !== Type.real) return null;
    const number = c._sqlite3_column_double(statement, column);
    if (type === Type.real || Number.isSafeInteger(number)) return number;
    return BigInt(c.UTF8ToString(c._sqlite3_column_text(statement, column)));
  }
}

/** The first cell of a query of our own. */
export function firstValue(sqlite: Sqlite, db: number, sql: string): SqlValue | undefined {
  return new ScriptRunner(sqlite, db).run({ sql }).rows[0]?.[0];
}

/** The connection must not be in a transaction, and is left in none. */
export function runScript(sqlite: Sqlite, db: number, { statements, atomic }: Script): ScriptOutcome {
  const runner = new ScriptRunner(sqlite, db);
  const changes = (): number => Number(firstValue(sqlite, db, 'SELECT total_changes()'));
  const results: Rows[] = [];
  try {
    if (atomic) runner.run({ sql: 'BEGIN' });
    for (const statement of statements) {
      const before = changes();
      results.push({ ...runner.run(statement), changes: changes() - before });
    }
    if (atomic) runner.run({ sql: 'COMMIT' });
    if (sqlite.inTransaction(db)) throw new Error('the transaction has no COMMIT, so it was rolled back');
    return { results };
  } catch (error) {
    if (sqlite.inTransaction(db)) sqlite.exec(db, 'ROLLBACK');
    return { results, error: messageOf(error), failedAt: runner.failedAt };
  }
}
