import { closeSync, openSync, readFileSync, readSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { isZip, MAX_BUNDLE_BYTES, readBundle } from '../../format/files/bundle.ts';
import type { MemoryFiles, Project } from '../../format/files/files.ts';
import { extension, stem } from '../../format/files/paths.ts';
import { cannot } from '../terminal.ts';
import { Folder } from './folder.ts';

/** A zip's headers can add this much to the largest project. */
const MAX_INPUT_BYTES = MAX_BUNDLE_BYTES + 16 * 2 ** 20;

function checkReadable(path: string): void {
  const stats = statSync(path);
  if (stats.isDirectory()) throw new Error('it is a folder');
  if (!stats.isFile()) throw new Error('it is not an ordinary file');
  if (stats.size > MAX_INPUT_BYTES) throw new Error(`it is larger than ${MAX_BUNDLE_BYTES / 2 ** 20} MB, the limit`);
}

/** A file named on the command line. */
export function readInput(path: string): Uint8Array {
  try {
    checkReadable(path);
    return new Uint8Array(readFileSync(path));
  } catch (error) {
    throw cannot(`read "${path}"`, error);
  }
}

function isBundle(path: string): boolean {
  const start = new Uint8Array(4);
  const descriptor = openSync(path, 'r');
  readSync(descriptor, start);
  closeSync(descriptor);
  return isZip(start) || extension(path) === '.zip';
}

/** Opens FILE: a `.csd`, whose folder is its project, or a bundle. */
export function openProject(path: string): Project<Folder | MemoryFiles> {
  try {
    checkReadable(path);
    if (isBundle(path)) return readBundle(readFileSync(path), basename(path));
    const real = realpathSync.native(path);
    return { main: basename(real), files: new Folder(dirname(real), { main: basename(real) }) };
  } catch (error) {
    throw cannot(`open "${path}"`, error);
  }
}

/** What `savoy serve` was given. A folder's `main` is the file that was named, if one was. */
export type Opened =
  { kind: 'folder'; name: string; folder: Folder; main?: string } | { kind: 'bundle'; name: string; bytes: Uint8Array };

export function openToServe(path: string): Opened {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    const folder = new Folder(path);
    return { kind: 'folder', name: basename(folder.root), folder };
  }
  const { main, files } = openProject(path);
  if (!(files instanceof Folder)) return { kind: 'bundle', name: basename(path), bytes: readInput(path) };
  if (extension(main) !== '.csd') throw new Error(`"${path}" is not a .csd, a bundle or a folder`);
  return { kind: 'folder', name: stem(main), folder: files, main };
}
