/** Moving and adding files and folders. Each either happens whole or throws before anything has changed. */

import { matchPath, sameBytes, unusedPath, walk, type MemoryFiles } from '../format/files/files.ts';
import { basename, dirname, IS_HIDDEN, isHidden, join } from '../format/files/paths.ts';

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(`${folder}/`);
}

export interface Move {
  from: string;
  to: string;
}

/** Where a path is once a file or a folder has moved. */
export function movedPath(path: string, { from, to }: Move): string {
  return isWithin(path, from) ? to + path.slice(from.length) : path;
}

/** The file at a path, or every file below it. */
export function filesAt(files: MemoryFiles, path: string): string[] {
  return files.read(path) ? [path] : [...walk(files, path)];
}

/** Says why something cannot be put at a path. Names that differ only in case would clash on Windows and macOS. */
export function placeProblem(
  files: MemoryFiles,
  folders: readonly string[],
  to: string,
  from?: string,
): string | undefined {
  if (from !== undefined && to !== from && isWithin(to, from)) return 'A folder cannot be moved into itself.';
  const taken = matchPath(files, to) ?? folders.find((folder) => folder.toLowerCase() === to.toLowerCase());
  return taken === undefined || taken === from ? undefined : `“${basename(taken)}” is already there.`;
}

/** Where each of the added files would go in a folder, and which of those places hold something different now. */
export function planAdd(
  files: MemoryFiles,
  added: MemoryFiles,
  folder: string,
): { path: string; bytes: Uint8Array; clashes: boolean }[] {
  return added.paths().map((name) => {
    const [wanted, bytes] = [join(folder, name), added.read(name)!];
    if (isHidden(name)) throw new Error(`"${name}" cannot be added, as it ${IS_HIDDEN}`);
    for (let parent = dirname(wanted); parent !== ''; parent = dirname(parent)) {
      if (files.read(parent)) throw new Error(`"${parent}" is a file, so it cannot hold "${basename(wanted)}"`);
    }
    const existing = matchPath(files, wanted);
    if (existing === undefined) return { path: wanted, bytes, clashes: false };
    if (!files.read(existing)) return { path: unusedPath(files, wanted), bytes, clashes: false };
    return { path: existing, bytes, clashes: !sameBytes(files.read(existing), bytes) };
  });
}
