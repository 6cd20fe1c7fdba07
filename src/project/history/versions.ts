/** A project's history as data: its versions, the contents that are stored for them, and the rules that bound both. */

import { isObject, type Json } from '../../format/json/json.ts';

export const HISTORY_VERSION = 1;
/** Twice what a project can hold, so that deleting all of one fits. */
export const MAX_HISTORY_BYTES = 2 ** 30;
export const MAX_AUTOMATIC_VERSIONS = 100;
export const BIN_DAYS = 30;
/** In all versions together, which bounds the list itself. */
const MAX_LISTED_FILES = 200_000;

export type VersionFile = {
  path: string;
  /** The SHA-256 of its bytes, under which they are stored once however many versions have them. */
  hash: string;
  size: number;
};

export type Version = {
  id: string;
  time: number;
  /** One in the bin holds only the files that were deleted. The others hold the whole project. */
  kind: 'automatic' | 'named' | 'bin';
  label: string;
  files: VersionFile[];
};

export type HistoryIndex = {
  savoyHistoryVersion: number;
  /** The oldest first. */
  versions: Version[];
  /** The size of each stored content, by its hash. */
  stored: Record<string, number>;
};

export type HistoryChange = {
  add?: Version[];
  /** The hashes of the added files whose bytes are to be stored. The others are still in the project itself. */
  store?: string[];
  remove?: string[];
  /** Gives a version a name, which also keeps it for good. */
  name?: { id: string; label: string };
};

/** Where one project's history is kept. */
export interface HistoryStore {
  read(): Promise<HistoryIndex>;
  content(hash: string): Promise<Uint8Array | undefined>;
  /** Whole or not at all. `bytesOf` is asked for the contents that it lacks. */
  change(change: HistoryChange, bytesOf: (hash: string) => Uint8Array): Promise<HistoryIndex>;
}

export function isHash(text: unknown): text is string {
  return typeof text === 'string' && /^[0-9a-f]{64}$/.test(text);
}

export function isVersion(json: Json): json is Version {
  const isFile = (file: Json): boolean =>
    isObject(file) && typeof file.path === 'string' && isHash(file.hash) && typeof file.size === 'number';
  if (!isObject(json) || !Array.isArray(json.files) || !json.files.every(isFile)) return false;
  const { id, time, kind, label } = json;
  const isKind = kind === 'automatic' || kind === 'named' || kind === 'bin';
  return isKind && typeof id === 'string' && typeof time === 'number' && typeof label === 'string';
}

/** Nothing stored is an empty history. Throws when it is damaged or newer, so that it is never written over. */
export function readIndex(json: Json | undefined): HistoryIndex {
  if (json === undefined) return { savoyHistoryVersion: HISTORY_VERSION, versions: [], stored: {} };
  const { savoyHistoryVersion, versions, stored } = isObject(json) ? json : {};
  if (Number(savoyHistoryVersion) > HISTORY_VERSION) throw new Error('the history was saved by a newer Savoy');
  const isSound =
    Array.isArray(versions) && versions.every(isVersion) && isObject(stored) && Object.keys(stored).every(isHash);
  if (!isSound) throw new Error('the list of versions is damaged');
  return json as HistoryIndex;
}

export function storedBytes({ stored }: HistoryIndex): number {
  return Object.values(stored).reduce((sum, size) => sum + size, 0);
}

function sameFiles(a: Version, b: Version | undefined): boolean {
  return (
    a.files.length === b?.files.length &&
    a.files.every(({ path, hash }, i) => path === b.files[i]!.path && hash === b.files[i]!.hash)
  );
}

/**
 * The index after a change. The oldest automatic versions, and then the oldest of the bin, give way to stay within the
 * bounds. Named versions never do, so one that does not fit is refused.
 */
export function changed(
  before: HistoryIndex,
  change: HistoryChange,
  now: number,
  maxBytes = MAX_HISTORY_BYTES,
): HistoryIndex {
  const { add = [], store = [], remove = [], name } = change;
  let versions = before.versions
    .filter(({ id, kind, time }) => !remove.includes(id) && (kind !== 'bin' || now - time < BIN_DAYS * 86_400_000))
    .map((version): Version => (version.id === name?.id ? { ...version, kind: 'named', label: name.label } : version));
  for (const version of add) {
    const isRepeat =
      version.kind === 'automatic' &&
      sameFiles(
        version,
        versions.findLast(({ kind }) => kind !== 'bin'),
      );
    if (!isRepeat && !versions.some(({ id }) => id === version.id)) versions.push(version);
  }
  const held = new Set([...Object.keys(before.stored), ...store]);
  for (;;) {
    const files = versions.flatMap((version) => version.files);
    const stored = Object.fromEntries(files.filter(({ hash }) => held.has(hash)).map(({ hash, size }) => [hash, size]));
    const index = { savoyHistoryVersion: HISTORY_VERSION, versions, stored };
    const automatic = versions.filter(({ kind }) => kind === 'automatic');
    if (
      automatic.length <= MAX_AUTOMATIC_VERSIONS &&
      files.length <= MAX_LISTED_FILES &&
      storedBytes(index) <= maxBytes
    )
      return index;
    const oldest = [...automatic, ...versions.filter(({ kind }) => kind === 'bin')].find(
      (version) => !add.includes(version),
    );
    if (!oldest)
      throw new Error(`the history is full: it holds ${maxBytes / 2 ** 20} MB. Delete a named version to make room`);
    versions = versions.filter((version) => version !== oldest);
  }
}

/** The hashes that one index stores and the other does not. */
export function onlyIn(index: HistoryIndex, other: HistoryIndex): string[] {
  return Object.keys(index.stored).filter((hash) => !Object.hasOwn(other.stored, hash));
}
