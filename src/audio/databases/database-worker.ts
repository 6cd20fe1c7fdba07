/** The thread in which sql.js runs on a cross-origin-isolated page. It serves one mailbox for each run. */

import { HttpGateway, type GatewayAddress } from '../../database/gateway/http-gateway.ts';
import { MailboxServer } from '../../database/mailbox/mailbox-server.ts';
import { receive, type RunStatus, type Visit } from '../../database/scripts/visit.ts';
import { messageOf } from '../../format/diagnostic.ts';
import { loadWarmSqlite } from './warm-up.ts';

export interface ServeRequest {
  wasm: ArrayBuffer;
  buffer: SharedArrayBuffer;
  address: GatewayAddress | undefined;
  /** Where this run's {@link ServeEvent}s go, and its visits come from. */
  port: MessagePort;
}

export interface VisitAnswer {
  value?: unknown;
  error?: string;
}

export type ServeEvent =
  | { type: 'ready' }
  | { type: 'file'; path: string; bytes: Uint8Array }
  /** One for each visit, in order. */
  | ({ type: 'answer' } & VisitAnswer)
  /** The last event of a run. */
  | { type: 'closed'; status?: RunStatus; error?: string };

async function serve({ wasm, buffer, address, port }: ServeRequest): Promise<void> {
  const post = (event: ServeEvent, transfer: Transferable[] = []): void => port.postMessage(event, transfer);
  try {
    const server = new MailboxServer(buffer, await loadWarmSqlite(wasm), {
      onFile: (path, bytes) => post({ type: 'file', path, bytes }, [bytes.buffer]),
      gateway: address && new HttpGateway(address),
    });
    port.onmessage = ({ data }: MessageEvent<Visit>) => {
      try {
        const value = receive(server.visits, data);
        post({ type: 'answer', value }, value instanceof Uint8Array ? [value.buffer] : []);
      } catch (error) {
        post({ type: 'answer', error: messageOf(error) });
      }
    };
    post({ type: 'ready' });
    await server.serve();
    post({ type: 'closed', status: server.visits.status() });
  } catch (error) {
    post({ type: 'closed', error: messageOf(error) });
  }
}

addEventListener('message', ({ data }: MessageEvent<ServeRequest>) => void serve(data));
