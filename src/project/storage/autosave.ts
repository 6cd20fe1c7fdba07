import { messageOf } from '../../format/diagnostic.ts';
import { Emitter, type Unsubscribe } from '../../format/emitter.ts';
import { sameBytes, type MemoryFiles } from '../../format/files/files.ts';

export type Snapshot = ReadonlyMap<string, Uint8Array>;

/** A file that someone else changed: another tab, or another program. */
export interface OutsideChange {
  path: string;
  /** Undefined when it was removed. */
  bytes: Uint8Array | undefined;
  /** Tells the keeper that this version has been dealt with, so that a later save may replace it. */
  accept(): void;
}

/** Where a project is kept. */
export interface Keeper {
  /** Stores the `changed` paths. Resolves to false, overwriting nothing, when one has a change not yet accepted. */
  save(files: Snapshot, changed: readonly string[]): Promise<boolean>;
  /** The outside changes that have not been accepted. */
  fetch(): Promise<OutsideChange[]>;
  /** Calls the listener when there may be something to fetch. */
  watch(listener: () => void): Unsubscribe;
  close?(): void;
}

export type SaveStatus =
  /** `untouched` is a project that is stored only once it is changed, such as an example. */
  | { state: 'untouched' | 'saving' | 'saved' }
  | { state: 'conflict'; paths: string[] }
  | { state: 'failed'; message: string };

/** A change waits this long for others to join it, however long the typing goes on. */
export const SAVE_DELAY_MS = 250;
export const RETRY_DELAY_MS = 3000;
const MAX_ATTEMPTS = 5;

/** Keeps a project's files and their stored copy alike, and never overwrites one side's change with the other's. */
export class Autosave {
  /** Sent after every save, and after every look for outside changes. */
  readonly statuses = new Emitter<SaveStatus>();
  readonly #files: MemoryFiles;
  readonly #keeper: Keeper;
  readonly #subscriptions: Unsubscribe[];
  /** The files as the keeper last had them. A file is unchanged while it is the same array. */
  #saved: Map<string, Uint8Array>;
  /** Paths of a save that did not finish. A disk may have taken some of them, so the next save repeats them all. */
  readonly #unsure = new Set<string>();
  #status: SaveStatus;
  #conflicts: OutsideChange[] = [];
  #wanted = false;
  #closed = false;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #queue = Promise.resolve();

  constructor(files: MemoryFiles, keeper: Keeper, stored: boolean) {
    this.#files = files;
    this.#keeper = keeper;
    this.#saved = stored ? this.#snapshot() : new Map<string, Uint8Array>();
    this.#status = { state: stored ? 'saved' : 'untouched' };
    this.#subscriptions = [
      files.changes.subscribe(({ origin }) => origin !== this && this.touch()),
      keeper.watch(() => void this.#enqueue(() => this.#pull())),
    ];
  }

  get status(): SaveStatus {
    return this.#status;
  }

  /** Whether closing the page now would lose nothing. */
  get safe(): boolean {
    return this.#status.state === 'saved' || this.#status.state === 'untouched';
  }

  /** Asks for a save soon. Changes to the files do so themselves. */
  touch(): void {
    this.#wanted = true;
    if (this.safe) this.#report({ state: 'saving' });
    this.#schedule(SAVE_DELAY_MS);
  }

  /** Saves now, and says whether everything is safe. */
  async flush(): Promise<boolean> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    await this.#enqueue(() => this.#save());
    return this.safe;
  }

  /** Ends a conflict by keeping one side's version of the files in it. */
  async resolve(keep: 'mine' | 'theirs'): Promise<boolean> {
    await this.#enqueue(() => this.#take(this.#conflicts.splice(0), keep === 'theirs'));
    this.#wanted = true;
    return this.flush();
  }

  close(): void {
    this.#closed = true;
    this.#keeper.close?.();
    clearTimeout(this.#timer);
    for (const unsubscribe of this.#subscriptions) unsubscribe();
  }

  #schedule(delay: number): void {
    this.#timer ??= setTimeout(() => void this.flush(), delay);
  }

  #enqueue(job: () => Promise<void> | void): Promise<void> {
    return (this.#queue = this.#queue
      .then(() => (this.#closed ? undefined : job()))
      .catch((error: unknown) => {
        if (this.#closed) return;
        this.#wanted = true;
        this.#report({ state: 'failed', message: messageOf(error) });
        this.#schedule(RETRY_DELAY_MS);
      }));
  }

  async #save(): Promise<void> {
    for (let attempt = 1; this.#wanted && this.#conflicts.length === 0; attempt++) {
      this.#wanted = false;
      const files = this.#snapshot();
      const paths = new Set([...this.#saved.keys(), ...files.keys()]);
      for (const path of paths) if (files.get(path) !== this.#saved.get(path)) this.#unsure.add(path);
      if (await this.#keeper.save(files, [...this.#unsure])) {
        this.#unsure.clear();
        this.#saved = files;
        return this.#report({ state: this.#wanted ? 'saving' : 'saved' });
      }
      if (attempt === MAX_ATTEMPTS) throw new Error('something else keeps changing the same files');
      this.#wanted = true;
      await this.#pull();
    }
  }

  async #pull(): Promise<void> {
    const changes = await this.#keeper.fetch();
    if (this.#closed) return;
    const clashes = ({ path, bytes }: OutsideChange): boolean => {
      const mine = this.#files.read(path);
      return !sameBytes(mine, this.#saved.get(path)) && !sameBytes(mine, bytes);
    };
    this.#conflicts = changes.filter(clashes);
    this.#take(
      changes.filter((change) => !this.#conflicts.includes(change)),
      true,
    );
    if (this.#conflicts.length > 0) this.#report({ state: 'conflict', paths: this.#conflicts.map(({ path }) => path) });
    else if (this.#status.state === 'conflict') this.touch();
    else this.#report(this.#status);
  }

  /** Accepts outside changes as the stored state. With `apply`, the open project gets them too. */
  #take(changes: readonly OutsideChange[], apply: boolean): void {
    // Removals go first, since a file may have given way to a folder of the same name.
    for (const change of changes.toSorted((a, b) => Number(!!a.bytes) - Number(!!b.bytes))) {
      const { path, bytes } = change;
      if (apply && !sameBytes(bytes, this.#files.read(path))) {
        if (bytes) this.#files.write(path, bytes, { origin: this });
        else this.#files.remove(path, { origin: this });
      }
      const stored = apply ? this.#files.read(path) : bytes;
      if (stored) this.#saved.set(path, stored);
      else this.#saved.delete(path);
      this.#unsure.delete(path);
      change.accept();
    }
  }

  #snapshot(): Map<string, Uint8Array> {
    return new Map(this.#files.paths().map((path) => [path, this.#files.read(path)!]));
  }

  #report(status: SaveStatus): void {
    this.#status = status;
    this.statuses.emit(status);
  }
}
