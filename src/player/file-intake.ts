/** Adds files that a user has chosen to the project, under `media/`, without ever replacing one. */

import { checkProjectSize, isClutter } from '../format/files/bundle.ts';
import { matchPath, sameBytes, walk, type FileTree, type Project } from '../format/files/files.ts';
import { dirname, extension, isHidden, join, nameFilter } from '../format/files/paths.ts';

export interface Folder {
  name: string;
  /** Each file with its path inside the folder. */
  files: [path: string, file: File][];
}

/** A backslash is legal in a name on Linux and macOS, but a project reads it as a separator. */
function safePath(path: string): string {
  return path.replaceAll('\\', '_');
}

function checkRoom({ files }: Project, added: readonly File[], name: string): void {
  const sizes = [...walk(files)].map((path) => files.stat(path)?.size ?? 0);
  checkProjectSize([...sizes, ...added.map(({ size }) => size)], `With "${name}" the project`);
}

async function bytesOf(file: File): Promise<Uint8Array> {
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch (cause) {
    throw new Error(`"${file.name}" could not be read`, { cause });
  }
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
export async function addFile(project: Project, file: File, filters: string): Promise<string> {
  if (!nameFilter(filters)(file.name)) throw new Error(`"${file.name}" is not one of ${filters}`);
  const { files } = project;
  const wanted = inMedia(project, file.name);
  if (files.stat(wanted)?.size !== file.size) checkRoom(project, [file], file.name);
  const bytes = await bytesOf(file);
  const path = placeFor(files, wanted, extension(wanted), (taken) => sameBytes(files.read(taken), bytes));
  if (files.stat(path)) return path;
  checkRoom(project, [file], file.name);
  files.write(path, bytes);
  return path;
}

/** Adds the files of a folder that pass the filters, and returns the folder's project path. */
export async function addFolder(project: Project, folder: Folder, filters: string): Promise<string> {
  const accepts = nameFilter(filters);
  const wanted = folder.files.filter(([path]) => accepts(path) && !isClutter(path) && !isHidden(path));
  if (wanted.length === 0) {
    throw new Error(
      `"${folder.name}" holds no ${folder.files.some(([path]) => !accepts(path)) ? `${filters} ` : ''}files`,
    );
  }
  const sizes = wanted.map(([, file]) => file.size);
  checkProjectSize(sizes, `"${folder.name}"`);
  const entries: { path: string; file: File; bytes: Uint8Array }[] = [];
  for (const [path, file] of wanted) entries.push({ path: safePath(path), file, bytes: await bytesOf(file) });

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
    fresh.map(({ file }) => file),
    folder.name,
  );
  for (const { path, bytes, file } of fresh) files.write(join(root, path), bytes, { modified: file.lastModified });
  return root;
}
