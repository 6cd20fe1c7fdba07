import { Emitter } from '../../format/emitter.ts';
import { MemoryFiles } from '../../format/files/files.ts';
import type { Snapshot } from '../../format/files/snapshot.ts';
import { confirm } from '../../player/ui/dialogs.ts';
import { listExamples, loadExample, type Example } from '../../project/examples.ts';
import { fileKind } from '../../project/file-kinds.ts';
import { MAX_NAME_LENGTH, unusedName } from '../../project/names.ts';
import { Autosave, type Keeper } from '../../project/storage/autosave.ts';
import { openDisk } from '../../project/storage/disk.ts';
import { BrowserStateKeeper, ProjectState } from '../../project/storage/project-state.ts';
import { StoreKeeper } from '../../project/storage/store-keeper.ts';
import { newId, ProjectStore, type ProjectDetails, type ProjectRecord } from '../../project/storage/store.ts';
import { stateOf } from '../../state/instrument-state.ts';
import type { NamedProject } from '../api.ts';
import { recall, remember } from '../shell/preferences.ts';
import { attempt, toast } from '../ui/toasts.ts';
import { compareSection, keptSnapshot, stateInRecord } from './kept-state.ts';

/** The id of the project that `savoy serve` has open on disk. */
export const DISK = 'disk';
export const DELETED_DAYS = 7;

export interface Source {
  id: string;
  details: ProjectDetails;
  files: MemoryFiles;
  keeper: Keeper;
  stored: boolean;
  kept: ProjectState;
  /** The state that it came with, which counts until it has a kept one. */
  brought?: { main: string; state: Snapshot | undefined };
  /** Where its state is kept while it has only been played. */
  guest?: BrowserStateKeeper;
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
    document.addEventListener('visibilitychange', () => {
      void this.autosave.flush();
      this.kept.hide();
    });
    addEventListener('pagehide', () => this.kept.hide());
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

  /** The state of the project's instruments, and its bench. */
  get kept(): ProjectState {
    return this.#current.kept;
  }

  /** What the instrument on the stage opens with, and whether that has yet to be stored. */
  openingState(): { state: Snapshot | undefined; isNew: boolean } {
    const { kept, brought, project } = this.#current;
    const state = keptSnapshot(kept, project.main);
    const first = brought?.main === project.main ? brought.state : undefined;
    return { state: state ?? first, isNew: !state && first !== undefined };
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
      return { ...(await this.#asGuest({ ...project, key: `example:${example.id}` })), example: example.id };
    });
  }

  openNew(project: NamedProject, keep = true): Promise<void> {
    return this.#move(async () => this.#asGuest({ ...project, name: await this.#unusedName(project.name) }), keep);
  }

  async openStored(id: string): Promise<void> {
    if (id === this.id) return;
    await this.#move(async () => {
      const disk = id === DISK ? openDisk() : undefined;
      if (disk) return { id, stored: true, ...(await (await import('./served.ts')).loadServed(disk)) };
      const [loaded, kept] = await Promise.all([
        StoreKeeper.load(this.store, id),
        ProjectState.load(new BrowserStateKeeper(id)),
      ]);
      return {
        id,
        stored: true,
        ...loaded,
        kept,
        brought: { main: loaded.details.main, state: stateInRecord(loaded.details) },
      };
    });
  }

  /** Changes the open project's name, main file or empty folders. */
  describe(change: Partial<ProjectDetails>): void {
    const current = this.#current;
    Object.assign(current.details, change);
    current.project.name = current.details.name;
    current.autosave.touch();
    if (current.details.main !== current.project.main) {
      if (current.id === DISK) current.kept.set('bench', 'main', () => current.details.main);
      current.project = { ...current.project, main: current.details.main };
      this.events.emit('project');
    }
    this.events.emit('details');
  }

  /** An instrument's state follows its file. */
  moveState(from: string, to: string): void {
    for (const [part, nameOf] of [
      ['instruments', String],
      ['bench', compareSection],
    ] as const) {
      const kept = this.kept.get(part, nameOf(from));
      if (kept === undefined) continue;
      this.kept.set(part, nameOf(to), () => kept);
      this.kept.set(part, nameOf(from), () => undefined);
    }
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
    const kept = id === this.id ? this.kept : await ProjectState.load(new BrowserStateKeeper(id));
    await new BrowserStateKeeper(copy).merge(kept.document);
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

  /** Removes a project for good. */
  async purge(id: string): Promise<void> {
    await this.store.purge(id);
    await new BrowserStateKeeper(id).remove();
  }

  async #purgeOld(records: readonly ProjectRecord[]): Promise<void> {
    const limit = Date.now() - DELETED_DAYS * 86_400_000;
    for (const { id, deleted } of records) if (deleted && deleted < limit) await this.purge(id);
  }

  async #unusedName(name: string): Promise<string> {
    const records = await this.store.list().catch(() => []);
    const taken = records.flatMap((record) => (record.deleted ? [] : record.name));
    return unusedName(name.trim().slice(0, MAX_NAME_LENGTH) || 'Untitled', taken);
  }

  #fresh(project: NamedProject): Source {
    const { name, main, files } = project;
    const [id, details] = [newId(), { name, main, folders: [] }];
    const keeper = new StoreKeeper(this.store, id, details);
    return {
      id,
      details,
      files,
      keeper,
      stored: false,
      kept: new ProjectState(),
      brought: { main, state: stateOf(project) },
    };
  }

  /** Playing an example or a link does not make it a project, but its state is kept under its key all the same. */
  async #asGuest(project: NamedProject): Promise<Source> {
    const guest = project.key === undefined ? undefined : new BrowserStateKeeper(project.key);
    return { ...this.#fresh(project), ...(guest && { guest, kept: await ProjectState.load(guest) }) };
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
    this.kept.close();
    return true;
  }

  #adopt(source: Source): Opened {
    const { details, files } = source;
    const autosave = new Autosave(files, source.keeper, source.stored);
    const opened = { ...source, autosave, project: { name: details.name, main: details.main, files }, edited: false };
    files.changes.subscribe(({ origin }) => (opened.edited ||= origin !== autosave));
    const { kept, guest } = source;
    const complain = (what: string, why: string): unknown =>
      toast(`The controls’ positions ${what}: ${why}`, { severity: 'error' });
    // An example opens even where the browser stores nothing, and the banner says so once there is something to lose.
    if (kept.problem && !guest) complain('could not be read', kept.problem);
    // When the files cannot be saved either, their banner says so.
    kept.problems.subscribe((why) => autosave.status.state !== 'failed' && complain('are not being saved', why));
    autosave.statuses.subscribe(({ state }) => {
      if (opened !== this.#current) return;
      if (!opened.stored && state !== 'untouched') {
        opened.stored = true;
        void kept
          .moveTo(new BrowserStateKeeper(opened.id))
          .then((isSafe) => (isSafe ? guest?.remove().catch(() => undefined) : undefined));
      }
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
