/**
 * The browser's projects, in IndexedDB. `projects` holds a small record for each; `contents` holds the bytes of their
 * files, so a save writes only what changed. Every change is one transaction: it happens whole or not at all.
 */

import { openDB, type DBSchema, type IDBPDatabase, type IDBPTransaction } from 'idb';
import { Emitter } from '../../format/emitter.ts';
import type { ChannelValue } from '../../format/model.ts';
import { unusedName } from '../names.ts';
import { explainStorage } from './database.ts';

export const STORE_FORMAT = 1;

export interface StoredControl {
  channel: string;
  value: ChannelValue;
  /** The starting value that the instrument gave it at the time. One that came with a bundle has none. */
  start?: ChannelValue;
}

export interface ProjectDetails {
  name: string;
  main: string;
  /** Folders that the user made, which would otherwise not exist while they are empty. */
  folders: string[];
  /** Where the first release kept the controls. They count until the project's state has an entry of its own. */
  controls?: StoredControl[];
}

export interface StoredFile {
  path: string;
  /** Names one version of the bytes, in `contents`. */
  content: string;
  size: number;
  modified: number;
}

export interface ProjectRecord extends ProjectDetails {
  format: number;
  id: string;
  files: StoredFile[];
  modified: number;
  /** When it was deleted. It can be restored until it is purged. */
  deleted?: number;
}

export type Contents = Map<string, Uint8Array>;

interface Schema extends DBSchema {
  projects: { key: string; value: ProjectRecord };
  contents: { key: [project: string, content: string]; value: Uint8Array };
}

type Writing = IDBPTransaction<Schema, ['projects', 'contents'], 'readwrite'>;

const NAME = 'savoy';
const NO_PROJECT = '';

/** `crypto.randomUUID` is missing from pages served without HTTPS. */
export function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36).padStart(7, '0')).join('');
}

function checked(record: ProjectRecord | undefined): ProjectRecord | undefined {
  if (record && record.format > STORE_FORMAT) throw new Error(`"${record.name}" was saved by a newer Savoy`);
  return record;
}

export class ProjectStore {
  /** The id of a project that has changed, in this tab or another. */
  readonly changes = new Emitter<{ id: string; here: boolean }>();
  readonly #tabs = new BroadcastChannel('savoy-projects');
  #database: Promise<IDBPDatabase<Schema>> | undefined;

  constructor() {
    this.#tabs.onmessage = ({ data }) => this.changes.emit({ id: String(data), here: false });
  }

  /** The most recently changed first. */
  async list(): Promise<ProjectRecord[]> {
    const records = await this.#use((database) => database.getAll('projects'));
    return records.sort((a, b) => b.modified - a.modified);
  }

  /** A project's record, and the contents of the files that are wanted, as they were at one moment. */
  read(
    id: string,
    wanted: (file: StoredFile) => boolean = () => true,
  ): Promise<{ record: ProjectRecord; contents: Contents } | undefined> {
    return this.#use(async (database) => {
      const transaction = database.transaction(['projects', 'contents']);
      transaction.done.catch(() => undefined);
      const record = checked(await transaction.objectStore('projects').get(id));
      if (!record) return undefined;
      const entries = record.files.filter(wanted).map(async ({ path, content }) => {
        const bytes = await transaction.objectStore('contents').get([id, content]);
        if (!bytes) throw new Error(`"${path}" is missing from the browser’s storage`);
        return [content, bytes] as const;
      });
      return { record, contents: new Map(await Promise.all(entries)) };
    });
  }

  /**
   * Replaces a record with what `change` makes of it, or leaves it when that is undefined. `bytesOf` supplies the
   * contents that are new; those no longer used are removed. A name that another project has is given a number.
   */
  async update(
    id: string,
    change: (record: ProjectRecord | undefined) => ProjectRecord | undefined,
    bytesOf?: (file: StoredFile) => Uint8Array,
  ): Promise<ProjectRecord | undefined> {
    let after: ProjectRecord | undefined;
    await this.#write(id, async (transaction) => {
      const before = checked(await transaction.objectStore('projects').get(id));
      after = change(before);
      if (!after) return;
      if (!after.deleted && (after.name !== before?.name || before.deleted)) {
        const others = (await transaction.objectStore('projects').getAll()).filter(
          (each) => each.id !== id && !each.deleted,
        );
        after = {
          ...after,
          name: unusedName(
            after.name,
            others.map(({ name }) => name),
          ),
        };
      }
      const contents = transaction.objectStore('contents');
      const had = new Set(before?.files.map(({ content }) => content));
      const has = new Map(after.files.map((file) => [file.content, file]));
      // A failed request aborts the transaction, which is where it is reported.
      const send = (request: Promise<unknown>): void => void request.catch(() => undefined);
      for (const content of had) if (!has.has(content)) send(contents.delete([id, content]));
      for (const [content, file] of has) {
        if (had.has(content)) continue;
        const bytes = bytesOf!(file);
        // Storing a view would store the whole buffer behind it.
        send(contents.put(bytes.length === bytes.buffer.byteLength ? bytes : bytes.slice(), [id, content]));
      }
      send(transaction.objectStore('projects').put(after));
      // Committing now lets the save finish even if the page is closing.
      transaction.commit();
    });
    return after;
  }

  async amend(id: string, patch: Partial<Pick<ProjectRecord, 'name' | 'deleted'>>): Promise<void> {
    await this.update(id, (record) => record && { ...record, ...patch });
  }

  /** Removes a project for good. */
  purge(id: string): Promise<void> {
    return this.#write(id, async (transaction) => {
      await transaction.objectStore('projects').delete(id);
      await transaction.objectStore('contents').delete(IDBKeyRange.bound([id], [id, []]));
    });
  }

  async #write(id: string, work: (transaction: Writing) => Promise<void>): Promise<void> {
    await this.#use(async (database) => {
      const transaction = database.transaction(['projects', 'contents'], 'readwrite', { durability: 'strict' });
      const done = transaction.done.then(
        () => true,
        () => false,
      );
      try {
        await work(transaction);
      } catch (error) {
        if (!transaction.error) transaction.abort();
        throw error;
      }
      if (await done) return;
      // Chromium may count a refused save against the quota until another change succeeds, and a removal always can.
      if (transaction.error?.name === 'QuotaExceededError') await database.delete('projects', NO_PROJECT);
      throw transaction.error ?? new DOMException('the save was cut short', 'AbortError');
    });
    this.#tabs.postMessage(id);
    this.changes.emit({ id, here: true });
  }

  async #use<T>(work: (database: IDBPDatabase<Schema>) => Promise<T>): Promise<T> {
    try {
      this.#database ??= openDB<Schema>(NAME, STORE_FORMAT, {
        upgrade(database) {
          database.createObjectStore('projects', { keyPath: 'id' });
          database.createObjectStore('contents');
        },
        blocking: () => this.#disconnect(),
        terminated: () => this.#disconnect(),
      });
      return await work(await this.#database);
    } catch (error) {
      // The next attempt starts from a fresh connection, in case this one was the trouble.
      this.#disconnect();
      throw explainStorage(error);
    }
  }

  #disconnect(): void {
    this.#database?.then((database) => database.close()).catch(() => undefined);
    this.#database = undefined;
  }
}
