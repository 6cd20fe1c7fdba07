import type { Unsubscribe } from '../../format/emitter.ts';
import { MemoryFiles } from '../../format/files/files.ts';
import type { FileMap, Keeper, OutsideChange } from './autosave.ts';
import { newId, STORE_FORMAT, type ProjectDetails, type ProjectRecord, type ProjectStore } from './store.ts';

function detailsOf({ name, main, folders, controls }: ProjectDetails): ProjectDetails {
  return { name, main, folders, controls };
}

/** Keeps one project in the browser's store, beside other tabs that may have it open too. */
export class StoreKeeper implements Keeper {
  deleted = false;
  readonly #store: ProjectStore;
  readonly #id: string;
  /** The open project's own, which a rename in another tab changes. */
  readonly #details: ProjectDetails;
  #storedDetails: ProjectDetails;
  /** The content that each path had when this tab last saved or accepted it. */
  readonly #known = new Map<string, string>();
  /** Lets a file move without its bytes being written again. */
  readonly #contents = new WeakMap<Uint8Array, string>();

  constructor(store: ProjectStore, id: string, details: ProjectDetails) {
    this.#store = store;
    this.#id = id;
    this.#details = details;
    this.#storedDetails = detailsOf(details);
  }

  static async load(
    store: ProjectStore,
    id: string,
  ): Promise<{ keeper: StoreKeeper; details: ProjectDetails; files: MemoryFiles }> {
    const stored = await store.read(id);
    if (!stored) throw new Error('That project is no longer in this browser');
    const details = detailsOf(stored.record);
    const keeper = new StoreKeeper(store, id, details);
    const files = new MemoryFiles();
    keeper.deleted = stored.record.deleted !== undefined;
    for (const { path, content, modified } of stored.record.files) {
      const bytes = stored.contents.get(content)!;
      files.write(path, bytes, { modified });
      keeper.#accept(path, content, bytes);
    }
    return { keeper, details, files };
  }

  async save(files: FileMap, changed: readonly string[]): Promise<boolean> {
    const details = detailsOf(this.#details);
    const modified = Date.now();
    let written = changed;
    const change = (record: ProjectRecord | undefined): ProjectRecord | undefined => {
      const stored = new Map(record?.files.map((file) => [file.path, file]));
      // If the project was purged meanwhile, this tab has the only copy, and writes all of it.
      if (!record) written = [...new Set([...changed, ...files.keys()])];
      else if (changed.some((path) => stored.get(path)?.content !== this.#known.get(path))) return undefined;
      for (const path of written) {
        const bytes = files.get(path);
        if (bytes) stored.set(path, { path, content: this.#contentOf(bytes), size: bytes.length, modified });
        else stored.delete(path);
      }
      const latest = <Key extends keyof ProjectDetails>(key: Key): ProjectDetails[Key] =>
        record && details[key] === this.#storedDetails[key] ? record[key] : details[key];
      const merged = {
        name: latest('name'),
        main: latest('main'),
        folders: latest('folders'),
        controls: latest('controls'),
      };
      return { format: STORE_FORMAT, id: this.#id, ...merged, files: [...stored.values()], modified };
    };
    const record = await this.#store.update(this.#id, change, ({ path }) => files.get(path)!);
    if (!record) return false;
    if (this.#details.name === details.name) this.#details.name = record.name;
    this.#storedDetails = { ...details, name: record.name };
    this.deleted = false;
    for (const path of written) {
      const bytes = files.get(path);
      this.#accept(path, bytes && this.#contentOf(bytes), bytes);
    }
    return true;
  }

  async fetch(): Promise<OutsideChange[]> {
    const stored = await this.#store.read(this.#id, ({ path, content }) => content !== this.#known.get(path));
    this.deleted = stored ? stored.record.deleted !== undefined : this.#known.size > 0;
    if (!stored) return [];
    const { record, contents } = stored;
    for (const key of ['name', 'folders'] as const) {
      if (this.#details[key] !== this.#storedDetails[key]) continue;
      for (const details of [this.#details, this.#storedDetails]) Object.assign(details, { [key]: record[key] });
    }
    const now = new Map(record.files.map(({ path, content }) => [path, content]));
    return [...new Set([...now.keys(), ...this.#known.keys()])].flatMap((path) => {
      const content = now.get(path);
      if (content === this.#known.get(path)) return [];
      const bytes = content === undefined ? undefined : contents.get(content);
      return { path, bytes, accept: () => this.#accept(path, content, bytes) };
    });
  }

  watch(listener: () => void): Unsubscribe {
    return this.#store.changes.subscribe(({ id, here }) => id === this.#id && !here && listener());
  }

  #contentOf(bytes: Uint8Array): string {
    if (!this.#contents.has(bytes)) this.#contents.set(bytes, newId());
    return this.#contents.get(bytes)!;
  }

  #accept(path: string, content: string | undefined, bytes: Uint8Array | undefined): void {
    if (content === undefined || !bytes) return void this.#known.delete(path);
    this.#known.set(path, content);
    this.#contents.set(bytes, content);
  }
}
