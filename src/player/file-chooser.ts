import type { FileDialogOptions } from '../bridge/messages.ts';
import { sameBytes, unusedPath, type Project } from '../format/files.ts';
import { csoundPath, dirname, filterPatterns, join, nameFilter } from '../format/paths.ts';

export type Choice = Required<FileDialogOptions>;

/** Brings the user's files into the project, under `media/`, and gives the path by which Csound reads them. */
export class FileChooser {
  readonly #project: Project;

  constructor(project: Project) {
    this.#project = project;
  }

  async choose(_channel: string, choice: Choice): Promise<string | undefined> {
    const input = document.createElement('input');
    input.type = 'file';
    input.accept = filterPatterns(choice.filters)
      .map((pattern) => pattern.slice(pattern.lastIndexOf('.')))
      .join(',');
    await new Promise((resolve) => {
      input.onchange = input.oncancel = resolve;
      input.click();
    });
    return this.#add(input.files?.[0], choice);
  }

  drop(_channel: string, transfer: DataTransfer, choice: Choice): Promise<string | undefined> {
    return this.#add(transfer.files[0], choice);
  }

  async #add(file: File | undefined, { filters }: Choice): Promise<string | undefined> {
    if (!file) return undefined;
    if (!nameFilter(filters)(file.name)) throw new Error(`"${file.name}" is not one of ${filters}`);
    const { files, main } = this.#project;
    const bytes = new Uint8Array(await file.arrayBuffer());
    let path = join(dirname(main), 'media', file.name);
    if (!sameBytes(files.read(path), bytes)) files.write((path = unusedPath(files, path)), bytes);
    return csoundPath(path);
  }
}
