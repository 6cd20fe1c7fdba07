/** The statements that change a sound library. */

import type { Measures } from '../../analysis/measure-sound.ts';
import { isWithin, join } from '../../format/files/paths.ts';
import type { Statement } from '../scripts/script-types.ts';
import { SCHEMA, type Collection, type Library, type LibrarySound } from './library.ts';

const MAX_NAME_LENGTH = 120;

export interface NewSound extends Measures {
  /** Given only when a sound is put back. */
  id?: number;
  path: string;
}

/** Says why a collection cannot take a name. */
export function collectionNameProblem(name: string, { collections }: Library, own?: Collection): string | undefined {
  if (name.includes(',')) return 'A name cannot hold a comma, which joins collections in sounddb_getcollection.';
  if (/\p{Cc}/u.test(name)) return 'A name cannot hold control characters.';
  if (name.length > MAX_NAME_LENGTH) return `A name can have at most ${MAX_NAME_LENGTH} characters.`;
  const isTaken = collections.some((other) => other.name === name && other.id !== own?.id);
  return isTaken ? `There is already a collection called “${name}”.` : undefined;
}

/** Makes the library and the collection if need be. A sound that the collection has keeps its id, and a note that was edited. */
export function addSounds(library: Library, collection: string, sounds: readonly NewSound[]): Statement[] {
  const insert = `INSERT INTO file(id, filecollection_id, path, channels, duration, samplerate, rms, note, note_source)
    VALUES((SELECT ?1 WHERE ?1 NOT IN (SELECT id FROM file)), (SELECT id FROM filecollection WHERE name = ?2),
      ?3, ?4, ?5, ?6, ?7, ?8, ?9)
    ON CONFLICT(filecollection_id, path) DO UPDATE SET channels = ?4, duration = ?5, samplerate = ?6, rms = ?7,
      note = iif(note_source = 'edited', note, ?8), note_source = iif(note_source = 'edited', note_source, ?9)`;
  const each = sounds.map(({ id, path, channels, duration, sampleRate, rms, note, noteSource }) =>
    [id, collection, path, channels, duration, sampleRate, rms, note, noteSource].map((value) => value ?? null),
  );
  return [
    ...(library.exists ? [] : [{ sql: SCHEMA }]),
    { sql: 'INSERT OR IGNORE INTO filecollection(name) VALUES(?)', values: [collection] },
    { sql: insert, each },
  ];
}

export function removeSound({ id }: LibrarySound): Statement[] {
  return [{ sql: 'DELETE FROM file WHERE id = ?', values: [id] }];
}

export function setNotes(notes: readonly (readonly [sound: LibrarySound, note: number | undefined])[]): Statement[] {
  const each = notes.map(([{ id }, note]) => [note ?? null, id]);
  return [{ sql: "UPDATE file SET note = ?, note_source = 'edited' WHERE id = ?", each }];
}

/** Follows a file or a folder of the project to its new place, unless that is outside `home`, the `.csd`'s folder. */
export function followMove({ collections }: Library, home: string, from: string, to: string): Statement[] {
  const each = collections
    .flatMap(({ sounds }) => sounds)
    .flatMap(({ id, path }) => {
      const old = join(home, path);
      const moved = to + old.slice(from.length);
      return isWithin(old, from) && isWithin(moved, home) ? [[moved.slice(home.length).replace(/^\//, ''), id]] : [];
    });
  return each.length > 0 ? [{ sql: 'UPDATE OR REPLACE file SET path = ? WHERE id = ?', each }] : [];
}

export function renameCollection({ id }: Collection, name: string): Statement[] {
  return [{ sql: 'UPDATE filecollection SET name = ? WHERE id = ?', values: [name, id] }];
}

export function removeCollection({ id }: Collection): Statement[] {
  return [
    { sql: 'DELETE FROM file WHERE filecollection_id = ?', values: [id] },
    { sql: 'DELETE FROM filecollection WHERE id = ?', values: [id] },
  ];
}
