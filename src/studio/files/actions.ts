import { html } from 'lit';
import { Emitter } from '../../format/emitter.ts';
import { unusedPath, type MemoryFiles } from '../../format/files/files.ts';
import { basename, dirname, join } from '../../format/files/paths.ts';
import { encodeText } from '../../format/files/text.ts';
import { MAX_CSD_BYTES } from '../../format/instrument.ts';
import { confirm, prompt, showDialog } from '../../player/ui/dialogs.ts';
import { fileKind, isText } from '../../project/file-kinds.ts';
import { filesAt, isWithin, movedPath, placeProblem, planAdd } from '../../project/file-operations.ts';
import { BIN_DAYS } from '../../project/history/versions.ts';
import { readAdditions, type Incoming } from '../../project/incoming.ts';
import { fileNameProblem } from '../../project/names.ts';
import type { DocumentSet } from '../editor/documents.ts';
import { DISK, type Workspace } from '../projects/workspace.ts';
import { toast } from '../ui/toasts.ts';
import { moveFiles, type Stage } from './moving.ts';

function askAboutClashes(paths: readonly string[]): Promise<'replace' | 'both' | undefined> {
  const subject = paths.length === 1 ? `“${paths[0]}” is` : `${paths.length} of these files are`;
  return showDialog({
    title: paths.length === 1 ? 'Replace the file?' : 'Replace the files?',
    body: (close) =>
      html`<p>${subject} already in the project, with different contents.</p>
        <footer>
          <button class="button" @click=${() => close()}>Cancel</button>
          <button class="button danger" @click=${() => close('replace')}>Replace</button>
          <button class="button primary" autofocus @click=${() => close('both')}>Keep both</button>
        </footer>`,
  });
}

/** What the user can do to the open project's files. Those that make or move something return its path. */
export class FileActions {
  readonly moves = new Emitter<{ from: string; to: string }>();
  readonly #workspace: Workspace;
  readonly #documents: DocumentSet;
  readonly #stage: Stage;

  constructor(workspace: Workspace, documents: DocumentSet, stage: Stage) {
    this.#stage = stage;
    this.#workspace = workspace;
    this.#documents = documents;
  }

  get #files(): MemoryFiles {
    return this.#workspace.project.files;
  }

  isEditable(path: string): boolean {
    const bytes = this.#files.read(path);
    return bytes !== undefined && bytes.length <= MAX_CSD_BYTES && isText(path, bytes);
  }

  async add(incoming: readonly Incoming[], folder: string): Promise<string | undefined> {
    const files = this.#files;
    const given = await readAdditions(incoming, (severity, message) => toast(message, { severity }));
    const plan = planAdd(files, given, folder);
    const clashes = plan.filter((each) => each.clashes).map(({ path }) => path);
    const choice = clashes.length > 0 ? await askAboutClashes(clashes) : 'both';
    if (!choice || plan.length === 0) return undefined;
    for (const each of plan) {
      if (each.clashes && choice === 'both') each.path = unusedPath(files, each.path);
      files.write(each.path, each.bytes);
    }
    toast(plan.length === 1 ? `Added “${plan[0]!.path}”` : `Added ${plan.length} files`, { severity: 'success' });
    return plan[0]!.path;
  }

  async newFile(folder: string): Promise<string | undefined> {
    const path = await this.#askForPath('New file', 'Create', folder);
    if (path === undefined) return undefined;
    const templates = fileKind(path) === 'instrument' ? await import('../../project/templates.ts') : undefined;
    this.#files.write(path, encodeText(templates?.templateText('empty', basename(path).slice(0, -4)) ?? ''));
    if (this.isEditable(path)) this.#documents.reveal({ path }, { focus: true });
    return path;
  }

  async newFolder(folder: string): Promise<string | undefined> {
    const path = await this.#askForPath('New folder', 'Create', folder);
    if (path !== undefined) this.#workspace.describe({ folders: [...this.#workspace.folders, path] });
    return path;
  }

  async rename(from: string): Promise<string | undefined> {
    const to = await this.#askForPath(`Rename “${basename(from)}”`, 'Rename', dirname(from), from);
    return to === undefined ? undefined : this.move(from, to);
  }

  duplicate(path: string): string {
    const copy = unusedPath(this.#files, path);
    this.#files.write(copy, this.#files.read(path)!);
    return copy;
  }

  move(from: string, to: string): string {
    if (from === to) return to;
    const workspace = this.#workspace;
    const problem = placeProblem(this.#files, workspace.folders, to, from);
    if (problem) throw new Error(problem);
    const folders = workspace.folders.map((path) => movedPath(path, { from, to }));
    moveFiles({ from, to }, this.#keeping(dirname(from), folders), workspace, this.#documents, this.#stage);
    this.moves.emit({ from, to });
    return to;
  }

  async remove(target: string): Promise<void> {
    const workspace = this.#workspace;
    const { files, main } = workspace.project;
    const removed = filesAt(files, target).map((path) => [path, files.read(path)!] as const);
    const emptied = workspace.folders.filter((folder) => isWithin(folder, target));
    const others = files.paths().filter((path) => fileKind(path) === 'instrument' && !isWithin(path, target));
    const next = isWithin(main, target) ? others[0] : main;
    if (next === undefined)
      throw new Error(`“${basename(main)}” is the project’s only instrument, so it cannot be deleted`);
    if (workspace.id === DISK && removed.length > 0) {
      const message = `“${target}” will be deleted from your disk. The project’s bin keeps it for ${BIN_DAYS} days.`;
      if (!(await confirm({ title: 'Delete from disk?', message, confirm: 'Delete', danger: true }))) return;
    }
    const paths = removed.map(([path]) => path);
    const problem =
      paths.length > 0
        ? await workspace.current.history.secure(`Before “${basename(target)}” was deleted`, paths)
        : undefined;
    const message = `“${target}” cannot be kept in the bin: ${problem}.`;
    if (problem && !(await confirm({ title: 'Delete for good?', message, confirm: 'Delete', danger: true }))) return;
    if (files !== workspace.project.files) return;
    const folders = workspace.folders.filter((folder) => !emptied.includes(folder));
    workspace.describe({ main: next, folders: this.#keeping(dirname(target), folders) });
    for (const [path] of removed) files.remove(path);
    const { id } = workspace;
    const undo = async (): Promise<void> => {
      await workspace.openStored(id);
      if (workspace.id !== id) return;
      for (const [path, bytes] of removed) this.#files.write(unusedPath(this.#files, path), bytes);
      workspace.describe({ folders: [...workspace.folders, ...emptied], ...(next !== main && { main }) });
    };
    toast(problem ? `Deleted “${basename(target)}”` : `Moved “${basename(target)}” to the bin`, {
      action: { label: 'Undo', run: undo },
    });
  }

  /** A folder stays in the tree when its last file leaves. */
  #keeping(folder: string, folders: readonly string[]): string[] {
    return [...new Set(folder === '' ? folders : [...folders, folder])];
  }

  async #askForPath(title: string, verb: string, folder: string, from?: string): Promise<string | undefined> {
    const validate = (name: string): string | undefined => {
      if (from === this.#workspace.project.main && fileKind(name) !== 'instrument')
        return 'An instrument’s name ends in .csd';
      return fileNameProblem(name) ?? placeProblem(this.#files, this.#workspace.folders, join(folder, name), from);
    };
    const name = await prompt({ title, label: 'Name', value: from && basename(from), confirm: verb, validate });
    return name === undefined ? undefined : join(folder, name);
  }
}
