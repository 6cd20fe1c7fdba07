/** Puts sql.js into the audio thread, on pages that have no shared memory to reach a Worker with. */

import { AUDIO_QUERY_LIMIT_MS } from '../../database/limits.ts';
import { inThreadDatabases } from '../../database/sqlite/in-thread.ts';
import { OPENER, workletScope } from './database-ticket.ts';
import { loadWarmSqlite } from './warm-up.ts';

workletScope[OPENER] = async (wasm, onFile) =>
  inThreadDatabases(await loadWarmSqlite(wasm), { onFile, limitMs: AUDIO_QUERY_LIMIT_MS });
