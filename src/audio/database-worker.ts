/** The thread in which sql.js runs on a cross-origin-isolated page. It serves one mailbox for each run. */

import { serveMailbox } from '../database/mailbox-server.ts';
import { loadSqlite } from '../database/sqlite.ts';
import { messageOf } from '../format/diagnostic.ts';

export interface ServeRequest {
  wasm: ArrayBuffer;
  buffer: SharedArrayBuffer;
  /** Where this run's {@link ServeEvent}s go. */
  port: MessagePort;
}

export type ServeEvent =
  | { type: 'ready' }
  | { type: 'file'; path: string; bytes: Uint8Array }
  /** The last event of a run. */
  | { type: 'closed'; error?: string };

async function serve({ wasm, buffer, port }: ServeRequest): Promise<void> {
  const post = (event: ServeEvent, transfer: Transferable[] = []): void => port.postMessage(event, transfer);
  try {
    const sqlite = await loadSqlite(wasm);
    post({ type: 'ready' });
    await serveMailbox(buffer, sqlite, (path, bytes) => post({ type: 'file', path, bytes }, [bytes.buffer]));
    post({ type: 'closed' });
  } catch (error) {
    post({ type: 'closed', error: messageOf(error) });
  }
}

addEventListener('message', ({ data }: MessageEvent<ServeRequest>) => void serve(data));
