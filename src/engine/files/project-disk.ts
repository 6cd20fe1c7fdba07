/** Shows a project to Csound as a disk, finding files as the desktop that the instrument was written on would. */

import { findFile, matchPath, mediaFolders, namesHidden, whyAbsent } from '../../format/files/files.ts';
import { basename, csoundPath, dirname, isAbsolute, join, projectPath } from '../../format/files/paths.ts';
import { applyPatches, headerPatches } from '../../format/files/sound-headers.ts';
import { decodeText, encodeText } from '../../format/files/text.ts';
import type { Disk, OpenFile } from '../wasm/wasi.ts';
import type { RunFiles } from './run-files.ts';
import { WrittenFile } from './written-file.ts';

const SCRATCH = '/tmp/';
/** Where libsndfile looks next when it cannot read a sound, which would hide the name of the file that failed. */
const RESOURCE_FORK = /\/rsrc$|(?:^|\/)(?:\._|\.AppleDouble\/)/;
const FOLDER = { kind: 'folder', size: 0 } as const;

/** A sound whose header was never finished is read as if it had been. */
export function readOnly(bytes: Uint8Array): OpenFile {
  const patches = headerPatches(bytes);
  return {
    size: bytes.length,
    read(target, at) {
      const part = bytes.subarray(at, at + target.length);
      target.set(part);
      if (patches.length > 0) applyPatches(patches, target, at);
      return part.length;
    },
  };
}

/** Copying a larger file could interrupt the sound, so it waits until it is closed. */
const MAX_EARLY_SAVE_BYTES = 2 ** 20;

interface Written {
  file: WrittenFile;
  users: number;
  /** `writing` since the last look; `resting` since then and not yet in the project; or `saved`. */
  state: 'writing' | 'resting' | 'saved';
}

export class ProjectDisk implements Disk {
  /** Set while Csound compiles, when whatever it opens is source text. */
  prepareInclude: ((text: string, path: string) => string) | undefined;
  /** The text of each source file that was opened, by project path. */
  readonly included = new Map<string, string>();
  /** The last file that Csound asked for: its name as written, and whether it was there. */
  lastOpened: { name: string; found: boolean; path?: string; bytes?: Uint8Array } | undefined;
  /** Hears of each project file that is opened for reading. */
  onOpen: ((path: string, bytes: Uint8Array) => void) | undefined;
  readonly #files: RunFiles;
  readonly #main: string;
  /** Files open for writing, and those under /tmp, which last as long as the run. */
  readonly #written = new Map<string, Written>();

  constructor(files: RunFiles, main: string) {
    this.#files = files;
    this.#main = main;
  }

