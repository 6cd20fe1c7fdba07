/** Finds the project file that an opcode reads or writes, whatever machine its path was written for. */

import { type FileTree, matchPath, type Project } from '../../format/files/files.ts';
import { basename, dirname, IS_HIDDEN, join, projectPath } from '../../format/files/paths.ts';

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

/** The project path of the existing file or folder that a name means, seen from the `.csd`. */
export function findEntry(name: string, { main, files }: Project<FileTree>): string | undefined {
  return candidates(name, dirname(main))
    .map((place) => matchPath(files, place))
    .find((found) => found !== undefined);
}

/** The project path of the file that a name means, or of where it would be created. Throws when it can be no file. */
export function locateFile(name: string, project: Project<FileTree>): string {
  const { main, files } = project;
  const found = findEntry(name, project);
  const [first] = candidates(name, dirname(main));
  if (found === undefined && first !== undefined) {
    const path = newPath(files, first);
    if (files.hides?.(path)) throw new Error(`"${name}" ${IS_HIDDEN}`);
    return path;
  }
  if (found === undefined || files.stat(found)?.kind === 'folder') throw new Error(`"${name}" is a folder`);
  return found;
}
