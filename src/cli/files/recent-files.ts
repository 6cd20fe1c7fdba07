import type { FileInfo, FileTree } from '../../format/files/files.ts';
import { isDatabase } from '../../format/files/sqlite-file.ts';

/** How long an answer about a file stands. Csound asks the same several times for each that it opens. */
const FRESH_MS = 50;
const KEPT_BYTES = 256 * 2 ** 20;

interface Kept {
  bytes: Uint8Array;
  modified: number;
}

/** A folder for a run that may open one sound for each of thousands of notes or tables, without reading it each time. */
export class RecentFiles implements FileTree {
  readonly #files: FileTree;
  #last: { path: string; info: FileInfo | undefined; at: number } | undefined;
  /** The least recently read comes first. */
  readonly #kept = new Map<string, Kept>();
  #keptBytes = 0;

  constructor(files: FileTree) {
    this.#files = files;
  }

  stat(path: string): FileInfo | undefined {
    const at = Date.now();
    if (this.#last?.path !== path || Math.abs(at - this.#last.at) > FRESH_MS)
      this.#last = { path, info: this.#files.stat(path), at };
    return this.#last.info;
  }

  read(path: string): Uint8Array | undefined {
    const { size, modified = NaN } = this.stat(path) ?? {};
    const kept = this.#forget(path);
    const bytes = kept?.modified === modified && kept.bytes.length === size ? kept.bytes : this.#files.read(path);
    // A database's commits may be in a file beside it.
    if (!bytes?.length || isDatabase(bytes)) return bytes;
    for (const oldest of this.#kept.keys()) {
      if (this.#keptBytes + bytes.length <= KEPT_BYTES) break;
      this.#forget(oldest);
    }
    this.#kept.set(path, { bytes, modified });
    this.#keptBytes += bytes.length;
    return bytes;
  }

  list(folder: string): string[] {
    return this.#files.list(folder);
  }

  hides(path: string): boolean {
    return this.#files.hides?.(path) ?? false;
  }

  linksOutside(path: string): boolean {
    return this.#files.linksOutside?.(path) ?? false;
  }

  #forget(path: string): Kept | undefined {
    const kept = this.#kept.get(path);
    this.#kept.delete(path);
    this.#keptBytes -= kept?.bytes.length ?? 0;
    return kept;
  }
}
