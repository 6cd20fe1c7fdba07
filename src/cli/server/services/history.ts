/** Keeps the served project's versions in `.savoy/history/`. `src/project/history/stores.ts` is the other end. */

import { createHash } from 'node:crypto';
import { MAX_BUNDLE_BYTES } from '../../../format/files/bundle.ts';
import { isObject } from '../../../format/json/json.ts';
import {
  changed,
  HISTORY_VERSION,
  isHash,
  isVersion,
  onlyIn,
  readIndex,
  type HistoryChange,
  type HistoryIndex,
} from '../../../project/history/versions.ts';
import { OwnFolder, parseObject } from '../own-folder.ts';
import { HttpError, readBody, type Call, type Service } from '../service.ts';
import { messageOf } from '../../../format/diagnostic.ts';

const INDEX = 'history/index.json';
/** While it is there, the contents that it may name are left alone. */
const DAMAGED_INDEX = 'history/index.damaged.json';
const CONTENTS = 'history/contents';
const MAX_CHANGE_BYTES = 64 * 2 ** 20;
/** A content that no version names may be on its way to one, unless it is older than this. */
const ORPHAN_MS = 3_600_000;

function hashIn({ query }: Call): string {
  const hash = query.get('hash');
  if (!isHash(hash)) throw new HttpError(400, 'That is not a SHA-256 hash');
  return hash;
}

function readChange(bytes: Uint8Array): HistoryChange {
  const change = parseObject(bytes);
  const { add = [], store = [], remove = [], name } = change ?? {};
  const isName =
    name === undefined || (isObject(name) && typeof name.id === 'string' && typeof name.label === 'string');
  const areLists =
    Array.isArray(add) && add.every(isVersion) && Array.isArray(store) && store.every(isHash) && Array.isArray(remove);
  if (!change || !isName || !areLists) throw new HttpError(400, 'That is not a change to the history');
  return change;
}

export default {
  name: 'history',
  start({ opened }) {
    if (opened?.kind !== 'folder') return undefined;
    const own = new OwnFolder(opened.folder.root);

    function read(): HistoryIndex {
      const bytes = own.read(INDEX);
      const json = bytes && (parseObject(bytes) ?? null);
      try {
        return readIndex(json);
      } catch (error) {
        if (Number(json?.savoyHistoryVersion) > HISTORY_VERSION) throw new HttpError(422, messageOf(error));
        // A new history begins, so that what is deleted from now on can still be kept.
        own.write(DAMAGED_INDEX, bytes);
        own.write(INDEX, undefined);
        console.error(`The list of versions was damaged, and is now "${own.pathOf(DAMAGED_INDEX)}".`);
        return readIndex(undefined);
      }
    }

    /** Nothing here waits, so no other call comes between reading the index and writing it. */
    function change(wanted: HistoryChange): HistoryIndex | { missing: string[] } {
      const before = read();
      const after = changed(before, wanted, Date.now());
      const missing = (wanted.store ?? []).filter((hash) => hash in after.stored && !own.stat(`${CONTENTS}/${hash}`));
      if (missing.length > 0) return { missing };
      own.write(INDEX, `${JSON.stringify(after)}\n`);
      const dropped = new Set(onlyIn(before, after));
      for (const name of own.stat(DAMAGED_INDEX)
        ? []
        : own.list(CONTENTS).filter((each) => isHash(each) && !(each in after.stored))) {
        const path = `${CONTENTS}/${name}`;
        if (dropped.has(name) || Date.now() - (own.stat(path)?.modified ?? 0) > ORPHAN_MS) own.write(path, undefined);
      }
      return after;
    }

    return {
      routes: {
        'GET history': read,
        'POST history': async ({ request }) => change(readChange(await readBody(request, MAX_CHANGE_BYTES))),
        'GET history-content': (call) => own.read(`${CONTENTS}/${hashIn(call)}`),
        'PUT history-content': async (call) => {
          const [hash, bytes] = [hashIn(call), await readBody(call.request, MAX_BUNDLE_BYTES)];
          if (createHash('sha256').update(bytes).digest('hex') !== hash)
            throw new HttpError(400, 'The bytes do not have that hash');
          own.write(`${CONTENTS}/${hash}`, bytes);
        },
      },
    };
  },
} satisfies Service;
