import type { Databases, FileSink } from './connection.ts';
import type { Gateway } from './gateway/gateway.ts';
import { inThreadDatabases } from './sqlite/in-thread.ts';
import { loadSqlite } from './sqlite/sqlite.ts';
import { sqliteWasm } from './sqlite/wasm.ts';

/**
 * The databases for one run in Node or a Worker. Without `onFile`, whatever the run writes is thrown away.
 * Import this module dynamically: it brings in sql.js.
 */
export async function loadDatabases(onFile?: FileSink, gateway?: Gateway<Uint8Array>): Promise<Databases> {
  return inThreadDatabases(await loadSqlite(await sqliteWasm()), { onFile, gateway });
}
