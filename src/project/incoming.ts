/** Files that the user picks or drops, on their way into a project. */

import { checkProjectSize, isClutter, MAX_BUNDLE_FILES } from '../format/files/bundle.ts';
import { MemoryFiles } from '../format/files/files.ts';
import { isHidden, projectPath } from '../format/files/paths.ts';
import { convertSounds, type Notify } from '../player/sound-conversion.ts';
import { fileKind } from './file-kinds.ts';
import { absorbSideFiles } from '../format/files/sqlite-file.ts';

export interface Incoming {
  path: string;
  file: File;
}

/** What systems and tools leave inside folders. */
function isLeftOut(name: string): boolean {
  return isClutter(name) || isHidden(name) || name === 'node_modules';
}

export function pickedFiles(files: readonly File[]): Incoming[] {
  return files
    .map((file) => ({ path: file.webkitRelativePath || file.name, file }))
    .filter(({ path }) => !path.split('/').slice(1).some(isLeftOut));
}

function checkSize(incoming: readonly Incoming[]): void {
  checkProjectSize(
    incoming.map(({ file }) => file.size),
    'What you chose',
  );
}

async function gather(entry: FileSystemEntry, path: string, found: Incoming[]): Promise<void> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    if (found.push({ path, file }) > MAX_BUNDLE_FILES) checkSize(found);
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return;
    for (const child of batch) if (!isLeftOut(child.name)) await gather(child, `${path}/${child.name}`, found);
  }
}

/** Call it during the drop event: afterwards the browser takes the items back. */
export async function droppedFiles(transfer: DataTransfer): Promise<Incoming[]> {
  const items = [...transfer.items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const found: Incoming[] = [];
  for (const { entry, file } of items) {
    if (entry?.isDirectory) await gather(entry, entry.name, found);
    else if (file) found.push({ path: file.name, file });
  }
  return found;
}

/** Reads the files, after checking their number and size. */
export async function readIncoming(incoming: readonly Incoming[]): Promise<MemoryFiles> {
  checkSize(incoming);
  const files = new MemoryFiles();
  for (const { path, file } of incoming) {
    const buffer = await file.arrayBuffer().catch(() => {
      throw new Error(`"${path}" could not be read`);
    });
    files.write(projectPath(path) ?? file.name, new Uint8Array(buffer), { modified: file.lastModified });
  }
  absorbSideFiles(files);
  return files;
}

/** The contents of the one folder that holds everything, with its name; or the files as they are. */
export function unwrapFolder(files: MemoryFiles): { files: MemoryFiles; folder?: string } {
  const [folder, ...others] = files.list('');
  if (folder === undefined || others.length > 0 || files.read(folder)) return { files };
  const inside = files
    .paths()
    .map((path) => [path.slice(folder.length + 1), files.read(path)!, files.stat(path)!.modified] as const);
  return { files: new MemoryFiles(inside), folder };
}

/** Reads files that join an open project, where sounds that Csound cannot read become WAVs. */
export async function readAdditions(incoming: readonly Incoming[], notify: Notify): Promise<MemoryFiles> {
  const files = await readIncoming(incoming);
  await convertSounds(
    files,
    files.paths().filter((path) => fileKind(path) === 'sound'),
    notify,
  );
  return files;
}
