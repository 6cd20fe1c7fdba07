/** Lets the page read and write the opened folder. `src/project/storage/disk.ts` is the other end. */

import { createHash } from 'node:crypto';
import { messageOf } from '../../../format/diagnostic.ts';
import { isClutter, MAX_BUNDLE_BYTES, MAX_BUNDLE_FILES } from '../../../format/files/bundle.ts';
import { join } from '../../../format/files/paths.ts';
import { MODIFIED_HEADER, VERSION_HEADER, type DiskEntry, type DiskListing } from '../../../project/storage/disk.ts';
import type { Folder } from '../../files/folder.ts';
import { sweep } from '../../files/write-file.ts';
import { HttpError, readBody, type Call, type Service } from '../service.ts';

/** Files nearest the top come first, so those are the ones kept in a folder that holds more than a project may. */
function listFiles(folder: Folder, main: string | undefined): { files: DiskEntry[]; complete: boolean } {
  const files: DiskEntry[] = [];
  const waiting = new Set([...(main === undefined ? [] : [main]), '']);
  for (const path of waiting) {
    if (files.length === MAX_BUNDLE_FILES) return { files, complete: false };
    const info = folder.stat(path);
    if (info?.kind === 'file') files.push({ path, size: info.size, version: folder.version(path) });
    if (info?.kind !== 'folder') continue;
    sweep(`${folder.root}/${path}`);
    if (waiting.size > 2 * MAX_BUNDLE_FILES) return { files, complete: false };
    for (const name of folder.list(path)) if (!isClutter(name)) waiting.add(join(path, name));
  }
  return { files, complete: true };
}

export default {
  name: 'files',
  start({ opened }) {
    if (opened?.kind !== 'folder') return undefined;
    const { folder, name, main } = opened;
    const id = createHash('sha1').update(folder.root).digest('hex');

    function pathOf({ query }: Call): string {
      const path = query.get('path') ?? '';
      if (path === '' || !folder.holds(path)) throw new HttpError(403, folder.refusal(path));
      return path;
    }

    function list({ query }: Call): DiskListing | undefined {
      const listed = listFiles(folder, main);
      const state = createHash('sha1').update(JSON.stringify(listed)).digest('hex');
      return state === query.get('unless') ? undefined : { id, name, main, state, ...listed };
    }

    function read(call: Call): Uint8Array | undefined {
      const path = pathOf(call);
      // The version is taken first: should the file change meanwhile, it will be seen to have changed.
      const version = folder.version(path);
      const bytes = folder.read(path);
      if (version !== '' && !bytes) throw new HttpError(422, `"${path}" cannot be read`);
      call.response.setHeader(VERSION_HEADER, version).setHeader(MODIFIED_HEADER, folder.stat(path)?.modified ?? 0);
      return bytes;
    }

    /** Nothing here waits, so no other call can come between the comparison and the write. */
    function write(call: Call, path: string, bytes: Uint8Array | undefined): { saved: boolean; version: string } {
      const base = call.query.get('base');
      const saved = base === null || base === folder.version(path);
      try {
        if (saved) folder.write(path, bytes, base ?? undefined);
      } catch (error) {
        if (base !== null && base !== folder.version(path)) return { saved: false, version: folder.version(path) };
        throw new HttpError(422, messageOf(error));
      }
      return { saved, version: folder.version(path) };
    }

    return {
      routes: {
        'GET files': list,
        'GET file': read,
        'PUT file': async (call) => write(call, pathOf(call), await readBody(call.request, MAX_BUNDLE_BYTES)),
        'DELETE file': (call) => write(call, pathOf(call), undefined),
      },
    };
  },
} satisfies Service;
