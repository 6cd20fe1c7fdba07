import { chooseMain, isZip, unzipFiles } from '../../format/files/bundle.ts';
import type { MemoryFiles } from '../../format/files/files.ts';
import { dirname, extension, stem } from '../../format/files/paths.ts';
import { droppedFiles, pickedFiles, readIncoming, unwrapFolder, type Incoming } from '../../project/incoming.ts';
import type { Importer } from '../api.ts';
import type { FileActions } from '../files/actions.ts';
import { attempt } from '../ui/toasts.ts';
import { pickFiles } from '../ui/transfer.ts';
import type { Workspace } from './workspace.ts';

const ARCHIVES = ['.zip', '.cabz'];

/** Turns what the user picks or drops into a project, or adds it to the open one. */
export class Opener {
  readonly #workspace: Workspace;
  readonly #fileActions: FileActions;
  readonly #importers: Importer[] = [];
  readonly #extensions = ['.csd', ...ARCHIVES];

  constructor(workspace: Workspace, fileActions: FileActions) {
    this.#workspace = workspace;
    this.#fileActions = fileActions;
    this.#watchDrops();
  }

  addImporter(extensions: readonly string[], importer: Importer): void {
    this.#extensions.push(...extensions);
    this.#importers.push(importer);
  }

  /** The picker takes any file, so that a `.csd` can be chosen together with its sounds. */
  async pick(folder: boolean): Promise<void> {
    const incoming = pickedFiles(await pickFiles({ multiple: true, folder }));
    if (incoming.length > 0) await this.open(incoming);
  }

  /** `otherwise` deals with files that turn out to hold nothing to open. */
  async open(incoming: readonly Incoming[], otherwise?: () => Promise<unknown>): Promise<void> {
    const given = await readIncoming(incoming);
    const only = incoming.length === 1 ? given.paths()[0]! : '';
    const archive = only !== '' && (ARCHIVES.includes(extension(only)) || isZip(given.read(only)!));
    const unzipped = archive ? unzipFiles(given.read(only)!, only) : undefined;
    const { files, folder } = unzipped ? { files: unzipped.files, folder: undefined } : unwrapFolder(given);
    const main = unzipped ? unzipped.main : chooseMain(files, folder === undefined ? [] : [folder]);
    const name = archive ? stem(only) : (folder ?? stem(main ?? incoming[0]!.path));
    if (await this.#import(files, name)) return;
    if (main === undefined && otherwise && !archive) return void (await otherwise());
    if (main === undefined) {
      const what = folder ?? only;
      throw new Error(
        `${what ? `“${what}”` : 'What you chose'} ${archive || !only || folder ? 'holds no' : 'is not a'} .csd file`,
      );
    }
    await this.#workspace.openNew({ name, main, files, controls: unzipped?.controls, state: unzipped?.state });
  }

  async #import(files: MemoryFiles, name: string): Promise<boolean> {
    for (const importer of this.#importers) {
      const project = await importer(files, name);
      if (!project) continue;
      await this.#workspace.openNew(project);
      return true;
    }
    return false;
  }

  async #drop(transfer: DataTransfer): Promise<void> {
    const incoming = await droppedFiles(transfer);
    if (incoming.length === 0) throw new Error('There were no files in that');
    const add = (): Promise<unknown> => this.#fileActions.add(incoming, dirname(this.#workspace.project.main));
    if (incoming.some(({ path }) => this.#extensions.includes(extension(path)))) await this.open(incoming, add);
    else await add();
  }

  /** Drops that the file tree or a widget has taken are left to them. */
  #watchDrops(): void {
    const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;
    const hint = (on: boolean): boolean => document.body.classList.toggle('dropping', on);
    addEventListener('dragover', () => hint(false), { capture: true });
    addEventListener('dragover', (event) => {
      if (!hasFiles(event) || event.defaultPrevented) return;
      event.preventDefault();
      hint(true);
    });
    addEventListener('dragleave', (event) => event.relatedTarget === null && hint(false), { capture: true });
    addEventListener('drop', () => hint(false), { capture: true });
    addEventListener('drop', (event) => {
      const inEditor = event.target instanceof Element && event.target.closest('.code') !== null;
      if (!hasFiles(event) || (event.defaultPrevented && !inEditor)) return;
      event.preventDefault();
      void attempt(() => this.#drop(event.dataTransfer!));
    });
  }
}
