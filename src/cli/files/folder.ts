import * as fs from 'node:fs';
import * as native from 'node:path';
import { MAX_BUNDLE_BYTES } from '../../format/files/bundle.ts';
import type { FileInfo, FileTree } from '../../format/files/files.ts';
import { dirname, IS_HIDDEN, isHidden, join, projectPath } from '../../format/files/paths.ts';
import { cannot } from '../terminal.ts';
import { belongsToDatabase, guardDatabase, readCommitted, sideFilesVersion } from './database-file.ts';
import { isUnfinished, writeFile } from './write-file.ts';

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function statsAt(place: string | undefined): fs.Stats | undefined {
  const stats = place === undefined ? undefined : attempt(() => fs.statSync(place, { throwIfNoEntry: false }));
  return stats?.isFile() || stats?.isDirectory() ? stats : undefined;
}

/** Folders that belong to tools. Writing into the first could make a program run. */
const NOT_THE_PROJECT = /^(\.git|\.hg|\.svn|node_modules)$/i;

export interface FolderOptions {
  /** Lets hidden files be reached. It is for Savoy's own stores, and never for a folder that an instrument is given. */
  hidden?: boolean;
  /** The instrument that the user named, which is reached even if it or a folder above it is hidden. */
  main?: string;
}

/**
 * A folder on disk as a project's files, read as they are asked for. Nothing outside it can be reached: a link that
 * leads out of it does not exist, and nor does a device, a pipe, a hidden file or a link to one.
 */
export class Folder implements FileTree {
  readonly root: string;
  readonly #options: FolderOptions;

  constructor(path: string, options: FolderOptions = {}) {
    this.#options = options;
    this.root = fs.realpathSync.native(path);
  }

  stat(path: string): FileInfo | undefined {
    const stats = this.#stats(path);
    if (!stats) return undefined;
    const isFile = stats.isFile();
    return { kind: isFile ? 'file' : 'folder', size: isFile ? stats.size : 0, modified: Math.floor(stats.mtimeMs) };
  }

  read(path: string): Uint8Array | undefined {
    const place = this.locate(path);
    const stats = statsAt(place);
    if (!stats?.isFile() || stats.size > MAX_BUNDLE_BYTES) return undefined;
    const bytes = attempt(() => readCommitted(place!));
    // Node keeps small buffers in a shared pool, which must not travel with a file to another thread.
    return bytes && (bytes.length === bytes.buffer.byteLength ? new Uint8Array(bytes.buffer) : new Uint8Array(bytes));
  }

  list(folder: string): string[] {
    const place = this.locate(folder);
    const entries = place === undefined ? [] : (attempt(() => fs.readdirSync(place, { withFileTypes: true })) ?? []);
    return entries
      .filter(({ name }) => !NOT_THE_PROJECT.test(name) && !isUnfinished(name) && !name.includes('\\'))
      .filter(({ name }) => !this.#isHidden(join(folder, name)))
      .filter(({ name }) => !belongsToDatabase(native.join(place!, name)))
      .filter((entry) => entry.isFile() || entry.isDirectory() || this.#isUsableLink(folder, entry.name))
      .map(({ name }) => name)
      .sort();
  }

  /** Changes whenever a file does; "" when there is none. */
  version(path: string): string {
    const stats = this.#stats(path);
    if (!stats?.isFile()) return '';
    return [stats.mtimeMs, stats.ctimeMs, stats.size, stats.ino].join('-') + sideFilesVersion(this.locate(path) ?? '');
  }

  /** Whether a path, which need not exist yet, is inside the folder. */
  holds(path: string): boolean {
    return this.locate(path) !== undefined;
  }

  /** Why a path that the folder does not hold is refused, as a sentence. */
  refusal(path: string): string {
    return `"${path}" ${this.hides(path) ? IS_HIDDEN : 'is outside the project'}`;
  }

  hides(path: string): boolean {
    return this.#isHidden(path) || this.#isHidden(this.#follow(path) ?? '');
  }

  linksOutside(path: string): boolean {
    return this.#follow(path) === undefined && realPath(native.join(this.root, path)) !== undefined;
  }

  /**
   * Replaces a file atomically, or removes it along with the folders that this leaves empty. It is refused once it
   * is no longer at the version `base`, and a database also while another program uses it.
   */
  write(path: string, bytes: Uint8Array | undefined, base = this.version(path)): void {
    const place = this.locate(path);
    if (place === undefined || path === '') throw new Error(this.refusal(path));
    const stats = attempt(() => fs.statSync(place));
    if (stats && !stats.isFile()) throw new Error(`"${path}" is not an ordinary file`);
    const isCurrent = (): boolean => this.version(path) === base;
    guardDatabase({ place, name: path, bytes, isCurrent }, (checkDatabase) => {
      const check = (): void => {
        checkDatabase();
        if (!isCurrent()) throw new Error('another program has changed it meanwhile');
      };
      if (bytes) return writeFile(place, bytes, path, check);
      try {
        check();
        fs.rmSync(native.join(this.root, path), { force: true });
      } catch (error) {
        throw cannot(`remove "${path}"`, error);
      }
    });
    if (bytes) return;
    for (let folder = dirname(path); folder !== ''; folder = dirname(folder)) {
      attempt(() => fs.rmdirSync(native.join(this.root, folder)));
    }
  }

  #stats(path: string): fs.Stats | undefined {
    return statsAt(this.locate(path));
  }

  /** A link back to a folder that the path has come through would make the tree endless. */
  #isUsableLink(folder: string, name: string): boolean {
    const path = folder === '' ? name : `${folder}/${name}`;
    const target = this.locate(path);
    if (target === undefined || !this.#stats(path)) return false;
    for (let above = folder; ; above = dirname(above)) {
      if (`${this.locate(above)}${native.sep}`.startsWith(target + native.sep)) return false;
      if (above === '') return true;
    }
  }

  #isHidden(path: string): boolean {
    return !this.#options.hidden && isHidden(path, this.#options.main);
  }

  /** Where a path really is on disk; undefined when that is out of reach. */
  locate(path: string): string | undefined {
    const inside = this.#isHidden(path) ? undefined : this.#follow(path);
    if (inside === undefined || this.#isHidden(inside)) return undefined;
    return inside.split('/').some((part) => NOT_THE_PROJECT.test(part)) ? undefined : native.join(this.root, inside);
  }

  /** A path with every link followed; undefined when that leads outside the folder. */
  #follow(path: string): string | undefined {
    if (projectPath(path) !== path || path.includes('\0')) return undefined;
    const place = realPath(native.join(this.root, path));
    if (place === undefined) return undefined;
    const inside = native.relative(this.root, place);
    const parts = inside.split(native.sep);
    return native.isAbsolute(inside) || parts[0] === '..' ? undefined : parts.join('/');
  }
}

/** Like `realpath`, for a path whose last parts may not exist yet. A link to nothing gives undefined. */
function realPath(path: string): string | undefined {
  if (attempt(() => fs.lstatSync(path, { throwIfNoEntry: false }))) return attempt(() => fs.realpathSync.native(path));
  const parent = native.dirname(path) === path ? undefined : realPath(native.dirname(path));
  return parent === undefined ? undefined : native.join(parent, native.basename(path));
}
