/** The thread in which the studio's own SQL runs, away from both the page and the instrument. */

import { serve } from '../../audio/threads/remote.ts';
import { DatabaseCopy, type CopyOutcome } from '../../database/scripts/copy.ts';
import type { Script } from '../../database/scripts/script-types.ts';
import { loadSqlite } from '../../database/sqlite/sqlite.ts';

export interface CopyApi {
  open(wasm: ArrayBuffer, name: string, bytes: Uint8Array | undefined): Promise<void>;
  run(script: Script): CopyOutcome;
}

let copy: DatabaseCopy | undefined;

serve<CopyApi>(self as unknown as Worker, {
  async open(wasm, name, bytes) {
    copy?.close();
    copy = undefined;
    copy = new DatabaseCopy(await loadSqlite(wasm), name, bytes);
  },
  run: (script) => copy!.run(script),
});
