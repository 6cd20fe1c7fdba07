/** A sound library: named collections of a project's sounds, in a SQLite file beside the `.csd`. */

import type { Measures, NoteSource } from '../../analysis/measure-sound.ts';
import { HIGHEST_NOTE } from '../../analysis/note-names.ts';
import { matchPath, type FileTree, type Project } from '../../format/files/files.ts';
import { dirname, join } from '../../format/files/paths.ts';
import type { SqlValue } from '../scripts/script-types.ts';

export const LIBRARY_FILE = 'sounds.db';
const LIBRARY_VERSION = 1;
/** A sound's id is its row in `gisounddb`, which must stay small. */
const MAX_SOUND_ID = 100_000;

export const SCHEMA = `
CREATE TABLE sounddb_format(version INTEGER NOT NULL);
INSERT INTO sounddb_format VALUES(${LIBRARY_VERSION});
CREATE TABLE filecollection(id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);
CREATE TABLE file(
  id INTEGER PRIMARY KEY CHECK(id BETWEEN 0 AND ${MAX_SOUND_ID}),
  filecollection_id INTEGER NOT NULL REFERENCES filecollection(id),
  path TEXT NOT NULL,
  channels INTEGER NOT NULL,
  duration REAL NOT NULL,
  samplerate INTEGER NOT NULL,
  rms REAL NOT NULL,
  note REAL CHECK(note BETWEEN 0 AND ${HIGHEST_NOTE}),
  note_source TEXT,
  UNIQUE(filecollection_id, path)
);
CREATE VIEW sound AS SELECT *,
  coalesce(min(nullif(rms, 0)) OVER (PARTITION BY filecollection_id) / nullif(rms, 0), 1) AS rmsnormal
  FROM file;
`;

export interface LibrarySound extends Measures {
  id: number;
  /** As seen from the `.csd`. */
  path: string;
  /** The gain that makes it as loud as the quietest sound of its collection. */
  rmsNormal: number;
}

export interface Collection {
  id: number;
  name: string;
  /** By id. */
  sounds: LibrarySound[];
}

export interface Library {
  /** Whether the file has the library's tables yet. */
  exists: boolean;
  /** By id. */
  collections: Collection[];
}

export const NO_LIBRARY: Library = { exists: false, collections: [] };

/** The project path of the library's file, whether or not it exists. */
export function libraryPath({ main, files }: Project<FileTree>): string {
  const path = join(dirname(main), LIBRARY_FILE);
  return matchPath(files, path) ?? path;
}

function soundOf(row: readonly SqlValue[]): LibrarySound {
  const [, id, path, channels, duration, sampleRate, rms, rmsNormal, note, source] = row;
  const number = (cell: SqlValue | undefined): number => (Number.isFinite(Number(cell)) ? Number(cell) : 0);
  if (!(Number.isInteger(Number(id)) && number(id) >= 0 && number(id) <= MAX_SOUND_ID)) {
    throw new Error(`a sound's id must be from 0 to ${MAX_SOUND_ID}, not ${String(id)}`);
  }
  return {
    id: number(id),
    path: String(path),
    channels: number(channels),
    duration: number(duration),
    sampleRate: number(sampleRate),
    rms: number(rms),
    rmsNormal: number(rmsNormal),
    ...((note ?? '') !== '' && { note: number(note), noteSource: (source || 'edited') as NoteSource }),
  };
}

/** `select` runs a query and gives its rows, whose cells may all be text. */
export function readLibrary(select: (sql: string) => SqlValue[][]): Library {
  if (select("SELECT 1 FROM sqlite_schema WHERE name = 'sounddb_format'").length === 0) return NO_LIBRARY;
  const version = Number(select('SELECT version FROM sounddb_format')[0]?.[0]);
  if (version !== LIBRARY_VERSION) {
    throw new Error(`it has format ${version}, and this version of Savoy reads format ${LIBRARY_VERSION}`);
  }
  const collections = new Map<number, Collection>();
  for (const [id, name] of select('SELECT id, name FROM filecollection ORDER BY id')) {
    collections.set(Number(id), { id: Number(id), name: String(name), sounds: [] });
  }
  const columns = 'filecollection_id, id, path, channels, duration, samplerate, rms, rmsnormal, note, note_source';
  for (const row of select(`SELECT ${columns} FROM sound ORDER BY id`)) {
    collections.get(Number(row[0]))?.sounds.push(soundOf(row));
  }
  return { exists: true, collections: [...collections.values()] };
}

/** How many rows `gisounddb` has. */
export function rowCount({ collections }: Library): number {
  return 1 + collections.reduce((most, { sounds }) => Math.max(most, sounds.at(-1)?.id ?? 0), 0);
}

/** A sound's row in `gisounddb`, before it is loaded. */
export function rowOf({ channels, duration, rmsNormal }: LibrarySound): number[] {
  return [0, channels, duration, rmsNormal];
}

export interface Candidate {
  id: number;
  /** The speed at which the sound plays the wanted note. */
  ratio: number;
}

/** The tuned sounds that are nearest to a note, from both sides on a tie, by id. */
export function candidatesFor({ sounds }: Collection, wanted: number): Candidate[] {
  const distance = ({ note }: LibrarySound): number => (note === undefined ? Infinity : Math.abs(wanted - note));
  const least = sounds.reduce((most, sound) => Math.min(most, distance(sound)), Infinity);
  // Fractions such as 59.7 and 60.3 are not quite equally far from 60 in binary.
  return sounds
    .filter((sound) => distance(sound) - least < 1e-9)
    .map(({ id, note }) => ({ id, ratio: 2 ** ((wanted - note!) / 12) }));
}
