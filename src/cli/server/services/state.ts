/** Keeps the served project's state and bench in `.savoy/`. `src/project/storage/disk.ts` is the other end. */

import type { JsonObject } from '../../../format/json/json.ts';
import { applyPatch } from '../../../format/json/merge-patch.ts';
import { OwnFolder, parseObject } from '../own-folder.ts';
import { HttpError, readBody, type Service } from '../service.ts';

const STATE_FILE = 'state.json';
const DAMAGED_FILE = 'state.damaged.json';
const MAX_STATE_BYTES = 64 * 2 ** 20;

export default {
  name: 'state',
  start({ opened }) {
    if (opened?.kind !== 'folder') return undefined;
    const folder = new OwnFolder(opened.folder.root);

    function read(): JsonObject | undefined {
      const bytes = folder.read(STATE_FILE);
      const state = bytes && parseObject(bytes);
      if (state || !bytes) return state;
      folder.write(DAMAGED_FILE, bytes);
      folder.write(STATE_FILE, undefined);
      throw new HttpError(
        422,
        `"${folder.pathOf(STATE_FILE)}" is not a JSON object, and was moved to "${folder.pathOf(DAMAGED_FILE)}"`,
      );
    }

    return {
      routes: {
        'GET state': read,
        'PATCH state': async ({ request }) => {
          const patch = parseObject(await readBody(request, MAX_STATE_BYTES));
          if (!patch) throw new HttpError(400, 'The patch must be a JSON object');
          folder.write(STATE_FILE, `${JSON.stringify(applyPatch(read(), patch))}\n`);
        },
      },
    };
  },
} satisfies Service;
