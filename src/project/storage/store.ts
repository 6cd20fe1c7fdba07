/**
 * The browser's projects, in IndexedDB. `projects` holds a small record for each; `contents` holds the bytes of their
 * files, so a save writes only what changed. Every change is one transaction: it happens whole or not at all.
 */

import { Emitter } from '../../format/emitter.ts';
import type { ChannelValue } from '../../format/model.ts';
import { unusedName } from '../names.ts';
import { LazyDatabase } from './database.ts';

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

const database = new LazyDatabase('savoy', { projects: { keyPath: 'id' }, contents: {} });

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

  constructor() {
    this.#tabs.onmessage = ({ data }) => this.changes.emit({ id: String(data), here: false });
  }

  /** The most recently changed first. */
  async list(): Promise<ProjectRecord[]> {
    const records = await database.use((open) => open.getAll('projects') as Promise<ProjectRecord[]>);
    return records.sort((a, b) => b.modified - a.modified);
  }

  /** A project's record, and the contents of the files that are wanted, as they were at one moment. */
  read(
    id: string,
    wanted: (file: StoredFile) => boolean = () => true,
  ): Promise<{ record: ProjectRecord; contents: Contents } | undefined> {
    return database.use(async (open) => {
      const transaction = open.transaction(['projects', 'contents']);
      transaction.done.catch(() => undefined);
      const record = checked((await transaction.objectStore('projects').get(id)) as ProjectRecord | undefined);
      if (!record) return undefined;
      const entries = record.files.filter(wanted).map(async ({ path, content }) => {
        const bytes = (await transaction.objectStore('contents').get([id, content])) as Uint8Array | undefined;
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
    await this.#write(id, async (transaction, send) => {
      const before = checked((await transaction.objectStore('projects').get(id)) as ProjectRecord | undefined);
      after = change(before);
      if (!after) return;
      if (!after.deleted && (after.name !== before?.name || before.deleted)) {
        const others = ((await transaction.objectStore('projects').getAll()) as ProjectRecord[]).filter(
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
      for (const content of had) if (!has.has(content)) send(contents.delete([id, content]));
      for (const [content, file] of has) {
        if (had.has(content)) continue;
        const bytes = bytesOf!(file);
        // Storing a view would store the whole buffer behind it.
        send(contents.put(bytes.length === bytes.buffer.byteLength ? bytes : bytes.slice(), [id, content]));
      }
      send(transaction.objectStore('projects').put(after));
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

  async #write(id: string, work: Parameters<typeof database.write<void>>[1]): Promise<void> {
    await database.write(['projects', 'contents'], work);
    this.#tabs.postMessage(id);
    this.changes.emit({ id, here: true });
  }
}
