import { Emitter } from '../../format/emitter.ts';
import { MemoryFiles } from '../../format/files/files.ts';
import { listExamples, loadExample, type Example } from '../../project/examples.ts';
import { fileKind } from '../../project/file-kinds.ts';
import { MAX_NAME_LENGTH, unusedName } from '../../project/names.ts';
import { Autosave, type Keeper } from '../../project/storage/autosave.ts';
import { openDisk } from '../../project/storage/disk.ts';
import { StoreKeeper } from '../../project/storage/store-keeper.ts';
import {
  newId,
  ProjectStore,
  type ProjectDetails,
  type ProjectRecord,
  type StoredControl,
} from '../../project/storage/store.ts';
import type { NamedProject } from '../api.ts';
import { recall, remember } from '../shell/preferences.ts';
import { confirm } from '../../player/ui/dialogs.ts';
import { attempt } from '../ui/toasts.ts';

/** The id of the project that `savoy serve` has open on disk. */
export const DISK = 'disk';
export const DELETED_DAYS = 7;

export interface Source {
  id: string;
  details: ProjectDetails;
  files: MemoryFiles;
  keeper: Keeper;
  stored: boolean;
  /** The example that it began as, which a reload shows again if it was never changed. */
  example?: string;
}

interface Opened extends Source {
  autosave: Autosave;
  project: NamedProject;
  edited: boolean;
}

/** The project that is open, how it is saved, and the moves from one project to another. */
export class Workspace {
  /** `project` when another project or main file is on show; `details` for its name, folders or save status. */
  readonly events = new Emitter<'project' | 'details'>();
  readonly store = new ProjectStore();
  /** Whether `savoy serve` has opened a file or folder. */
  readonly served = openDisk() !== undefined;
  readonly #stop: () => Promise<void>;
  #current: Opened;
  #askedToPersist = false;
  #moves: Promise<unknown> = Promise.resolve();

  constructor(stop: () => Promise<void>) {
    this.#stop = stop;
    const files = new MemoryFiles([['Untitled.csd', new Uint8Array()]]);
    this.#current = this.#adopt(this.#fresh({ name: 'Untitled', main: 'Untitled.csd', files }));
    // A page that is hidden may be closed without another word.
    document.addEventListener('visibilitychange', () => void this.autosave.flush());
    addEventListener('beforeunload', (event) => {
      const { state } = this.autosave.status;
      if (this.#current.edited && (state === 'failed' || state === 'conflict')) event.preventDefault();
      void this.autosave.flush();
    });
  }

  get id(): string {
    return this.#current.id;
  }

  get project(): NamedProject {
    return this.#current.project;
  }

  get folders(): readonly string[] {
    return this.#current.details.folders;
  }

  get controls(): readonly StoredControl[] {
    return this.#current.details.controls ?? [];
  }

  /** Playing with an example does not make it a project, and files on disk have no place for this. */
  set controls(controls: StoredControl[]) {
    this.#current.details.controls = controls;
    if (this.id !== DISK && this.autosave.status.state !== 'untouched') this.autosave.touch();
  }

  get autosave(): Autosave {
    return this.#current.autosave;
  }

  /** Opens what this tab had open, else the served files, else the latest work, else the first example. */
  async resume(): Promise<void> {
    const blank = { id: '', example: '', at: 0 };
    const inTab = recall('last', blank, 'session');
    const last = inTab.id ? inTab : recall('last', blank);
    if (this.served && (inTab.id === '' || inTab.id === DISK)) return this.openStored(DISK);
    const records = await this.store.list().catch(() => []);
    void attempt(() => this.#purgeOld(records));
    const kept = records.filter(({ deleted }) => !deleted);
    // After a crash, the note of what was open can be older than the work itself.
    const newer = inTab.id ? undefined : kept.find(({ modified }) => modified > last.at);
    const record = newer ?? kept.find(({ id }) => id === last.id) ?? (last.example ? undefined : kept[0]);
    if (record) return this.openStored(record.id);
    return this.openFirstExample(last.example);
  }

  async openFirstExample(preferred?: string): Promise<void> {
    const examples = await listExamples();
    await this.openExample(examples.find(({ id }) => id === preferred) ?? examples[0]!);
  }

  openExample(example: Example): Promise<void> {
    return this.#move(async () => {
      const project = { ...(await loadExample(example)), name: await this.#unusedName(example.title) };
      return { ...this.#fresh(project), example: example.id };
    });
  }

  openNew(project: NamedProject, keep = true): Promise<void> {
    return this.#move(async () => this.#fresh({ ...project, name: await this.#unusedName(project.name) }), keep);
  }

  async openStored(id: string): Promise<void> {
    if (id === this.id) return;
    await this.#move(async () => {
      const disk = id === DISK ? openDisk() : undefined;
      if (disk) return { id, stored: true, ...(await (await import('./served.ts')).loadServed(disk)) };
      return { id, stored: true, ...(await StoreKeeper.load(this.store, id)) };
    });
  }

