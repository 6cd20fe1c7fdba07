/** An instrument's state as plain data, and the JSON in which it is stored. */

import { isObject, type Json, type JsonObject } from '../json/json.ts';
import type { ChannelValue } from '../model.ts';

const SNAPSHOT_VERSION = 1;

/** `preset` and `session` hold what a widget's `persistence` lets them hold. */
export const SCOPES = ['preset', 'session', 'all'] as const;
export type Scope = (typeof SCOPES)[number];

export type ChannelValues = readonly (readonly [channel: string, value: ChannelValue])[];

/** A table that can be drawn on. */
export interface DrawnTable {
  table: number;
  /** With the guard point. They are never changed in place. */
  samples: Float64Array;
  /** Its GEN routine, with its sign. */
  gen: number;
  /** A hash of what its GEN line makes, by which an edit of that line is noticed. */
  source?: number;
  /** What it held before it was drawn on. */
  start?: Float64Array;
}

export interface Snapshot {
  /** Restoring it returns whatever else is in this scope to its default. With no scope, the rest stays as it is. */
  scope?: Scope;
  values: ChannelValues;
  /** The defaults at the time. A value gives way to a default that has since been edited. */
  defaults?: ChannelValues;
  tables?: readonly DrawnTable[];
  /** The channels that were set while stopped, in order. The next run is told that they have changed. */
  pending?: readonly string[];
  /** The name of the current preset. */
  preset?: string;
}

/** Whether it holds nothing that opening the text alone would not give. */
export function isEmpty({ values, tables = [], preset }: Snapshot): boolean {
  return values.length === 0 && tables.length === 0 && preset === undefined;
}

export function decodeValues(json: Json | undefined): ChannelValues {
  return Object.entries(isObject(json) ? json : {}).flatMap(([channel, value]) =>
    typeof value === 'number' || typeof value === 'string' ? [[channel, value] as const] : [],
  );
}

function encodeSamples(samples: Float64Array): number[] {
  return Array.from(samples, (sample) => (Number.isFinite(sample) ? sample : 0));
}

function decodeSamples(json: Json | undefined): Float64Array | undefined {
  const isSound = Array.isArray(json) && json.length > 1 && json.every((sample) => typeof sample === 'number');
  return isSound ? Float64Array.from(json) : undefined;
}

export function encodeTables(tables: readonly DrawnTable[]): JsonObject {
  return Object.fromEntries(
    tables.map(({ table, gen, source, samples, start }) => [
      table,
      {
        gen,
        ...(source !== undefined && { source }),
        samples: encodeSamples(samples),
        ...(start && { start: encodeSamples(start) }),
      },
    ]),
  );
}

/** Throws when one of them is damaged. */
export function decodeTables(json: Json | undefined): DrawnTable[] {
  return Object.entries(isObject(json) ? json : {}).map(([key, entry]) => {
    const { gen, source, ...lists } = isObject(entry) ? entry : {};
    const [table, samples, start] = [Number(key), decodeSamples(lists.samples), decodeSamples(lists.start)];
    if (!Number.isInteger(table) || table < 1 || typeof gen !== 'number' || !samples) {
      throw new Error(`table "${key}" needs a "gen" and a list of numbers as its "samples"`);
    }
    return {
      table,
      gen,
      samples,
      ...(typeof source === 'number' && { source }),
      ...(start?.length === samples.length && { start }),
    };
  });
}

/** Values and tables are members of objects, so that two people's changes to different ones can be merged. */
export function encodeSnapshot({
  scope,
  values,
  defaults = [],
  tables = [],
  pending = [],
  preset,
}: Snapshot): JsonObject {
  return {
    savoySnapshotVersion: SNAPSHOT_VERSION,
    ...(scope && { scope }),
    ...(preset !== undefined && { preset }),
    values: Object.fromEntries(values),
    defaults: Object.fromEntries(defaults),
    pending: [...pending],
    tables: encodeTables(tables),
  };
}

/** Throws, naming the cause, when it is not a snapshot that this version can read. */
export function decodeSnapshot(json: Json | undefined): Snapshot {
  if (!isObject(json) || typeof json.savoySnapshotVersion !== 'number') {
    throw new Error('it has no "savoySnapshotVersion"');
  }
  if (json.savoySnapshotVersion > SNAPSHOT_VERSION) throw new Error('it was saved by a newer Savoy');
  return {
    scope: SCOPES.find((scope) => scope === json.scope),
    values: decodeValues(json.values),
    defaults: decodeValues(json.defaults),
    tables: decodeTables(json.tables),
    pending: [json.pending].flat().filter((channel) => typeof channel === 'string'),
    preset: typeof json.preset === 'string' ? json.preset : undefined,
  };
}
