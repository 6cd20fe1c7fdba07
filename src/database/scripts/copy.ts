import { QUERY_LIMIT_MS, timeLimitMessage } from '../limits.ts';
import { Allowance } from '../sqlite/allowance.ts';
import type { Sqlite } from '../sqlite/sqlite.ts';
import { StoredDatabase } from '../sqlite/stored-database.ts';
import type { Script, ScriptOutcome } from './script-types.ts';
import { runScript } from './script.ts';

export interface CopyOutcome extends ScriptOutcome {
  /** The whole file, if the script changed it. A script that failed may have committed something first. */
  bytes?: Uint8Array;
}

/** A private copy of a database file, for scripts to run on. */
export class DatabaseCopy {
  readonly #sqlite: Sqlite;
  readonly #file: StoredDatabase;

  /** Throws when the bytes are not a sound database. None make an empty one. */
  constructor(sqlite: Sqlite, path: string, bytes: Uint8Array = new Uint8Array()) {
    this.#sqlite = sqlite;
    this.#file = new StoredDatabase(sqlite, path, bytes);
    this.#file.takeAsSaved();
  }

  /** Each script has a connection of its own, so no pragma or temporary table outlasts it. */
  run(script: Script, limitMs = QUERY_LIMIT_MS): CopyOutcome {
    const db = this.#file.connect();
    const outcome = runWithin(limitMs, this.#sqlite, db, script);
    this.#file.disconnect(db);
    const bytes = this.#file.takeChanges(true);
    return bytes ? { ...outcome, bytes } : outcome;
  }

  close(): void {
    this.#file.close();
  }
}

/** Runs a script, and stops it once it has done the work that it may. */
export function runWithin(limitMs: number, sqlite: Sqlite, db: number, script: Script): ScriptOutcome {
  const { shouldStop } = sqlite;
  const allowance = new Allowance(limitMs);
  let stopped = false;
  // It says so only once, so that the rollback can run.
  sqlite.shouldStop = () => !stopped && (stopped = allowance.spend());
  const outcome = runScript(sqlite, db, script);
  sqlite.shouldStop = shouldStop;
  return stopped && outcome.error !== undefined
    ? { results: outcome.results, error: timeLimitMessage(limitMs) }
    : outcome;
}
