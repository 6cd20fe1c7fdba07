/**
 * A SQLite file on disk, which other programs may be using. Savoy reads and replaces it whole and cannot take SQLite's
 * own locks, so it reads through the side files, and writes only when it has the file to itself. A `place` is where a
 * file really is, and a `name` is what a message calls it.
 */

import * as fs from 'node:fs';
import { sameBytes } from '../../format/files/files.ts';
import {
  committedContent,
  isDatabase,
  isHotJournal,
  ownerOf,
  WAL_HEADER_BYTES,
} from '../../format/files/sqlite-file.ts';
import { errorCode } from '../terminal.ts';
import { lockDatabase, programUsing } from './database-lock.ts';

const READ_ATTEMPTS = 20;
/** A file that was last written this long before it was read was not being written meanwhile. */
const SETTLED_MS = 3000;

/** Links are not followed, since they could lead out of the project. */
function statOf(place: string): fs.Stats | undefined {
  try {
    const stats = fs.lstatSync(place, { throwIfNoEntry: false });
    return stats?.isFile() ? stats : undefined;
  } catch {
    return undefined;
  }
}

/** A side file may be removed at any moment. */
function ifPresent(place: string, read: (place: string) => Uint8Array): Uint8Array | undefined {
  try {
    return statOf(place) && read(place);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

function startOf(place: string): Uint8Array | undefined {
  return ifPresent(place, () => {
    const [start, descriptor] = [new Uint8Array(WAL_HEADER_BYTES), fs.openSync(place, 'r')];
    try {
      return start.subarray(0, fs.readSync(descriptor, start));
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

function holdsDatabase(place: string): boolean {
  try {
    return isDatabase(startOf(place)) || isHotJournal(startOf(`${place}-journal`));
  } catch {
    return false;
  }
}

/** Whether a file is the `-wal`, `-shm` or `-journal` of a database, and so not a file of the project. */
export function belongsToDatabase(place: string): boolean {
  const owner = ownerOf(place);
  return owner !== undefined && statOf(owner) !== undefined && holdsDatabase(owner);
}

/** Changes whenever a side file does, since the content can change while the file itself does not. */
export function sideFilesVersion(place: string): string {
  const sides = ['-wal', '-journal'].flatMap((ending) => statOf(place + ending) ?? []);
  return sides.map(({ mtimeMs, size }) => `+${mtimeMs}-${size}`).join('');
}

/** Reads any file. A database comes with all of its commits and no part of a transaction, even while it is written. */
export function readCommitted(place: string): Uint8Array {
  const read = (path: string): Uint8Array => fs.readFileSync(path);
  for (let attempt = 0; attempt < READ_ATTEMPTS; attempt++) {
    const started = Date.now();
    const main = read(place);
    const journal = ifPresent(`${place}-journal`, read);
    if (!isDatabase(main) && !isHotJournal(journal)) return main;
    const wal = ifPresent(`${place}-wal`, read);
    const isSteady = fs.statSync(place).ctimeMs < started - SETTLED_MS || sameBytes(main, read(place));
    // A log that has been started again has new salts, and may have been overwritten while it was read.
    const isSameLog = sameBytes(wal?.subarray(0, WAL_HEADER_BYTES), startOf(`${place}-wal`));
    if (isSteady && isSameLog) return committedContent(main, { wal, journal, exists: fs.existsSync });
  }
  throw new Error('another program keeps changing it');
}

/** Throws when replacing the database would damage it, or cut another program off from it. */
export function checkUnused(place: string, name: string): void {
  const side = statOf(`${place}-wal`) ? `${name}-wal` : isHotJournal(startOf(`${place}-journal`)) && `${name}-journal`;
  const program = programUsing(place);
  if (program) {
    throw new Error(`it is open in ${program}${side ? `, which keeps "${side}" beside it` : ''}. Close it there`);
  }
  if (!side) return;
  if (!statOf(place))
    throw new Error(`"${side}" is left from an earlier database, and would damage a new one. Remove it`);
  throw new Error(
    `"${side}" shows that another program has it open, or stopped without closing it. Close that program, or ` +
      `else run: sqlite3 "${name}" "PRAGMA quick_check". Do not delete "${side}"`,
  );
}

/** Whether writing these bytes, or with none removing the file, would make or change a database. */
export function concernsDatabase(place: string, bytes: Uint8Array | undefined): boolean {
  return isDatabase(bytes) || holdsDatabase(place);
}

export interface Change {
  place: string;
  name: string;
  /** Undefined to remove the file. */
  bytes: Uint8Array | undefined;
  /** Whether the file is still what the new bytes were made from. */
  isCurrent(): boolean;
}

export const CHANGED = 'it was changed by another program after it was read. Run again to start from its new content';

/**
 * Lets `apply` change any file. For a database it holds the lock meanwhile, and `check` throws if the change is unsafe.
 * `apply` must call that at the last moment, since writing a large file takes long enough for a program to start.
 */
export function guardDatabase({ place, name, bytes, isCurrent }: Change, apply: (check: () => void) => void): void {
  if (belongsToDatabase(place)) throw new Error(`"${name}" is SQLite's own, and is part of "${ownerOf(name)}"`);
  if (!concernsDatabase(place, bytes)) return apply(() => undefined);
  const unlock = lockDatabase(place, name);
  try {
    apply(() => {
      checkUnused(place, name);
      if (!isCurrent()) throw new Error(CHANGED);
    });
  } finally {
    unlock();
  }
}
