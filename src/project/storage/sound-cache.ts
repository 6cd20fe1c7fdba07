/**
 * Copies of the sounds from the user's computer that the mixer and the audio input play. They join no project, but a
 * page cannot open them again by itself after a reload.
 */

import { openDB, type DBSchema, type IDBPDatabase } from 'idb';
import { isObject, type Json } from '../../format/json/json.ts';

/** Past this, the sounds that have gone unused the longest are dropped. */
const MAX_CACHED_BYTES = 512 * 1024 * 1024;

interface Schema extends DBSchema {
  sounds: { key: string; value: Blob };
  uses: { key: string; value: { key: string; size: number; used: number } };
}

export type CachedSound = { name: string; size: number; modified: number };

function keyOf({ name, size, modified }: CachedSound): string {
  return `${size}:${modified}:${name}`;
}

async function use<T>(work: (database: IDBPDatabase<Schema>) => Promise<T>): Promise<T> {
  const database = await openDB<Schema>('savoy-sounds', 1, {
    upgrade(database) {
      database.createObjectStore('sounds');
      database.createObjectStore('uses', { keyPath: 'key' });
    },
  });
  return work(database).finally(() => database.close());
}

export function describeFile({ name, size, lastModified }: File): CachedSound {
  return { name, size, modified: lastModified };
}

export function decodeCachedSound(json: Json | undefined): CachedSound | undefined {
  const { name, size, modified } = isObject(json) ? json : {};
  const isWhole = typeof name === 'string' && typeof size === 'number' && typeof modified === 'number';
  return isWhole ? { name, size, modified } : undefined;
}

/** If the browser has no room the sound still plays, and {@link readCachedSound} later reports it as gone. */
export async function cacheSound(file: File): Promise<void> {
  const key = keyOf(describeFile(file));
  await use(async (database) => {
    await database.put('uses', { key, size: file.size, used: Date.now() });
    let total = 0;
    for (const other of (await database.getAll('uses')).sort((a, b) => b.used - a.used)) {
      if ((total += other.size) <= MAX_CACHED_BYTES || other.key === key) continue;
      await database.delete('sounds', other.key);
      await database.delete('uses', other.key);
    }
    // A browser may store a chosen file as no more than its place on the disk.
    if (!(await database.getKey('sounds', key)))
      await database.put('sounds', new Blob([await file.arrayBuffer()]), key);
  }).catch(() => undefined);
}

export async function readCachedSound(sound: CachedSound): Promise<File> {
  const blob = await use((database) => database.get('sounds', keyOf(sound))).catch(() => undefined);
  if (!blob) throw new Error(`this browser has no copy of "${sound.name}". Choose the file again`);
  return new File([blob], sound.name, { lastModified: sound.modified });
}