  /** Changes the open project's name, main file or empty folders. */
  describe(change: Partial<ProjectDetails>): void {
    const current = this.#current;
    Object.assign(current.details, change);
    current.project.name = current.details.name;
    current.autosave.touch();
    if (current.details.main !== current.project.main) {
      current.project = { ...current.project, main: current.details.main };
      this.events.emit('project');
    }
    this.events.emit('details');
  }

  async rename(id: string, name: string): Promise<void> {
    if (id !== this.id) return this.store.amend(id, { name });
    this.describe({ name });
    await this.autosave.flush();
  }

  /** Stores a copy of a project, of the open one as it is on screen, and returns the copy's id. */
  async duplicate(id: string): Promise<string> {
    const { details, files } = id === this.id ? this.#current : await StoreKeeper.load(this.store, id);
    const name = await this.#unusedName(`${details.name} copy`);
    const copy = newId();
    const snapshot = new Map(files.paths().map((path) => [path, files.read(path)!]));
    await new StoreKeeper(this.store, copy, { ...details, name }).save(snapshot, []);
    return copy;
  }

  /** Marks a project as deleted. If it was open, the latest of the others takes its place. */
  async remove(id: string): Promise<void> {
    if (id === this.id) {
      const next = (await this.store.list()).find((record) => record.id !== id && !record.deleted);
      await (next ? this.openStored(next.id) : this.openFirstExample());
      if (id === this.id) return;
    }
    await this.store.amend(id, { deleted: Date.now() });
  }

  restore(id: string): Promise<void> {
    return this.store.amend(id, { deleted: undefined });
  }

  async #purgeOld(records: readonly ProjectRecord[]): Promise<void> {
    const limit = Date.now() - DELETED_DAYS * 86_400_000;
    for (const { id, deleted } of records) if (deleted && deleted < limit) await this.store.purge(id);
  }

  async #unusedName(name: string): Promise<string> {
    const records = await this.store.list().catch(() => []);
    const taken = records.flatMap((record) => (record.deleted ? [] : record.name));
    return unusedName(name.trim().slice(0, MAX_NAME_LENGTH) || 'Untitled', taken);
  }

  #fresh({ name, main, files, controls: values }: NamedProject): Source {
    const controls = values?.map(([channel, value]) => ({ channel, value }));
    const [id, details] = [newId(), { name, main, folders: [], ...(controls && { controls }) }];
    return { id, details, files, keeper: new StoreKeeper(this.store, id, details), stored: false };
  }

  /** One move at a time. The open project is left only once the next has loaded and its own work is safe. */
  #move(load: () => Promise<Source>, keep = false): Promise<void> {
    const move = this.#moves.then(async () => {
      const source = await load();
      if (!(await this.#leave())) return source.keeper.close?.();
      this.#current = this.#adopt(source);
      if (keep) this.autosave.touch();
      const last = { id: source.id, example: source.example ?? '', at: Date.now() };
      for (const where of ['local', 'session'] as const) remember('last', last, where);
      this.#ensureMain();
      this.events.emit('project');
      if (keep) void this.autosave.flush();
    });
    this.#moves = move.catch(() => undefined);
    return move;
  }

  async #leave(): Promise<boolean> {
    await this.#stop();
    let safe = await this.autosave.flush();
    while (this.autosave.status.state === 'saving') safe = await this.autosave.flush();
    if (!safe && this.#current.edited) {
      const message = `The latest changes to “${this.project.name}” are not saved. Export it first to keep them.`;
      if (!(await confirm({ title: 'Leave without saving?', message, confirm: 'Leave', danger: true }))) return false;
    }
    this.autosave.close();
    return true;
  }

  #adopt(source: Source): Opened {
    const { details, files } = source;
    const autosave = new Autosave(files, source.keeper, source.stored);
    const opened = { ...source, autosave, project: { name: details.name, main: details.main, files }, edited: false };
    files.changes.subscribe(({ origin }) => (opened.edited ||= origin !== autosave));
    autosave.statuses.subscribe(({ state }) => {
      if (opened !== this.#current) return;
      if (state === 'saved' && opened.edited && opened.id !== DISK) this.#askToPersist();
      opened.project.name = details.name;
      this.#ensureMain();
      this.events.emit('details');
    });
    return opened;
  }

  /** Otherwise a browser that is short of space may clear the store without asking. */
  #askToPersist(): void {
    if (!this.#askedToPersist) navigator.storage?.persist().catch(() => undefined);
    this.#askedToPersist = true;
  }

  /** Turns to another instrument when the main file was renamed or removed from outside. */
  #ensureMain(): void {
    const { files, main } = this.project;
    const other = files.read(main) ? undefined : files.paths().findLast((path) => fileKind(path) === 'instrument');
    if (other !== undefined) this.describe({ main: other });
  }
}
