/** The folder that `savoy serve` opened, seen from the page. */

import { messageOf } from '../../format/diagnostic.ts';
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
const MAX_POLL_MS = 3000;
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

interface FileVersion {
  /** "" when there is no file. */
  version: string;
  bytes: Uint8Array | undefined;
  modified: number;
}

const ABSENT: FileVersion = { version: '', bytes: undefined, modified: 0 };

export class Disk {
  readonly changes = new Emitter<DiskChange>();
  /** `outage` has changed. */
  readonly outages = new Emitter<void>();
  readonly server: LocalServer;
  /** Why the server cannot be reached, while it cannot. */
  outage: string | undefined;
  /** What the page's copy of each file descends from. */
  readonly #bases = new Map<string, FileVersion>();
  /** The last version of each file that was heard of, taken or not. */
  readonly #seen = new Map<string, string>();
  #id = '';
  #state = '';
  #turn: Promise<unknown> = Promise.resolve();
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(server: LocalServer) {
    this.server = server;
  }

  /** Reads the folder, and starts to watch it. */
  async load(): Promise<DiskProject> {
    const listing = (await (await this.server.call('files')).json()) as DiskListing;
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
    this.#id = listing.id;
    this.#watch(POLL_MS);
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
    const writing = this.#inTurn(async () => {
      if (bytes && bytes.length > MAX_BUNDLE_BYTES)
        throw new Error(`it is larger than ${MAX_BUNDLE_BYTES / 2 ** 20} MB, the limit`);
      for (;;) {
        const base = this.#bases.get(path) ?? ABSENT;
        const response = await this.server.call(
          'file',
          force ? { path } : { path, base: base.version },
          bytes ? { method: 'PUT', body: bytes as Uint8Array<ArrayBuffer> } : { method: 'DELETE' },
        );
        const { saved, version } = (await response.json()) as { saved: boolean; version: string };
        const now = saved ? { version, bytes, modified: Date.now() } : await this.#read(path);
        if (!sameBytes(now.bytes, bytes)) {
          if (this.#notice(path, now)) return 'conflict' as const;
        } else {
          this.#remember(path, now);
          return 'saved' as const;
        }
      }
    });
    // Looking tells a file that was refused from a server that has gone.
    return writing.catch((error: unknown) => this.refresh().then(() => Promise.reject(error as Error)));
  }

  /** Looks for outside changes now. This also happens by itself, about twice a second. */
  async refresh(): Promise<void> {
    const before = this.outage;
    const look = (): Promise<void> => this.#inTurn(() => this.#look());
    const isSame = async (server: LocalServer): Promise<boolean> =>
      ((await (await server.call('files')).json()) as DiskListing).id === this.#id;
    try {
      await look().catch(async (error: unknown) =>
        (await this.server.renew(isSame)) ? look() : Promise.reject(error as Error),
      );
      this.outage = undefined;
    } catch (error) {
      this.outage = messageOf(error);
    }
    if (this.outage !== before) this.outages.emit();
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #stateKeeper(id: string): StateKeeper {
    return {
      key: `disk:${id}`,
      read: async () => {
        const response = await this.server.call('state');
        return response.status === 204 ? undefined : (response.json() as Promise<Json>);
      },
      merge: async (patch) =>
        void (await this.server.call('state', {}, { method: 'PATCH', body: JSON.stringify(patch) })),
    };
  }

  /** Everything is read before anything is reported, so that a rename or a checkout arrives as one change. */
  async #look(): Promise<void> {
    const response = await this.server.call('files', { unless: this.#state });
    if (response.status === 204) return;
    const listing = (await response.json()) as DiskListing;
    const listed = new Map(listing.files.map((entry) => [entry.path, entry]));
    const found = new Map<string, FileVersion | undefined>();
    for (const path of new Set([...listed.keys(), ...this.#bases.keys()])) {
      const { version = '', size = 0 } = listed.get(path) ?? {};
      if (version === (this.#seen.get(path) ?? '') || size > MAX_BUNDLE_BYTES) continue;
      found.set(path, await this.#read(path).catch(() => undefined));
    }
    for (const [path, now] of found) if (now && now.version !== this.#seen.get(path)) this.#notice(path, now);
    // A file that could not be read is looked at again.
    this.#state = [...found.values()].every(Boolean) ? listing.state : '';
  }

  #watch(delay: number): void {
    this.close();
    const timer = (this.#timer = setTimeout(() => {
      const start = performance.now();
      void this.refresh().then(() => {
        // A large folder is looked at less often, so that watching it stays cheap.
        if (this.#timer === timer)
          this.#watch(Math.min(MAX_POLL_MS, Math.max(POLL_MS, 5 * (performance.now() - start))));
      });
    }, delay));
  }

  /** One thing at a time, so that the page never mistakes its own save for an outside change. */
  #inTurn<Result>(action: () => Promise<Result>): Promise<Result> {
    const result = this.#turn.then(action);
    this.#turn = result.catch(() => undefined);
    return result;
  }

  async #read(path: string): Promise<FileVersion> {
    const response = await this.server.call('file', { path });
    return {
      version: response.headers.get(VERSION_HEADER) ?? '',
      modified: Number(response.headers.get(MODIFIED_HEADER)),
      bytes: response.status === 204 ? undefined : new Uint8Array(await response.arrayBuffer()),
    };
  }

  #remember(path: string, file: FileVersion): void {
    this.#bases.set(path, file);
    this.#seen.set(path, file.version);
  }

  /** Reports a new version, unless the file was only touched. Says whether it really differs. */
  #notice(path: string, now: FileVersion): boolean {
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
