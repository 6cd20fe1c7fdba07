import type { DatabaseFile } from '../../../database/connection.ts';
import { type FileTree, matchPath } from '../../../format/files.ts';
import { basename, dirname, join, projectPath } from '../../../format/paths.ts';

/** Where a name may be in the project, the likeliest first. A new file goes in the first place. */
function candidates(name: string, folder: string): string[] {
  const inside = projectPath(name, folder);
  if (inside !== undefined) return [inside];
  // The path belongs to another machine, whose file was probably copied here without the folders above it.
  const parts = name
    .replace(/^[a-z]:/i, '')
    .split(/[/\\]/)
    .filter((part) => !['', '.', '..'].includes(part));
  return parts.map((_, index) => join(folder, ...parts.slice(index)));
}

/** `path` with its folders spelt as the project spells them. Throws when a file stands where a folder must be. */
function newPath(files: FileTree, path: string): string {
  const folder = matchPath(files, dirname(path));
  if (folder === undefined) return join(newPath(files, dirname(path)), basename(path));
  if (files.stat(folder)?.kind !== 'folder') throw new Error(`"${folder}" is a file, not a folder`);
  return join(folder, basename(path));
}

/** The project file that a `dbconnect` path names, seen from the `.csd` at `main`; undefined for a database in memory. */
export function locateDatabase(name: string, main: string, files: FileTree): DatabaseFile | undefined {
  if (name === ':memory:' || name === '') return undefined;
  const places = candidates(name, dirname(main));
  const path = places.map((place) => matchPath(files, place)).find((found) => found !== undefined);
  if (path === undefined && places[0] !== undefined) return { path: newPath(files, places[0]), bytes: undefined };
  if (path === undefined || files.stat(path)?.kind === 'folder') throw new Error(`"${name}" is a folder`);
  const bytes = files.read(path);
  if (!bytes) throw new Error(`"${path}" cannot be read`);
  return { path, bytes };
}
