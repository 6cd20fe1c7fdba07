/** Keeps the served project's state and bench in `.savoy/`. `src/project/storage/disk.ts` is the other end. */

import { decodeText } from '../../../format/files/text.ts';
import { parseJson } from '../../../format/json/json-text.ts';
import { isObject, type JsonObject } from '../../../format/json/json.ts';
import { applyPatch } from '../../../format/json/merge-patch.ts';
import { Folder } from '../../files/folder.ts';
import { HttpError, readBody, type Service } from '../service.ts';

const STATE_FILE = '.savoy/state.json';
const DAMAGED_FILE = '.savoy/state.damaged.json';
const IGNORE_FILE = '.savoy/.gitignore';
const MAX_STATE_BYTES = 64 * 2 ** 20;

function parse(bytes: Uint8Array): JsonObject | undefined {
  const parsed = parseJson(decodeText(bytes));
  return !parsed.fault && isObject(parsed.value) ? parsed.value : undefined;
}

export default {
  name: 'state',
  start({ opened }) {
    if (opened?.kind !== 'folder') return undefined;
    const folder = new Folder(opened.folder.root, { hidden: true });
    const write = (path: string, text: string): void => folder.write(path, new TextEncoder().encode(text));

    function read(): JsonObject | undefined {
      const bytes = folder.read(STATE_FILE);
      const state = bytes && parse(bytes);
      if (state || !bytes) return state;
      folder.write(DAMAGED_FILE, bytes);
      folder.write(STATE_FILE, undefined);
      throw new HttpError(422, `"${STATE_FILE}" is not a JSON object, and was moved to "${DAMAGED_FILE}"`);
    }

    return {
      routes: {
        'GET state': read,
        'PATCH state': async ({ request }) => {
          const patch = parse(await readBody(request, MAX_STATE_BYTES));
          if (!patch) throw new HttpError(400, 'The patch must be a JSON object');
          const state = applyPatch(read(), patch);
          if (!folder.stat(IGNORE_FILE)) write(IGNORE_FILE, '*\n');
          write(STATE_FILE, `${JSON.stringify(state)}\n`);
        },
      },
    };
  },
} satisfies Service;
