import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { extension, stem } from '../../format/files/paths.ts';
import { Folder } from '../files/folder.ts';
import { openProject, readInput } from '../files/open-project.ts';

/** What `savoy serve` was given. A folder's `main` is the file that was named, if one was. */
export type Opened =
  { kind: 'folder'; name: string; folder: Folder; main?: string } | { kind: 'bundle'; name: string; bytes: Uint8Array };

export function open(path: string): Opened {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    const folder = new Folder(path);
    return { kind: 'folder', name: basename(folder.root), folder };
  }
  const { main, files } = openProject(path);
  if (!(files instanceof Folder)) return { kind: 'bundle', name: basename(path), bytes: readInput(path) };
  if (extension(main) !== '.csd') throw new Error(`"${path}" is not a .csd, a bundle or a folder`);
  return { kind: 'folder', name: stem(main), folder: files, main };
}
