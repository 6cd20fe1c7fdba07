/** The page's side of a thread that runs Csound. */

import { compileWasm, fetchWasm } from '../../engine/wasm/fetch.ts';
import { CSOUND_URLS } from '../../engine/wasm/load.ts';
import type { CsoundVersion } from '../../format/csd/csound-version.ts';
import { walk, type FileTree } from '../../format/files/files.ts';
import scriptUrl from './engine-script.ts?worker&url';
import type { FileUpdate, ThreadApi } from './engine-thread.ts';
import type { Remote } from './remote.ts';

/** Where the engine's parts are fetched from. By default the script stands alone, so it may be a `data:` URL. */
export interface EngineUrls {
  wasm: Readonly<Record<CsoundVersion, string>>;
  worklet: string;
  worker: string;
  /** `module` for a Worker's script that imports others. */
  workerType?: WorkerType;
}

export const ENGINE_SCRIPT_URL: string = scriptUrl;
export const ENGINE_URLS: EngineUrls = { wasm: CSOUND_URLS, worklet: scriptUrl, worker: scriptUrl };

type Thread = Pick<Remote<ThreadApi>, 'call' | 'tell'>;

/** Gives a thread each Csound when it first needs it, so that one that is not used is never downloaded. */
export class CsoundSupply {
  readonly #thread: Thread;
  readonly #urls: EngineUrls['wasm'];
  readonly #given = new Map<CsoundVersion, Promise<void>>();

  constructor(thread: Thread, urls: EngineUrls['wasm']) {
    this.#thread = thread;
    this.#urls = urls;
  }

  /** After a failure the next call tries again. */
  give(version: CsoundVersion): Promise<void> {
    let giving = this.#given.get(version);
    if (!giving) {
      this.#given.set(version, (giving = this.#handOver(version)));
      giving.catch(() => this.#given.delete(version));
    }
    return giving;
  }

  /** Threads that share one module share its machine code. Where a module cannot be posted, the bytes go instead. */
  async #handOver(version: CsoundVersion): Promise<void> {
    const [thread, url] = [this.#thread, this.#urls[version]];
    const module = await compileWasm(url);
    try {
      thread.tell('load', [module]);
    } catch {
      // The question below finds that it did not arrive.
    }
    if (!(await thread.call('has', [version]))) await thread.call('load', [await fetchWasm(url)]);
  }
}

/** Keeps a thread's copy of the files up to date, sending each only when it has changed. */
export class FileMirror {
  readonly #thread: Thread;
  readonly #sent = new Map<string, Uint8Array>();

  constructor(thread: Thread) {
    this.#thread = thread;
  }

  sync(files: FileTree, wanted: (path: string) => boolean = () => true): void {
    const paths = new Set([...walk(files)].filter(wanted));
    const gone = [...this.#sent.keys()].filter((path) => !paths.has(path));
    const now = [...paths].map((path): FileUpdate => [path, files.read(path)]);
    this.send([...gone.map((path): FileUpdate => [path, undefined]), ...now]);
  }

  send(updates: FileUpdate[]): void {
    const changed = updates.filter(([path, bytes]) => this.#sent.get(path) !== bytes);
    for (const [path, bytes] of changed) this.note(path, bytes);
    // The copy is made here and given away, so that the audio thread has none to make.
    const copies = changed.map(([path, bytes]) => [path, bytes && new Uint8Array(bytes)] as const);
    const buffers = copies.flatMap(([, bytes]) => bytes?.buffer ?? []);
    if (copies.length > 0) this.#thread.tell('update', [copies], buffers);
  }

  /** Records what the thread has, as when it wrote the file itself. */
  note(path: string, bytes: Uint8Array | undefined): void {
    if (bytes) this.#sent.set(path, bytes);
    else this.#sent.delete(path);
  }
}
