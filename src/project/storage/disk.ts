/** The folder that `savoy serve` opened, seen from the page. */

import { Emitter } from '../../format/emitter.ts';
import { chooseMain, MAX_BUNDLE_BYTES, MAX_BUNDLE_FILES } from '../../format/files/bundle.ts';
import { MemoryFiles, sameBytes } from '../../format/files/files.ts';
import { extension } from '../../format/files/paths.ts';
import type { Json } from '../../format/json/json.ts';
import { findLocalServer, type LocalServer } from './local-server.ts';
import type { StateKeeper } from './project-state.ts';

export const VERSION_HEADER = 'x-savoy-version';
export const MODIFIED_HEADER = 'x-savoy-modified';

const POLL_MS = 600;
const RETRY_MS = 3000;
const PARALLEL_READS = 6;

export interface DiskEntry {
  path: string;
  size: number;
  version: string;
}

export interface DiskListing {
  /** The same whenever this folder is served, and different for any other. */
  id: string;
  name: string;
  main: string | undefined;
  /** Changes whenever any file does. */
  state: string;
  files: DiskEntry[];
  /** False when the folder holds too many files to list. */
  complete: boolean;
}

export interface DiskProject {
  name: string;
  stateKeeper: StateKeeper;
  /** Whether `main` was named on the command line. */
  isNamed: boolean;
  /** Undefined when the folder holds no `.csd`. */
  main: string | undefined;
  files: MemoryFiles;
  /** What was left out because it is unreadable, or past the limits of a project. */
  skipped: string[];
}

/** Something else changed a file. */
export interface DiskChange {
  path: string;
  /** Undefined when the file was removed. */
  bytes: Uint8Array | undefined;
  modified: number;
  /** Says that the page has taken these bytes. Until then, saving the file is a conflict. */
  accept(): void;
}

interface Snapshot {
  /** "" when there is no file. */
  version: string;
  bytes: Uint8Array | undefined;
  modified: number;
}

const ABSENT: Snapshot = { version: '', bytes: undefined, modified: 0 };

export class Disk {
  readonly changes = new Emitter<DiskChange>();
  /** Tells when the server stops answering, and when it is back. */
  readonly reachable = new Emitter<boolean>();
  readonly #server: LocalServer;
  /** What the page's copy of each file descends from. */
  readonly #bases = new Map<string, Snapshot>();
  /** The last version of each file that was heard of, taken or not. */
  readonly #seen = new Map<string, string>();
  #state = '';
  #turn: Promise<unknown> = Promise.resolve();
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(server: LocalServer) {
    this.#server = server;
  }

  /** Reads the folder, and starts to watch it. */
  async load(): Promise<DiskProject> {
    const listing = (await (await this.#server.call('files')).json()) as DiskListing;
    const files = new MemoryFiles();
    const skipped = listing.complete ? [] : [`everything after the first ${MAX_BUNDLE_FILES} files`];
    const cost = ({ path, size }: DiskEntry): number => (extension(path) === '.csd' ? 0 : size);
    const waiting = listing.files.toSorted((a, b) => cost(a) - cost(b)).values();
    let room = MAX_BUNDLE_BYTES;
    const readSome = async (): Promise<void> => {
      for (const { path, size, version } of waiting) {
        this.#seen.set(path, version);
        const file = (room -= size) < 0 ? undefined : await this.#read(path).catch(() => undefined);
        if (file) this.#remember(path, file);
        else skipped.push(path);
        if (file?.bytes) files.write(path, file.bytes, { modified: file.modified });
      }
    };
    await Promise.all(Array.from({ length: PARALLEL_READS }, readSome));
    this.#state = listing.state;
    this.#watch(POLL_MS, true);
    const named = listing.main !== undefined && files.read(listing.main) ? listing.main : undefined;
    const main = named ?? chooseMain(files, [listing.name]);
    return {
      name: listing.name,
      stateKeeper: this.#stateKeeper(listing.id),
      isNamed: named !== undefined,
      main,
      files,
      skipped,
    };
  }

  /**
   * Saves a file atomically, or removes it. When something else has changed it, that change is emitted and the result
   * is a conflict, unless `force` is set.
   */
  write(path: string, bytes: Uint8Array | undefined, { force = false } = {}): Promise<'saved' | 'conflict'> {
    return this.#inTurn(async () => {
      for (;;) {
        const base = this.#bases.get(path) ?? ABSENT;
        const response = await this.#server.call(
          'file',
          force ? { path } : { path, base: base.version },
          bytes ? { method: 'PUT', body: bytes as Uint8Array<ArrayBuffer> } : { method: 'DELETE' },
        );
        const { saved, version } = (await response.json()) as { saved: boolean; version: string };
        const now = saved ? { version, bytes, modified: Date.now() } : await this.#read(path);
        if (!sameBytes(now.bytes, bytes)) {
          if (this.#notice(path, now)) return 'conflict';
        } else {
          this.#remember(path, now);
          return 'saved';
        }
      }
    });
  }

