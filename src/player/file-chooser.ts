import type { FileDialogOptions } from '../bridge/messages.ts';
import { findFile, visibleFiles, type Project } from '../format/files/files.ts';
import { csoundPath, dirname } from '../format/files/paths.ts';
import { pickFromDevice, readDrop } from './device-files.ts';
import { addFile, addFolder, isWanted, type Folder, type SoundConverter } from './file-intake.ts';
import { FROM_DEVICE, pickFromProject } from './file-list.ts';

export type Choice = Required<FileDialogOptions>;

/** Lets the user choose a file or folder for a channel, and gives the path by which Csound reads it. */
export class FileChooser {
  readonly #project: Project;
  readonly #converter: SoundConverter;
  /** The project path last chosen for each channel, and that choice's place among all that were made. */
  readonly #last = new Map<string, { path: string; turn: number }>();
  #turns = 0;

  constructor(project: Project, converter: SoundConverter) {
    this.#converter = converter;
    this.#project = project;
  }

  /** Lists the project's files when `directory` names one of its folders, and otherwise opens the browser's picker. */
  async choose(channel: string, choice: Choice): Promise<string | undefined> {
    const { files, main } = this.#project;
    const { directory, filters, openAtLastKnownLocation } = choice;
    const mode = choice.mode === 'directory' ? 'directory' : 'file';
    const named = directory === '' ? undefined : findFile(visibleFiles({ main, files }), directory, [dirname(main)]);
    if (named !== undefined && files.stat(named)?.kind === 'folder') {
      const last = this.#last.get(channel)?.path;
      const resumes = openAtLastKnownLocation && last !== undefined && files.stat(last);
      const picked = await pickFromProject({ files, folder: resumes ? dirname(last) : named, last, filters, mode });
      if (picked !== FROM_DEVICE)
        return picked === undefined ? undefined : this.#chosen(channel, picked, ++this.#turns);
    }
    return this.#add(channel, await pickFromDevice(mode === 'directory', filters), filters);
  }

  /** Of several files, the first that passes the filters is taken. */
  async drop(channel: string, transfer: DataTransfer, { filters, mode }: Choice): Promise<string | undefined> {
    const { files, folder } = readDrop(transfer);
    const file = files.find(({ name }) => isWanted(name, filters)) ?? files[0];
    if (mode === 'directory' && file && !folder)
      throw new Error(`"${file.name}" is a file; this button takes a folder`);
    if (mode !== 'directory' && folder && !file)
      throw new Error(`"${folder.name}" is a folder; this button takes a file`);
    return this.#add(channel, mode === 'directory' ? await folder?.read() : file, filters);
  }

  async #add(channel: string, picked: File | Folder | undefined, filters: string): Promise<string | undefined> {
    if (!picked) return undefined;
    const [project, converter, turn] = [this.#project, this.#converter, ++this.#turns];
    const adding =
      picked instanceof File
        ? addFile(project, picked, filters, converter)
        : addFolder(project, picked, filters, converter);
    return this.#chosen(channel, await adding, turn);
  }

  /** A long file may be ready only after a short one that was chosen later, and must not take its place. */
  #chosen(channel: string, path: string, turn: number): string | undefined {
    if (turn < (this.#last.get(channel)?.turn ?? 0)) return undefined;
    this.#last.set(channel, { path, turn });
    return csoundPath(path);
  }
}
