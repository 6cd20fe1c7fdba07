import { Query } from '../../database/connection.ts';
import { Ask } from '../../database/packet.ts';
import { inThreadDatabases } from '../../database/sqlite/in-thread.ts';
import { loadSqlite, type Sqlite } from '../../database/sqlite/sqlite.ts';

const STATEMENTS = [
  'CREATE TABLE IF NOT EXISTS t(name TEXT, place INTEGER, value REAL, PRIMARY KEY(name, place))',
  "REPLACE INTO t VALUES('a', 1, 0.5)",
  "SELECT count(*), value FROM t WHERE name = 'a' AND place > 0 ORDER BY value",
];

let warming: Promise<Sqlite> | undefined;

/**
 * A browser compiles each function of SQLite as it is first called, which would add a tenth of a second to the first
 * Run. So the usual work is done once beforehand, on a file that is thrown away.
 */
export function loadWarmSqlite(wasm: ArrayBuffer): Promise<Sqlite> {
  return (warming ??= loadSqlite(wasm).then((sqlite) => {
    const databases = inThreadDatabases(sqlite, { onFile: () => undefined });
    const connection = databases.connect({ path: 'warm-up.db', bytes: undefined });
    for (const sql of STATEMENTS) {
      const query = new Query();
      query.request.reset(Ask.texts);
      query.request.appendText(sql);
      connection.run(query);
    }
    databases.close();
    return sqlite;
  }));
}
