/**
 * How the studio reads and changes a database, whether or not an instrument has it open. Every script runs on a copy
 * first, so reading and endless queries never disturb the sound. A change to a database that the instrument has open is
 * then made again there, between its own queries; any other becomes the project's file.
 */

import { VISIT_LIMIT_MS } from '../../database/limits.ts';
import type { Rows, Script, ScriptOutcome, Statement } from '../../database/scripts/script-types.ts';
import { BUSY, type DatabaseId } from '../../database/scripts/visit.ts';
import { memoryName } from '../../database/sqlite/query-log.ts';
import type { Studio } from '../api.ts';
import type { OpenInstrument } from '../open-instrument.ts';
import { Copies } from './copies.ts';

const RETRY_MS = 50;
const GONE = 'a database in memory ends with its run';

const copies = new Copies();
let queue: Promise<unknown> = Promise.resolve();

export function nameOf(database: DatabaseId): string {
  return typeof database === 'number' ? memoryName(database) : database;
}

function inTurn<T>(job: () => Promise<T>): Promise<T> {
  const result = queue.then(job);
  queue = result.catch(() => undefined);
  return result;
}

const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, RETRY_MS));

/** Asks again for a while if the instrument is in a transaction. It waits for a run that is starting. */
async function whenFree<T>(instrument: OpenInstrument, visit: () => Promise<T | typeof BUSY>): Promise<T> {
  while (instrument.state === 'starting') await pause();
  for (const until = Date.now() + VISIT_LIMIT_MS; Date.now() < until; await pause()) {
    const answer = await visit();
    if (answer !== BUSY) return answer;
  }
  throw new Error('the instrument has a transaction open; try again once it has committed or stopped');
}

async function latestBytes(instrument: OpenInstrument, database: DatabaseId): Promise<Uint8Array | undefined> {
  const { databases } = instrument;
  if (typeof database === 'string') return databases.save().then(() => instrument.project.files.read(database));
  const bytes = await whenFree(instrument, () => databases.visit('snapshot', database));
  if (!bytes) throw new Error(GONE);
  return bytes;
}

/** A database as a file, with all that has been committed to it. */
export function databaseBytes({ instrument }: Studio, database: DatabaseId): Promise<Uint8Array | undefined> {
  return latestBytes(instrument, database);
}

/** Runs a script and keeps what it commits. Its failure is in the outcome; only one that could not begin is thrown. */
export function runOn(
  { instrument }: Studio,
  database: DatabaseId,
  script: Script,
  signal?: AbortSignal,
): Promise<ScriptOutcome> {
  const { files } = instrument.project;
  return inTurn(async () => {
    for (;;) {
      const before = await latestBytes(instrument, database);
      const { bytes, ...outcome } = await copies.run(nameOf(database), before, script, signal);
      if (!bytes) return outcome;
      const inRun = await whenFree(instrument, () => instrument.databases.visit('run', database, script));
      if (inRun) return inRun;
      if (typeof database === 'number') throw new Error(GONE);
      if (files.read(database) !== before) continue;
      files.write(database, bytes);
      return outcome;
    }
  });
}

function resultsOf({ results, error }: ScriptOutcome): Rows[] {
  if (error !== undefined) throw new Error(error);
  return results;
}

/** Runs statements on a copy of these bytes, and keeps no change. */
export async function readCopy(name: string, bytes: Uint8Array | undefined, statements: Statement[]): Promise<Rows[]> {
  return resultsOf(await inTurn(() => copies.run(name, bytes, { statements })));
}

/** Runs statements as one transaction. On return, the instrument and the project's file both have the change. */
export async function changeDatabase(
  studio: Studio,
  database: DatabaseId,
  statements: readonly Statement[],
): Promise<Rows[]> {
  return resultsOf(await runOn(studio, database, { statements, atomic: true }));
}
