/** Adds files that a user has chosen to the project, under `media/`, without ever replacing one. */

import type { OfflineEngine } from '../audio/offline/offline-engine.ts';
import { messageOf } from '../format/diagnostic.ts';
import { checkProjectSize, isClutter } from '../format/files/bundle.ts';
import { matchPath, sameBytes, walk, type FileTree, type Project } from '../format/files/files.ts';
import { foreignSound, hasConvertedEnding } from '../format/files/foreign-sounds.ts';
import { dirname, extension, isHidden, join, nameFilter } from '../format/files/paths.ts';
import { reportConversions, wavName, wavOf, type Notify } from './sound-conversion.ts';

export interface Folder {
  name: string;
  /** Each file with its path inside the folder. */
  files: [path: string, file: File][];
}

/** What converting a sound needs. */
export interface SoundConverter extends Pick<OfflineEngine, 'decodeSound'> {
  notify: Notify;
}

interface Taken {
  path: string;
  bytes: Uint8Array;
  isConverted: boolean;
}

/** A backslash is legal in a name on Linux and macOS, but a project reads it as a separator. */
function safePath(path: string): string {
  return path.replaceAll('\\', '_');
}

function checkRoom({ files }: Project, added: readonly number[], name: string): void {
  const sizes = [...walk(files)].map((path) => files.stat(path)?.size ?? 0);
  checkProjectSize([...sizes, ...added], `With "${name}" the project`);
}

async function bytesOf(file: File): Promise<Uint8Array> {
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch (cause) {
    throw new Error(`"${file.name}" could not be read`, { cause });
  }
}

/** Whether a file passes the filters, as it is or once it is a WAV. */
export function isWanted(name: string, filters: string): boolean {
  const accepts = nameFilter(filters);
  return accepts(name) || (hasConvertedEnding(name) && accepts(wavName(name)));
}

/** A wanted file, as a WAV where Csound or the filters need that. */
async function take(path: string, file: File, filters: string, converter: SoundConverter): Promise<Taken> {
  const [accepts, bytes] = [nameFilter(filters), await bytesOf(file)];
  const isConverted = accepts(wavName(path)) && (!accepts(path) || foreignSound(bytes) !== undefined);
  if (!isConverted) return { path, bytes, isConverted };
  return { path: wavName(path), bytes: wavOf(await converter.decodeSound(bytes, file.name)), isConverted };
}

/** The first of `name`, `name 2`, … that is free or already holds the same thing. */
function placeFor(files: FileTree, path: string, suffix: string, holdsSame: (path: string) => boolean): string {
  const cut = path.length - suffix.length;
  for (let n = 1; ; n++) {
    const candidate = n === 1 ? path : `${path.slice(0, cut)} ${n}${path.slice(cut)}`;
    const taken = matchPath(files, candidate);
    if (taken === undefined || holdsSame(taken)) return taken ?? candidate;
  }
}

/** What the user chooses is for the instrument to read, so it must not get a hidden name. */
function inMedia({ files, main }: Project, name: string): string {
  const media = join(dirname(main), 'media');
  return join(matchPath(files, media) ?? media, safePath(name).replace(/^\.+/, '_'));
}

/** Returns the file's project path. Throws, having added nothing, when it is not wanted or there is no room. */
export async function addFile(
  project: Project,
  file: File,
  filters: string,
  converter: SoundConverter,
): Promise<string> {
  if (!isWanted(file.name, filters)) throw new Error(`"${file.name}" is not one of ${filters}`);
  const { files } = project;
  if (files.stat(inMedia(project, file.name))?.size !== file.size) checkRoom(project, [file.size], file.name);
  const { path: name, bytes, isConverted } = await take(file.name, file, filters, converter);
  const wanted = inMedia(project, name);
  const path = placeFor(files, wanted, extension(wanted), (taken) => sameBytes(files.read(taken), bytes));
  if (!files.stat(path)) {
    checkRoom(project, [bytes.length], file.name);
    files.write(path, bytes);
  }
  if (isConverted) reportConversions([file.name], [], converter.notify);
  return path;
}

/** Adds the files of a folder that pass the filters, and returns the folder's project path. */
export async function addFolder(
  project: Project,
  folder: Folder,
  filters: string,
  converter: SoundConverter,
): Promise<string> {
  const accepts = (path: string): boolean => isWanted(path, filters);
  const wanted = folder.files.filter(([path]) => accepts(path) && !isClutter(path) && !isHidden(path));
  if (wanted.length === 0) {
    throw new Error(
      `"${folder.name}" holds no ${folder.files.some(([path]) => !accepts(path)) ? `${filters} ` : ''}files`,
    );
  }
  const sizes = wanted.map(([, file]) => file.size);
  checkProjectSize(sizes, `"${folder.name}"`);
  const entries: (Taken & { file: File })[] = [];
  const problems: string[] = [];
  const names = new Set(wanted.map(([path]) => safePath(path)));
  for (const [given, file] of wanted) {
    try {
      const taken = await take(safePath(given), file, filters, converter);
      // A sound may have a WAV of its own name beside it.
      if (taken.path !== safePath(given) && names.has(taken.path)) taken.path = `${safePath(given)}.wav`;
      names.add(taken.path);
      entries.push({ ...taken, file });
    } catch (error) {
      if (!hasConvertedEnding(given)) throw error;
      problems.push(messageOf(error));
    }
  }
  if (entries.length === 0) throw new Error(problems[0]);

  const { files } = project;
  // A folder that was chosen before is used again while nothing in it differs or has gone, and gains what is new.
  const isSame = (taken: string): boolean => {
    const chosen = new Map(entries.map(({ path, bytes }) => [join(taken, path), bytes]));
    const held = [...walk(files, taken)];
    return held.length > 0 && held.every((path) => sameBytes(files.read(path), chosen.get(path)));
  };
  const root = placeFor(files, inMedia(project, folder.name), '', isSame);
  const fresh = entries.filter(({ path }) => !files.stat(join(root, path)));
  checkRoom(
    project,
    fresh.map(({ bytes }) => bytes.length),
    folder.name,
  );
  for (const { path, bytes, file } of fresh) files.write(join(root, path), bytes, { modified: file.lastModified });
  reportConversions(
    entries.filter(({ isConverted }) => isConverted).map(({ file }) => file.name),
    problems,
    converter.notify,
  );
  return root;
}
