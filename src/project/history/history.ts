import { messageOf } from '../../format/diagnostic.ts';
import { Emitter, type Unsubscribe } from '../../format/emitter.ts';
import { sameBytes, type FileChange, type MemoryFiles } from '../../format/files/files.ts';
import { basename, dirname, isWithin } from '../../format/files/paths.ts';
import { newId } from '../storage/store.ts';
import type { HistoryChange, HistoryIndex, HistoryStore, Version, VersionFile } from './versions.ts';

/** An automatic version stores a larger file only once it is about to be lost. Until then it is in the project. */
export const MAX_COPIED_BYTES = 4 * 2 ** 20;
/** A file that is typed in, or written by the instrument, gets a version at most this often. */
const STREAM_INTERVAL_MS = 10 * 60_000;
/** Another program that keeps writing a file makes a version at most this often. */
const OUTSIDE_INTERVAL_MS = 60_000;
const MAX_WAITING = 50;

export type FileSet = ReadonlyMap<string, Uint8Array>;

/** How a change to a file counts: as one of a `stream` of small ones, as a `step` to go back before, or not at all. */
export type Weight = 'stream' | 'step' | 'outside' | 'none';

interface Draft {
  kind: Version['kind'];
  label: string;
  files: FileSet;
}

const hashes = new WeakMap<Uint8Array, Promise<string>>();

