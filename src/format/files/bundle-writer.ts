/** Writes the bundles that `bundle.ts` describes. It is apart to keep it out of the first download. */

import { zipSync, type Zippable } from 'fflate';
import type { Json } from '../json/json.ts';
import { timeExtra } from './bundle-zip.ts';
import { BUNDLE_VERSION, checkProjectSize, safeName } from './bundle.ts';
import { matchPath, unusedPath, walk, type FileTree, type Project } from './files.ts';
import { extension, join } from './paths.ts';
import { encodeSnapshot, isEmpty } from './snapshot.ts';
import { encodeText } from './text.ts';

const CONTROLS_FILE = 'savoy-controls.json';
const STATE_FILE = 'savoy-state.json';
const ALREADY_COMPRESSED = ['.flac', '.mp3', '.ogg', '.png', '.jpg', '.jpeg', '.webp', '.zip'];
/** Harder compression of a long recording costs seconds and saves almost nothing. */
const LARGE_FILE_BYTES = 2 ** 20;
/** The years that a zip's basic time field can hold. */
const [FIRST_TIME, LAST_TIME] = [Date.UTC(1980, 0, 3), Date.UTC(2099, 0, 1)];

/**
 * Zips a project's files inside a folder named after its `.csd`. Throws when `readBundle` would refuse them.
 * `notes` are text files for whoever unzips it, which are no part of the project and do not come back with it.
 */
export function writeBundle(project: Project<FileTree>, notes: Record<string, string> = {}): Uint8Array {
  const { main, files } = project;
  const paths = [...walk(files)].sort();
  checkProjectSize(paths.map((path) => files.stat(path)?.size ?? 0));
  const entries: Zippable = {};
  let newest = FIRST_TIME;
  for (const path of paths) {
    const [bytes, info] = [files.read(path), files.stat(path)];
    if (!bytes || !info) throw new Error(`"${path}" could not be read`);
    const level = ALREADY_COMPRESSED.includes(extension(path)) ? 0 : bytes.length > LARGE_FILE_BYTES ? 1 : 9;
    const mtime = Math.min(Math.max(info.modified, FIRST_TIME), LAST_TIME);
    newest = Math.max(newest, mtime);
    entries[join(safeName(main), path)] = [bytes, { level, mtime, extra: timeExtra(info.modified) }];
  }
  const texts = { ...notes };
  const add = (name: string, json: Json, indent?: number): string => {
    texts[unusedPath(files, name)] = `${JSON.stringify(json, null, indent)}\n`;
    return unusedPath(files, name);
  };
  const values = project.state?.values ?? project.controls ?? [];
  const controls = values.length > 0 ? add(CONTROLS_FILE, Object.fromEntries(values), 2) : undefined;
  const hasState = project.state && !isEmpty(project.state);
  const state = hasState ? add(STATE_FILE, encodeSnapshot({ ...project.state, values: [] })) : undefined;
  const added = Object.keys(texts).filter((name) => matchPath(files, name) === undefined);
  for (const name of added) entries[join(safeName(main), name)] = [encodeText(texts[name]!), { mtime: newest }];
  const zip = zipSync(entries);
  const comment = encodeText(
    JSON.stringify({ savoyBundle: BUNDLE_VERSION, main, ...(added.length > 0 && { added }), controls, state }),
  );
  const bundle = new Uint8Array(zip.length + comment.length);
  bundle.set(zip);
  bundle.set(comment, zip.length);
  // A zip's last field is the length of its comment.
  new DataView(bundle.buffer).setUint16(zip.length - 2, comment.length, true);
  return bundle;
}
