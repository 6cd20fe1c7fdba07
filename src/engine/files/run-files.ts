import { MemoryFiles, Spellings, type FileInfo, type FileTree } from '../../format/files/files.ts';
import { dirname, IS_HIDDEN, join } from '../../format/files/paths.ts';

/** A project as one run sees it. Changes lie over the project's own files, which are never touched. */
export class RunFiles implements FileTree {
  readonly #project: FileTree;
  readonly #onWrite: (path: string, bytes: Uint8Array | undefined) => void;
  readonly #written = new MemoryFiles();
  readonly #removed = new Set<string>();
  readonly #spellings = new Spellings(this);

  constructor(project: FileTree, onWrite: (path: string, bytes: Uint8Array | undefined) => void) {
    this.#project = project;
    this.#onWrite = onWrite;
  }

  stat(path: string): FileInfo | undefined {
    return this.#written.stat(path) ?? (this.#removed.has(path) ? undefined : this.#project.stat(path));
  }

  read(path: string): Uint8Array | undefined {
    return this.#written.read(path) ?? (this.#removed.has(path) ? undefined : this.#project.read(path));
  }

  list(folder: string): string[] {
    const kept = this.#project.list(folder).filter((name) => !this.#removed.has(join(folder, name)));
    return [...new Set([...kept, ...this.#written.list(folder)])];
  }

  spelling(folder: string, name: string): string | undefined {
    return this.#spellings.find(folder, name);
  }

  hides(path: string): boolean {
    return this.#project.hides?.(path) ?? false;
  }

  linksOutside(path: string): boolean {
    return this.#project.linksOutside?.(path) ?? false;
  }

  /** Writes a file, or with no bytes removes it, and tells the host. Throws when the path cannot hold a file. */
  write(path: string, bytes: Uint8Array | undefined): void {
    if (this.hides(path)) throw new Error(`"${path}" ${IS_HIDDEN}`);
    if (this.stat(path)?.kind === 'folder') throw new Error(`"${path}" is a folder`);
    for (let folder = dirname(path); folder !== ''; folder = dirname(folder)) {
      if (this.stat(folder)?.kind === 'file') throw new Error(`"${folder}" is a file, not a folder`);
    }
    this.accept(path, bytes);
    this.#onWrite(path, bytes);
  }

  /** Takes a change that the host knows of already, or is not to hear of. */
  accept(path: string, bytes: Uint8Array | undefined): void {
    if (this.hides(path)) return;
    if (bytes) {
      this.#written.write(path, bytes);
      this.#removed.delete(path);
      this.#spellings.added(path);
    } else {
      this.#written.remove(path);
      this.#removed.add(path);
      this.#spellings.removed(path);
    }
  }
}