  /** Csound's working folder. */
  get folder(): string {
    return csoundPath(dirname(this.#main));
  }

  get isWriting(): boolean {
    return [...this.#written.keys()].some((path) => !path.startsWith(SCRATCH));
  }

  /** The project file or folder that a name in the instrument means. */
  find(name: string): string | undefined {
    const written = this.#asWritten(name);
    const folders = [...mediaFolders(this.#main).reverse(), ...(this.prepareInclude ? this.#includeFolders() : [])];
    const found = findFile(this.#files, written, folders);
    if (found !== undefined || projectPath(written, dirname(this.#main)) !== undefined) return found;
    // The path belongs to another machine, whose file was probably copied here without the folders above it.
    const parts = written.split(/[/\\]/).filter((part) => !['', '.', '..'].includes(part));
    const copies = parts.map((_, first) => findFile(this.#files, parts.slice(first).join('/'), [...folders, '']));
    return copies.find((path) => path !== undefined && this.#files.stat(path)?.kind === 'file');
  }

  /** The file that an `#include` in another one names, as it is written. */
  readInclude(name: string, within = this.#main): { path: string; text: string } | undefined {
    const path = findFile(this.#files, name, [dirname(within), ...this.#includeFolders()]) ?? this.find(name);
    const bytes = path === undefined ? undefined : this.#files.read(path);
    return bytes && { path: path!, text: decodeText(bytes) };
  }

  /** What follows a name that could not be opened, in a message. */
  whyAbsent(name: string): string {
    return whyAbsent({ main: this.#main, files: this.#files }, name);
  }

  stat(name: string): { kind: 'file' | 'folder'; size: number } | undefined {
    const open = this.#beingWritten(name);
    if (open) return { kind: 'file', size: open.file.size };
    if (SCRATCH.startsWith(name.replace(/\/?\.?$/, '/'))) return FOLDER;
    const path = this.find(name);
    return path === undefined ? undefined : this.#files.stat(path);
  }

  list(name: string): string[] {
    const path = this.find(name);
    return path === undefined ? [] : this.#files.list(path).sort();
  }

  openToRead(name: string): OpenFile | undefined {
    if (RESOURCE_FORK.test(name)) return undefined;
    const open = this.#beingWritten(name)?.file;
    const path = open ? undefined : this.find(name);
    const bytes = path === undefined ? undefined : this.#files.read(path);
    this.lastOpened = { name: this.#asWritten(name), found: (open ?? bytes) !== undefined, path, bytes };
    if (open) return readOnly(open.bytes());
    if (path === undefined || !bytes) return undefined;
    this.onOpen?.(path, bytes);
    if (!this.prepareInclude) return readOnly(bytes);
    if (!this.included.has(path)) this.included.set(path, this.prepareInclude(decodeText(bytes), path));
    // Csound drops the end of a file whose last line has no line end.
    return readOnly(encodeText(`${this.included.get(path)}\n`));
  }

  /** Hands the project each open file that has not been written since the last call: `fprints` never closes its own. */
  saveResting(): void {
    if (this.#written.size > 0) this.#written.forEach(this.#saveIfResting);
  }

  readonly #saveIfResting = (open: Written, path: string): void => {
    if (open.state === 'writing') open.state = 'resting';
    else if (open.file.size <= MAX_EARLY_SAVE_BYTES) this.#save(open, path);
  };

  #save(open: Written, path: string): void {
    if (open.state !== 'saved') this.#files.write(path, open.file.bytes());
    open.state = 'saved';
  }

  openToWrite(name: string, { create, truncate }: { create: boolean; truncate: boolean }): OpenFile | undefined {
    const path = this.#target(name);
    if (namesHidden({ main: this.#main, files: this.#files }, name))
      this.lastOpened = { name: this.#asWritten(name), found: false };
    if (path === undefined) return undefined;
    const scratch = path.startsWith(SCRATCH);
    let open = this.#written.get(path);
    let isNew = false;
    if (!open) {
      const bytes = scratch ? undefined : this.#files.read(path);
      isNew = !bytes;
      if (isNew && !create) return undefined;
      open = { file: new WrittenFile(), users: 0, state: 'saved' };
      if (bytes && !truncate && !open.file.write(bytes, 0)) return undefined;
      this.#written.set(path, open);
    }
    const shared = open;
    const { file } = shared;
    // A file that the .csd carries inside itself is unpacked while compiling, and is no change to the project.
    const unpacked = this.prepareInclude !== undefined;
    const change = (done: boolean): boolean => {
      if (done && !scratch && !unpacked) shared.state = 'writing';
      return done;
    };
    if (truncate) file.resize(0);
    change(truncate || isNew);
    shared.users++;
    return {
      get size() {
        return file.size;
      },
      read: (target, at) => file.read(target, at),
      write: (source, at) => change(file.write(source, at)),
      resize: (size) => change(file.resize(size)),
      close: () => {
        if (scratch || this.#written.get(path) !== shared) return;
        if (--shared.users === 0) this.#written.delete(path);
        if (unpacked) this.#files.accept(path, file.bytes());
        else this.#save(shared, path);
      },
    };
  }

  remove(name: string): boolean {
    const path = this.#target(name);
    if (path === undefined) return false;
    const wasOpen = this.#written.delete(path);
    if (this.#files.stat(path)?.kind !== 'file') return wasOpen;
    this.#files.write(path, undefined);
    return true;
  }

  /** The C library puts the working folder before any name that does not start with a slash, `C:\…` included. */
  #asWritten(name: string): string {
    return name.startsWith(`${this.folder}/`) ? name.slice(this.folder.length + 1).replace(/^\/+/, '') : name;
  }

  #beingWritten(name: string): Written | undefined {
    return this.#written.size === 0 ? undefined : this.#written.get(this.#target(name) ?? '');
  }

  #includeFolders(): string[] {
    return [...new Set([...this.included.keys()].map(dirname).reverse()), ''];
  }

  /** Where a file of this name is written: a project path, or a path under /tmp. */
  #target(name: string): string | undefined {
    const written = this.#asWritten(name);
    if (isAbsolute(written) && written.startsWith(SCRATCH)) return written;
    const path = projectPath(written, dirname(this.#main));
    if (path === undefined || path === '' || this.#files.hides(path)) return undefined;
    for (let folder = dirname(path); folder !== ''; folder = dirname(folder)) {
      if (this.#files.stat(folder)?.kind === 'file') return undefined;
    }
    return matchPath(this.#files, path) ?? join(matchPath(this.#files, dirname(path)) ?? dirname(path), basename(path));
  }
}
