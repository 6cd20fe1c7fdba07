/** Comparing a version with the project, and bringing its files back. */

import { unusedPath, type MemoryFiles } from '../../format/files/files.ts';
import { dirname, isWithin } from '../../format/files/paths.ts';
import { hashOf, type ProjectHistory } from './history.ts';
import type { Version, VersionFile } from './versions.ts';

export interface Difference {
  path: string;
  /** Undefined when the file has been added since. */
  then: VersionFile | undefined;
  /** Undefined when it has been deleted since. */
  now: Uint8Array | undefined;
}

/** The files that are not as a version has them. One in the bin has a say only in its own. */
export async function differences({ kind, files: listed }: Version, files: MemoryFiles): Promise<Difference[]> {
  const then = new Map(listed.map((file) => [file.path, file]));
  const found: Difference[] = [];
  for (const path of [...new Set([...then.keys(), ...(kind === 'bin' ? [] : files.paths())])].sort()) {
    const [old, now] = [then.get(path), files.read(path)];
    const isSame = old && now?.length === old.size && (await hashOf(now)) === old.hash;
    if (!isSame) found.push({ path, then: old, now });
  }
  return found;
}

/** The path of a file that stands where one of a path's folders should be. */
function blocker(files: MemoryFiles, path: string): string | undefined {
  for (let folder = dirname(path); folder !== ''; folder = dirname(folder)) if (files.read(folder)) return folder;
  return undefined;
}

/**
 * Makes these files as they were, in one step that the history itself can undo. With `beside`, nothing is replaced: a file
 * whose name has been taken gets another. Returns the paths written, and those whose bytes are no longer anywhere.
 */
export async function restore(
  history: ProjectHistory,
  files: MemoryFiles,
  wanted: readonly Difference[],
  { beside = false } = {},
): Promise<{ written: string[]; missing: string[] }> {
  const contents = new Map<string, Uint8Array | undefined>();
  for (const { path, then } of wanted) if (then) contents.set(path, await history.content(then));
  for (const { path, then } of wanted) if (!then) files.remove(path);
  const written = [...contents].flatMap(([path, bytes]) => {
    if (!bytes) return [];
    const inTheWay = blocker(files, path);
    let place = inTheWay === undefined ? path : unusedPath(files, inTheWay) + path.slice(inTheWay.length);
    if (beside || files.paths().some((other) => other !== place && isWithin(other, place)))
      place = unusedPath(files, place);
    files.write(place, bytes);
    return place;
  });
  return { written, missing: [...contents].flatMap(([path, bytes]) => (bytes ? [] : path)) };
}

/** The entries of the bin whose files are all back in the project, after an Undo or a checkout. */
export async function alreadyBack(versions: readonly Version[], files: MemoryFiles): Promise<string[]> {
  const ids: string[] = [];
  for (const version of versions.filter(({ kind }) => kind === 'bin')) {
    if ((await differences(version, files)).length === 0) ids.push(version.id);
  }
  return ids;
}
