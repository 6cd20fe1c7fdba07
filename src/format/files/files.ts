import { Emitter } from '../emitter.ts';
import { basename, dirname, extension, IS_HIDDEN, isHidden, join, projectPath, ROOT_ADVICE } from './paths.ts';
import type { ChannelValues, Snapshot } from './snapshot.ts';

export interface FileInfo {
  kind: 'file' | 'folder';
  size: number;
  /** Milliseconds since 1970. */
  modified: number;
}

/** A project's files, by project path. Reading is synchronous because Csound opens files in the middle of a k-cycle. */
export interface FileTree {
  stat(path: string): FileInfo | undefined;
  /** The bytes are shared with the tree and must not be changed. */
  read(path: string): Uint8Array | undefined;
  /** The names directly inside a folder; none when it does not exist. */
  list(folder: string): string[];
  /** The name in a folder that is this one but for letter case and composition, found without reading them all again. */
  spelling?(folder: string, name: string): string | undefined;
  /** Whether a path is kept out of sight, whether or not anything is there. */
  hides?(path: string): boolean;
  /** Whether a path passes through a symbolic link that leads out of the project. */
  linksOutside?(path: string): boolean;
}

export interface FileChange {
  path: string;
  /** Undefined when the file was removed. */
  bytes: Uint8Array | undefined;
  /** Whoever made the change, so that they can ignore its echo. */
  origin?: unknown;
}

