/** What the studio can ask of a run's databases. It is all plain data, since they are in another thread. */

import type { LoggedQuery } from '../sqlite/query-log.ts';
import type { Script, ScriptOutcome } from './script-types.ts';

/** A project file by its path, or a database in memory by its handle. */
export type DatabaseId = string | number;

export interface RunStatus {
  /** Each database in memory, with a text that changes whenever its content does. */
  memories: { handle: number; version: string }[];
  /** The files that the run has open. */
  files: string[];
  /** Newest first. */
  queries: LoggedQuery[];
}

/** The instrument has a transaction open, so the visit did nothing. */
export const BUSY = 'busy';

/** Those that concern one database give undefined when the run does not have it open. */
export interface Visits {
  status(): RunStatus;
  /** Hands over every commit that has not been saved yet. */
  save(): undefined;
  snapshot(handle: number): Uint8Array | typeof BUSY | undefined;
  /** What it commits to a file is handed over before it returns. */
  run(database: DatabaseId, script: Script): ScriptOutcome | typeof BUSY | undefined;
  /** Someone else has replaced or removed a file. */
  replace(path: string, bytes: Uint8Array | undefined): undefined;
}

export type Visit = { [Name in keyof Visits]: [name: Name, ...Parameters<Visits[Name]>] }[keyof Visits];

/** Pays a visit to the run that is playing. It gives undefined when there is none. */
export type Visitor = <Name extends keyof Visits>(
  name: Name,
  ...args: Parameters<Visits[Name]>
) => Promise<ReturnType<Visits[Name]> | undefined>;

export function receive(visits: Visits, [name, ...args]: Visit): unknown {
  return visits[name](...(args as [never, never]));
}
