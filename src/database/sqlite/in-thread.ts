import { messageOf } from '../../format/diagnostic.ts';
import { Databases, type FileSink, type Query } from '../connection.ts';
import { noGateway, ServerConnections, type Gateway } from '../gateway/gateway.ts';
import { CONNECT_LIMIT_MS, QUERY_LIMIT_MS } from '../limits.ts';
import { opens } from '../packet.ts';
import { receive } from '../scripts/visit.ts';
import { now } from './query-log.ts';
import { DatabaseServer } from './server.ts';
import type { Sqlite } from './sqlite.ts';

export interface InThreadOptions {
  /** Without one, changes to files are thrown away. */
  onFile?: FileSink;
  limitMs?: number;
  connectMs?: number;
  gateway?: Gateway<Uint8Array>;
}

/** Databases in the engine's own thread. A background query runs at once, and its opcode reports it a cycle later. */
export function inThreadDatabases(sqlite: Sqlite, options: InThreadOptions = {}): Databases {
  const { onFile, limitMs = QUERY_LIMIT_MS, connectMs = CONNECT_LIMIT_MS, gateway } = options;
  const server = new DatabaseServer(sqlite, { onFile, limitMs });
  const servers = new ServerConnections();
  const run = ({ request, reply }: Query): void => {
    if (!servers.claims(request)) return server.answer(request, reply);
    const started = now();
    try {
      if (!gateway) throw noGateway(request);
      reply.load(gateway.ask(request, opens(request) ? connectMs : limitMs));
    } catch (error) {
      reply.fail(messageOf(error));
    }
    server.log.record(request, reply, started);
  };
  return new Databases({
    run,
    start: run,
    poll: () => true,
    tick: () => server.saveIfDue(),
    visit: (visit) => receive(server, visit),
    close() {
      gateway?.close();
      server.close();
    },
  });
}
