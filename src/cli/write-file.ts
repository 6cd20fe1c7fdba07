import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { cannot } from './explain.ts';

const UNFINISHED = /^\.savoy-[0-9a-f]{12}\.tmp$/;

/** Whether a name is that of a file which is still being written. */
export function isUnfinished(name: string): boolean {
  return UNFINISHED.test(name);
}

/** A file that is written beside its place and then renamed, so that a reader or a crash finds the old or the new. */
export class AtomicFile {
  readonly #path: string;
  readonly #draft: string;
  #descriptor: number | undefined;

  constructor(path: string) {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    this.#path = existing?.isFile() ? fs.realpathSync(path) : path;
    // Renaming over a device or a pipe would replace it, so those are written directly.
    const isSpecial = existing !== undefined && !existing.isFile();
    this.#draft = isSpecial ? path : join(dirname(this.#path), `.savoy-${randomBytes(6).toString('hex')}.tmp`);
    if (existing) fs.accessSync(path, fs.constants.W_OK);
    else fs.mkdirSync(dirname(path), { recursive: true });
    this.#descriptor = fs.openSync(this.#draft, isSpecial ? 'w' : 'wx');
    if (existing?.isFile()) fs.fchmodSync(this.#descriptor, existing.mode);
  }

  append(bytes: Uint8Array): void {
    fs.writeFileSync(this.#descriptor!, bytes);
  }

  commit(): void {
    if (this.#draft !== this.#path) fs.fsyncSync(this.#descriptor!);
    this.#close();
    if (this.#draft !== this.#path) fs.renameSync(this.#draft, this.#path);
  }

  /** Removes what was written, unless it was committed. */
  discard(): void {
    this.#close();
    if (this.#draft !== this.#path) fs.rmSync(this.#draft, { force: true });
  }

  #close(): void {
    if (this.#descriptor !== undefined) fs.closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }
}

/** Writes a whole file atomically, making its folder if need be. `name` is what an error calls it. */
export function writeFile(path: string, content: Uint8Array | Iterable<Uint8Array>, name = path): void {
  let file: AtomicFile | undefined;
  try {
    file = new AtomicFile(path);
    for (const bytes of content instanceof Uint8Array ? [content] : content) file.append(bytes);
    file.commit();
  } catch (error) {
    throw cannot(`write "${name}"`, error);
  } finally {
    file?.discard();
  }
}
