/** The two places where a history is kept: the browser, and the `.savoy/` folder of a served project. */

import type { Json } from '../../format/json/json.ts';
import { LazyDatabase } from '../storage/database.ts';
import type { LocalServer } from '../storage/local-server.ts';
import { changed, onlyIn, readIndex, type HistoryChange, type HistoryIndex, type HistoryStore } from './versions.ts';

const database = new LazyDatabase('savoy-history', { indexes: {}, contents: {} });
const MAX_ATTEMPTS = 3;

export class BrowserHistory implements HistoryStore {
  constructor(private readonly id: string) {}

  read(): Promise<HistoryIndex> {
    return database.use(async (open) => readIndex((await open.get('indexes', this.id)) as Json | undefined));
  }

  content(hash: string): Promise<Uint8Array | undefined> {
    return database.use((open) => open.get('contents', [this.id, hash]) as Promise<Uint8Array | undefined>);
  }

  change(change: HistoryChange, bytesOf: (hash: string) => Uint8Array): Promise<HistoryIndex> {
    return database.write(['indexes', 'contents'], async (transaction, send) => {
      const [indexes, contents] = [transaction.objectStore('indexes'), transaction.objectStore('contents')];
      const before = readIndex((await indexes.get(this.id)) as Json | undefined);
      const after = changed(before, change, Date.now());
      for (const hash of onlyIn(before, after)) send(contents.delete([this.id, hash]));
      for (const hash of onlyIn(after, before)) {
        const bytes = bytesOf(hash);
        // Storing a view would store the whole buffer behind it.
        send(contents.put(bytes.length === bytes.buffer.byteLength ? bytes : bytes.slice(), [this.id, hash]));
      }
      send(indexes.put(after, this.id));
      return after;
    });
  }

  remove(): Promise<void> {
    return database.write(['indexes', 'contents'], (transaction, send) => {
      send(transaction.objectStore('indexes').delete(this.id));
      send(transaction.objectStore('contents').delete(IDBKeyRange.bound([this.id], [this.id, []])));
    });
  }
}

/** `src/cli/server/services/history.ts` is the other end. */
export class DiskHistory implements HistoryStore {
  constructor(private readonly server: LocalServer) {}

  async read(): Promise<HistoryIndex> {
    return (await (await this.server.call('history')).json()) as HistoryIndex;
  }

  async content(hash: string): Promise<Uint8Array | undefined> {
    const response = await this.server.call('history-content', { hash });
    return response.status === 204 ? undefined : new Uint8Array(await response.arrayBuffer());
  }

  /** The server makes a change only once it has every content, and otherwise says which it lacks. */
  async change(change: HistoryChange, bytesOf: (hash: string) => Uint8Array): Promise<HistoryIndex> {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const response = await this.server.call('history', {}, { method: 'POST', body: JSON.stringify(change) });
      const answer = (await response.json()) as HistoryIndex | { missing: string[] };
      if (!('missing' in answer)) return answer;
      for (const hash of answer.missing) {
        await this.server.call(
          'history-content',
          { hash },
          { method: 'PUT', body: bytesOf(hash) as Uint8Array<ArrayBuffer> },
        );
      }
    }
    throw new Error('something else keeps changing the history');
  }
}