  /** Looks for outside changes now. This also happens by itself, about twice a second. */
  refresh(): Promise<void> {
    return this.#inTurn(async () => {
      const response = await this.#server.call('files', { unless: this.#state });
      if (response.status === 204) return;
      const listing = (await response.json()) as DiskListing;
      const listed = new Map(listing.files.map((entry) => [entry.path, entry]));
      for (const path of new Set([...listed.keys(), ...this.#bases.keys()])) {
        const { version = '', size = 0 } = listed.get(path) ?? {};
        if (version === (this.#seen.get(path) ?? '') || size > MAX_BUNDLE_BYTES) continue;
        const now = await this.#read(path).catch(() => undefined);
        if (now && now.version !== this.#seen.get(path)) this.#notice(path, now);
      }
      this.#state = listing.state;
    });
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #stateKeeper(id: string): StateKeeper {
    return {
      key: `disk:${id}`,
      read: async () => {
        const response = await this.#server.call('state');
        return response.status === 204 ? undefined : (response.json() as Promise<Json>);
      },
      merge: async (patch) =>
        void (await this.#server.call('state', {}, { method: 'PATCH', body: JSON.stringify(patch) })),
    };
  }

  #watch(delay: number, wasReachable: boolean): void {
    this.close();
    const timer = (this.#timer = setTimeout(() => {
      const start = performance.now();
      const next = (isReachable: boolean): void => {
        if (this.#timer !== timer) return;
        // A large folder is looked at less often, so that watching it stays cheap.
        const pause = Math.min(RETRY_MS, Math.max(POLL_MS, 5 * (performance.now() - start)));
        this.#watch(isReachable ? pause : RETRY_MS, isReachable);
        if (isReachable !== wasReachable) this.reachable.emit(isReachable);
      };
      this.refresh().then(
        () => next(true),
        () => next(false),
      );
    }, delay));
  }

  /** One thing at a time, so that the page never mistakes its own save for an outside change. */
  #inTurn<Result>(action: () => Promise<Result>): Promise<Result> {
    const result = this.#turn.then(action);
    this.#turn = result.catch(() => undefined);
    return result;
  }

  async #read(path: string): Promise<Snapshot> {
    const response = await this.#server.call('file', { path });
    return {
      version: response.headers.get(VERSION_HEADER) ?? '',
      modified: Number(response.headers.get(MODIFIED_HEADER)),
      bytes: response.status === 204 ? undefined : new Uint8Array(await response.arrayBuffer()),
    };
  }

  #remember(path: string, file: Snapshot): void {
    this.#bases.set(path, file);
    this.#seen.set(path, file.version);
  }

  /** Reports a new version, unless the file was only touched. Says whether it really differs. */
  #notice(path: string, now: Snapshot): boolean {
    const isReported = this.#seen.get(path) !== (this.#bases.get(path) ?? ABSENT).version;
    const differs = !sameBytes(now.bytes, this.#bases.get(path)?.bytes);
    if (differs) this.#seen.set(path, now.version);
    else this.#remember(path, now);
    if (differs || isReported) {
      this.changes.emit({ path, bytes: now.bytes, modified: now.modified, accept: () => this.#bases.set(path, now) });
    }
    return differs;
  }
}

/** The opened folder, when the page was served with one. */
export function openDisk(): Disk | undefined {
  const server = findLocalServer();
  return server?.services.includes('files') ? new Disk(server) : undefined;
}