function fold(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

/** What a tree's `spelling` looks in. A folder is listed when it is first asked about. */
export class Spellings {
  readonly #files: FileTree;
  readonly #folders = new Map<string, Map<string, string>>();

  constructor(files: FileTree) {
    this.#files = files;
  }

  find(folder: string, name: string): string | undefined {
    if (!this.#folders.has(folder)) {
      // Of two that are alike, the first is meant.
      const names = this.#files.list(folder).toReversed();
      this.#folders.set(folder, new Map(names.map((each) => [fold(each), each])));
    }
    return this.#folders.get(folder)!.get(fold(name));
  }

  added(path: string): void {
    for (let entry = path; entry !== '' && this.#folders.size > 0; entry = dirname(entry)) {
      const [names, name] = [this.#folders.get(dirname(entry)), basename(entry)];
      if (names && !names.has(fold(name))) names.set(fold(name), name);
    }
  }

  removed(path: string): void {
    for (let entry = path; entry !== ''; entry = dirname(entry)) this.#folders.delete(dirname(entry));
  }
}

/** Files held in memory. A folder exists while something is in it. */
export class MemoryFiles implements FileTree {
  readonly changes = new Emitter<FileChange>();
  readonly #files = new Map<string, { bytes: Uint8Array; modified: number }>();
  readonly #folders = new Map<string, Set<string>>([['', new Set()]]);
  readonly #spellings = new Spellings(this);

  constructor(entries: Iterable<readonly [path: string, bytes: Uint8Array, modified?: number]> = []) {
    for (const [path, bytes, modified] of entries) this.write(path, bytes, { modified });
  }

  stat(path: string): FileInfo | undefined {
    const file = this.#files.get(path);
    if (file) return { kind: 'file', size: file.bytes.length, modified: file.modified };
    return this.#folders.has(path) ? { kind: 'folder', size: 0, modified: 0 } : undefined;
  }

  read(path: string): Uint8Array | undefined {
    return this.#files.get(path)?.bytes;
  }

  list(folder: string): string[] {
    return [...(this.#folders.get(folder) ?? [])];
  }

  spelling(folder: string, name: string): string | undefined {
    return this.#spellings.find(folder, name);
  }

  paths(): string[] {
    return [...this.#files.keys()];
  }

  /** The files as they are now. It costs little, since no bytes are copied. */
  toMap(): Map<string, Uint8Array> {
    return new Map([...this.#files].map(([path, { bytes }]) => [path, bytes]));
  }

  /** Replaces a file whole. The tree keeps `bytes`, so a file is unchanged exactly while `read` gives the same array. */
  write(path: string, bytes: Uint8Array, options: { origin?: unknown; modified?: number } = {}): void {
    if (path === '' || projectPath(path) !== path) throw new Error(`"${path}" is not a path inside the project`);
    if (this.#folders.has(path)) throw new Error(`"${path}" is a folder`);
    for (let folder = dirname(path); folder !== ''; folder = dirname(folder)) {
      if (this.#files.has(folder)) throw new Error(`"${folder}" is a file, so it cannot hold "${basename(path)}"`);
    }
    this.#files.set(path, { bytes, modified: options.modified ?? Date.now() });
    for (let entry = path; entry !== ''; entry = dirname(entry)) {
      const names = this.#folders.get(dirname(entry)) ?? new Set();
      this.#folders.set(dirname(entry), names.add(basename(entry)));
    }
    this.#spellings.added(path);
    this.changes.emit({ path, bytes, origin: options.origin });
  }

  remove(path: string, options: { origin?: unknown } = {}): void {
    if (!this.#files.delete(path)) return;
    for (let entry = path; entry !== ''; entry = dirname(entry)) {
      const names = this.#folders.get(dirname(entry));
      names?.delete(basename(entry));
      if (names?.size !== 0 || dirname(entry) === '') break;
      this.#folders.delete(dirname(entry));
    }
    this.#spellings.removed(path);
    this.changes.emit({ path, bytes: undefined, origin: options.origin });
  }
}

/** An instrument and the files around it. */
export interface Project<Files extends FileTree = MemoryFiles> {
  /** The project path of the `.csd`. */
  main: string;
  files: Files;
  /** Where its controls stand when it is opened. The others are at their starting values. */
  controls?: ChannelValues;
  /** All of its state when it is opened, drawn tables and the preset too, in place of `controls`. */
  state?: Snapshot;
}

/** An instrument's state as a project brings it. */
export function stateOf({ state, controls }: Project<FileTree>): Snapshot | undefined {
  return state ?? (controls && { values: controls, pending: [] });
}

/** A project's files as its instrument sees them: the hidden ones do not exist. */
export function visibleFiles({ main, files }: Project<FileTree>): Required<FileTree> {
  return {
    stat: (path) => (isHidden(path, main) ? undefined : files.stat(path)),
    read: (path) => (isHidden(path, main) ? undefined : files.read(path)),
    list: (folder) => files.list(folder).filter((name) => !isHidden(join(folder, name), main)),
    spelling(folder, name) {
      const found = spellingIn(files, folder, name);
      return found === undefined || isHidden(join(folder, found), main) ? undefined : found;
    },
    hides: (path) => isHidden(path, main) || (files.hides?.(path) ?? false),
    linksOutside: (path) => files.linksOutside?.(path) ?? false,
  };
}

/** Whether a name that is written in an instrument means a hidden file. */
export function namesHidden(project: Project<FileTree>, name: string): boolean {
  const path = projectPath(name, dirname(project.main));
  return path !== undefined && visibleFiles(project).hides(path);
}

/** What follows the name of a file that an instrument could not find, in a message. */
export function whyAbsent(project: Project<FileTree>, name: string): string {
  return whyAbsentFrom(visibleFiles(project), name, dirname(project.main));
}

/** The same, for a name that was looked for in a folder of {@link visibleFiles}. */
export function whyAbsentFrom(files: FileTree, name: string, folder: string): string {
  const path = projectPath(name, folder);
  if (path !== undefined && files.hides?.(path)) return IS_HIDDEN;
  if (path !== undefined && !files.linksOutside?.(path)) return 'is not in the project';
  return `is not in the project: the path leaves the project${path ? ' through a link' : ''}. ${ROOT_ADVICE}`;
}

/** The path of every file in a folder and the folders below it. */
export function* walk(files: FileTree, folder = ''): Generator<string> {
  for (const name of files.list(folder)) {
    const path = join(folder, name);
    if (files.stat(path)?.kind === 'folder') yield* walk(files, path);
    else yield path;
  }
}

function spellingIn(files: FileTree, folder: string, name: string): string | undefined {
  return files.spelling ? files.spelling(folder, name) : new Spellings(files).find(folder, name);
}

/** The existing entry that a project path means on Windows or macOS, where letter case and composition do not count. */
export function matchPath(files: FileTree, path: string): string | undefined {
  if (files.stat(path)) return path;
  const folder = path === '' ? undefined : matchPath(files, dirname(path));
  if (folder === undefined) return undefined;
  const name = spellingIn(files, folder, basename(path));
  return name === undefined ? undefined : join(folder, name);
}

/** The existing file or folder that a name written in an instrument means, looked for in each folder in turn. */
export function findFile(files: FileTree, name: string, folders: readonly string[]): string | undefined {
  for (const folder of folders) {
    const path = projectPath(name, folder);
    const found = path === undefined ? undefined : matchPath(files, path);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** Where a widget's `file` is looked for: `media/` beside the `.csd`, then the `.csd`'s own folder. */
export function mediaFolders(main: string): string[] {
  return [join(dirname(main), 'media'), dirname(main)];
}

/** `path`, or the first of `name 2.ext`, `name 3.ext`, … that is free. */
export function unusedPath(files: FileTree, path: string): string {
  const cut = path.length - extension(path).length;
  let candidate = path;
  for (let n = 2; matchPath(files, candidate) !== undefined; n++) {
    candidate = `${path.slice(0, cut)} ${n}${path.slice(cut)}`;
  }
  return candidate;
}

export function sameBytes(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  if (a === b) return true;
  if (a === undefined || b === undefined || a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
