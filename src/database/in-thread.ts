import { Databases, type FileSink, type Query } from './connection.ts';
import { QUERY_LIMIT_MS } from './limits.ts';
import { DatabaseServer } from './server.ts';
import type { Sqlite } from './sqlite.ts';

/** Databases in the engine's own thread. A background query runs at once, and its opcode reports it a cycle later. */
export function inThreadDatabases(sqlite: Sqlite, onFile?: FileSink, limitMs = QUERY_LIMIT_MS): Databases {
  const server = new DatabaseServer(sqlite, { onFile, limitMs });
  const run = (query: Query): void => server.answer(query.request, query.reply);
  return new Databases({
    run,
    start: run,
    poll: () => true,
    tick: () => server.saveIfDue(),
    close: () => server.close(),
  });
}