async function digest(bytes: Uint8Array): Promise<string> {
  // A page served without HTTPS has no `crypto.subtle`.
  const { subtle } = crypto as Partial<Crypto>;
  const sum = subtle
    ? new Uint8Array(await subtle.digest('SHA-256', bytes as Uint8Array<ArrayBuffer>))
    : (await import('@noble/hashes/sha2.js')).sha256(bytes);
  return Array.from(sum, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export function hashOf(bytes: Uint8Array): Promise<string> {
  if (!hashes.has(bytes)) hashes.set(bytes, digest(bytes));
  return hashes.get(bytes)!;
}

export function named(paths: readonly string[]): string {
  let folder = dirname(paths[0] ?? '');
  while (!paths.every((path) => isWithin(path, folder))) folder = dirname(folder);
  if (paths.length === 1) return `“${basename(paths[0]!)}”`;
  return folder === '' ? `${paths.length} files` : `${paths.length} files in “${basename(folder)}”`;
}

/** The versions of one open project. It watches the files, so that nothing is overwritten or deleted with no way back. */
export class ProjectHistory {
  readonly changes = new Emitter<void>();
  /** Why a version that was needed could not be kept. */
  readonly problems = new Emitter<string>();
  readonly #files: MemoryFiles;
  readonly #store: HistoryStore;
  readonly #weigh: (origin: unknown) => Weight;
  readonly #unsubscribe: Unsubscribe;
  /** The files as they were before the changes of this task. */
  #before: Map<string, Uint8Array>;
  readonly #touched = new Map<string, Weight>();
  readonly #streamedAt = new Map<string, number>();
  readonly #fromOutsideAt = new Map<string, number>();
  /** What could not be stored yet, oldest first. */
  readonly #waiting: { drafts: Draft[]; lost: ReadonlySet<Uint8Array>; time: number; told?: boolean }[] = [];
  #work: Promise<unknown> = Promise.resolve();

  constructor(files: MemoryFiles, store: HistoryStore, weigh: (origin: unknown) => Weight) {
    this.#files = files;
    this.#store = store;
    this.#weigh = weigh;
    this.#before = files.toMap();
    this.#unsubscribe = files.changes.subscribe((change) => this.#fileChanged(change));
  }

  read(): Promise<HistoryIndex> {
    return this.settled().then(() => this.#store.read());
  }

  /** Resolves once every version so far has been stored, or has failed again. A save waits for this. */
  settled(): Promise<void> {
    this.#gather();
    return this.#inTurn(() => this.#storeWaiting());
  }

  /** An automatic version of the project as it is, or with some files as someone else has them. */
  mark(label: string, theirs: ReadonlyMap<string, Uint8Array | undefined> = new Map()): void {
    this.#gather();
    const files = this.#files.toMap();
    for (const [path, bytes] of theirs) void (bytes ? files.set(path, bytes) : files.delete(path));
    this.#add(
      [{ kind: 'automatic', label, files }],
      [...theirs.values()].flatMap((bytes) => bytes ?? []),
    );
  }

  /** Stores copies of files before they are destroyed. Resolves to the reason when it cannot, so that the user can be asked. */
  secure(label: string, paths: readonly string[]): Promise<string | undefined> {
    const files = this.#files.toMap();
    const lost = new Set(paths.flatMap((path) => files.get(path) ?? []));
    void this.settled();
    return this.#inTurn(() => this.#write([{ kind: 'automatic', label, files }], lost, Date.now())).then(
      () => undefined,
      messageOf,
    );
  }

  /** A version that is kept for good, with all of its files. */
  save(label: string): Promise<void> {
    const files = this.#files.toMap();
    void this.settled();
    return this.#inTurn(() => this.#write([{ kind: 'named', label, files }], new Set(files.values()), Date.now()));
  }

  /** Keeps an automatic version for good, with those of its large files that the project still has. */
  async name(version: Version, label: string): Promise<void> {
    const present = await this.#present();
    const store = version.files.map(({ hash }) => hash).filter((hash) => present.has(hash));
    await this.#change({ name: { id: version.id, label }, store }, (hash) => present.get(hash)!);
  }

  remove(ids: string[]): Promise<void> {
    return this.#change({ remove: ids }, () => new Uint8Array());
  }

  /** Undefined for a large file that was changed while Savoy was not looking. */
  async content({ hash, size }: VersionFile): Promise<Uint8Array | undefined> {
    for (const bytes of this.#files.toMap().values()) {
      if (bytes.length === size && (await hashOf(bytes)) === hash) return bytes;
    }
    const stored = await this.#store.content(hash);
    return stored && (await hashOf(stored)) === hash ? stored : undefined;
  }

  close(): void {
    void this.settled();
    this.#unsubscribe();
  }

  async #present(): Promise<Map<string, Uint8Array>> {
    const all = [...this.#files.toMap().values()];
    return new Map(await Promise.all(all.map(async (bytes) => [await hashOf(bytes), bytes] as const)));
  }

  #fileChanged({ path, origin }: FileChange): void {
    if (this.#touched.size === 0) queueMicrotask(() => this.#gather());
    this.#touched.set(path, this.#weigh(origin));
  }

  /** All the changes of one task are one step, so that a move is not taken for a deletion. */
  #gather(): void {
    const [before, files] = [this.#before, this.#files];
    const arrived = [...this.#touched.keys()].map((path) => files.read(path));
    const lost = [...this.#touched].filter(([path, weight]) => {
      const [old, now] = [before.get(path), files.read(path)];
      if (!old || weight === 'none' || (now ? sameBytes(old, now) : arrived.some((bytes) => sameBytes(old, bytes))))
        return false;
      if (weight === 'step' || !now) return true;
      const [times, interval] =
        weight === 'stream' ? [this.#streamedAt, STREAM_INTERVAL_MS] : [this.#fromOutsideAt, OUTSIDE_INTERVAL_MS];
      const isDue = Date.now() - (times.get(path) ?? 0) > interval;
      if (isDue) times.set(path, Date.now());
      return isDue;
    });
    if (lost.length > 0) {
      const paths = lost.map(([path]) => path);
      const deleted = paths.filter((path) => !files.read(path));
      const what = `${named(paths)} ${paths.length === 1 ? 'was' : 'were'} ${deleted.length === paths.length ? 'deleted' : 'changed'}`;
      const outside = lost.some(([, weight]) => weight === 'outside') ? ' from outside' : '';
      const drafts: Draft[] = [{ kind: 'automatic', label: `Before ${what}${outside}`, files: new Map(before) }];
      if (deleted.length > 0) {
        drafts.push({
          kind: 'bin',
          label: `Deleted${outside}`,
          files: new Map(deleted.map((path) => [path, before.get(path)!])),
        });
      }
      this.#add(
        drafts,
        paths.map((path) => before.get(path)!),
      );
    }
    for (const [path, weight] of this.#touched) {
      const bytes = files.read(path);
      void (bytes ? before.set(path, bytes) : before.delete(path));
      // What one writer leaves gets a version before another changes it.
      if (weight === 'outside' || weight === 'step') this.#streamedAt.delete(path);
      if (weight !== 'outside') this.#fromOutsideAt.delete(path);
    }
    this.#touched.clear();
  }

  #add(drafts: Draft[], lost: readonly Uint8Array[]): void {
    if (this.#waiting.push({ drafts, lost: new Set(lost), time: Date.now() }) > MAX_WAITING) this.#waiting.splice(1, 1);
    void this.#inTurn(() => this.#storeWaiting());
  }

  async #storeWaiting(): Promise<void> {
    for (const next of [...this.#waiting]) {
      try {
        await this.#write(next.drafts, next.lost, next.time);
        this.#waiting.splice(this.#waiting.indexOf(next) >>> 0, 1);
      } catch (error) {
        if (!next.told && next.lost.size > 0) this.problems.emit(messageOf(error));
        next.told = true;
        return;
      }
    }
  }

  async #write(drafts: readonly Draft[], lost: ReadonlySet<Uint8Array>, time: number): Promise<void> {
    const contents = new Map<string, Uint8Array>();
    const add: Version[] = [];
    for (const { files, ...draft } of drafts) {
      const listed: VersionFile[] = [];
      for (const [path, bytes] of [...files].sort(([a], [b]) => (a < b ? -1 : 1))) {
        const hash = await hashOf(bytes);
        listed.push({ path, hash, size: bytes.length });
        if (bytes.length <= MAX_COPIED_BYTES || lost.has(bytes)) contents.set(hash, bytes);
      }
      add.push({ id: newId(), time, ...draft, files: listed });
    }
    await this.#change({ add, store: [...contents.keys()] }, (hash) => contents.get(hash)!);
  }

  async #change(change: HistoryChange, bytesOf: (hash: string) => Uint8Array): Promise<void> {
    await this.#store.change(change, bytesOf);
    this.changes.emit();
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#work.then(work);
    this.#work = done.catch(() => undefined);
    return done;
  }
}
