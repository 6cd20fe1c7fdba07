import { Emitter } from '../../format/emitter.ts';
import { sameBytes, type MemoryFiles } from '../../format/files/files.ts';
import { basename } from '../../format/files/paths.ts';
import type { Snapshot } from '../../format/files/snapshot.ts';
import { fileKind } from '../../project/file-kinds.ts';
import { ProjectHistory, type Weight } from '../../project/history/history.ts';
import type { HistoryStore } from '../../project/history/versions.ts';
import { Autosave, type Keeper, type SaveStatus } from '../../project/storage/autosave.ts';
import { BrowserJournal } from '../../project/storage/journal.ts';
import { BrowserStateKeeper, type ProjectState } from '../../project/storage/project-state.ts';
import type { ProjectDetails } from '../../project/storage/store.ts';
import type { NamedProject } from '../api.ts';
import { toast } from '../ui/toasts.ts';
import { compareSection, keptSnapshot } from './kept-state.ts';

/** The id of the project that `savoy serve` has open on disk. */
export const DISK = 'disk';

/** A project that has been loaded, with the places where each part of it is kept. */
export interface ProjectSource {
  id: string;
  /** Tells it from every other project that this browser may meet. */
  key: string;
  details: ProjectDetails;
  files: MemoryFiles;
  keeper: Keeper;
  stored: boolean;
  kept: ProjectState;
  versions: HistoryStore;
  /** The state that it came with, which counts until it has a kept one. */
  brought?: { main: string; state: Snapshot | undefined };
  /** Where its state is kept while it has only been played. */
  guest?: BrowserStateKeeper;
  /** The example that it began as, which a reload shows again if it was never changed. */
  example?: string;
}

/** `missing` is an instrument whose file was deleted from outside, and is now only on screen. */
export type ProjectStatus = SaveStatus | { state: 'missing'; path: string };

function complain(what: string, why: string): void {
  toast(`${what}: ${why}`, { severity: 'error' });
}

/** One open project: its files, and the saving of them, of its state and of its history. */
export class OpenProject {
  /** `project` when another main file is on show; `details` for its name, folders or save status. */
  readonly events = new Emitter<'project' | 'details'>();
  readonly source: ProjectSource;
  readonly autosave: Autosave;
  readonly history: ProjectHistory;
  readonly journal: BrowserJournal;
  project: NamedProject;
  /** Whether anything was changed here, rather than in another tab or program. */
  edited = false;
  /** What the main file last held, by which it is known again after a rename from outside. */
  #mainBytes: Uint8Array | undefined;
  /** The project's instruments before the latest changes. */
  #instruments: string[] = [];

  /** `weigh` says how a change that was made here counts in the history. */
  constructor(source: ProjectSource, weigh: (origin: unknown) => Weight, saveDatabases: () => Promise<void>) {
    const { details, files, kept, guest } = (this.source = source);
    this.project = { name: details.name, main: details.main, files };
    this.#mainBytes = files.read(details.main);
    this.journal = new BrowserJournal(guest?.key ?? source.key);
    this.history = new ProjectHistory(files, source.versions, (origin) =>
      origin === this.autosave ? 'outside' : weigh(origin),
    );
    this.autosave = new Autosave(files, source.keeper, source.stored, {
      journal: this.journal,
      saveDatabases,
      beforeSave: () => this.history.settled(),
      onConflict: (theirs) => {
        this.history.mark('Yours, at a conflict');
        this.history.mark(source.id === DISK ? 'On disk, at a conflict' : 'The other tab’s, at a conflict', theirs);
      },
    });
    files.changes.subscribe(({ path, bytes, origin }) => {
      this.edited ||= origin !== this.autosave;
      if (path === details.main && bytes) this.#mainBytes = bytes;
      // After the rest of this step, which may bring the file back under another name.
      if (fileKind(path) === 'instrument' && !(bytes && this.#instruments.includes(path)))
        queueMicrotask(() => this.ensureMain());
    });
    this.autosave.statuses.subscribe((status) => this.#saved(status));
    // An example opens even where the browser stores nothing, and the banner says so once there is something to lose.
    if (kept.problem && !guest) complain('The controls’ positions could not be read', kept.problem);
    kept.changes.subscribe(() => this.events.emit('details'));
    this.history.problems.subscribe((why) => {
      // When the files cannot be saved either, their banner says so.
      void this.autosave
        .flush()
        .then(
          () =>
            this.autosave.status.state === 'saved' &&
            complain('The last version could not be kept in the history', why),
        );
    });
  }

  /** "Saved" covers the controls too. */
  get status(): ProjectStatus {
    const { status } = this.autosave;
    const { kept, files, details } = this.source;
    if (status.state !== 'saved') return status;
    if (!files.read(details.main)) return { state: 'missing', path: details.main };
    if (kept.failure !== undefined) return { state: 'failed', message: kept.failure, paths: [] };
    return kept.busy ? { state: 'saving' } : status;
  }

  /** What the instrument on the stage opens with, and whether that has yet to be stored. */
  openingState(): { state: Snapshot | undefined; isNew: boolean } {
    const { kept, brought } = this.source;
    const state = keptSnapshot(kept, this.project.main);
    const first = brought?.main === this.project.main ? brought.state : undefined;
    return { state: state ?? first, isNew: !state && first !== undefined };
  }

  /** Changes its name, main file or empty folders. */
  describe(change: Partial<ProjectDetails>): void {
    const { id, details, kept, files } = this.source;
    Object.assign(details, change);
    this.project.name = details.name;
    this.autosave.touch();
    if (details.main !== this.project.main) {
      if (id === DISK) kept.set('bench', 'main', () => details.main);
      this.#mainBytes = files.read(details.main);
      this.project = { ...this.project, main: details.main };
      this.events.emit('project');
    }
    this.events.emit('details');
  }

  /** An instrument's state follows its file. */
  moveState(from: string, to: string): void {
    const { kept } = this.source;
    for (const [part, nameOf] of [
      ['instruments', String],
      ['bench', compareSection],
    ] as const) {
      const value = kept.get(part, nameOf(from));
      if (value === undefined) continue;
      kept.set(part, nameOf(to), () => value);
      kept.set(part, nameOf(from), () => undefined);
    }
  }

  /** Turns to another instrument when the main file was renamed or removed from outside. */
  ensureMain(): void {
    const { files, main } = this.project;
    const before = this.#instruments;
    const all = (this.#instruments = files.paths().filter((path) => fileKind(path) === 'instrument'));
    if (files.read(main)) return;
    const moved = all.findLast((path) => sameBytes(files.read(path), this.#mainBytes));
    // One that came as the main file went is taken for the same instrument, renamed and edited.
    const next = moved ?? all.findLast((path) => !before.includes(path)) ?? all.at(-1);
    if (next === undefined) return;
    const { kept } = this.source;
    const state = kept.get('instruments', main);
    if (moved) this.moveState(main, moved);
    else if (before.includes(next))
      toast(`“${basename(main)}” is gone, so “${basename(next)}” is on the stage. The history has a copy.`);
    else if (kept.get('instruments', next) === undefined) kept.set('instruments', next, () => state);
    this.describe({ main: next });
  }

  /** Puts back an instrument that was deleted from outside. */
  saveMainAgain(): void {
    this.project.files.write(this.project.main, this.#mainBytes ?? new Uint8Array());
  }

  /** For a page that may be closing. */
  hide(): void {
    this.autosave.hide();
    this.source.kept.hide();
  }

  close(): void {
    this.autosave.close();
    this.history.close();
    this.source.kept.close();
  }

  #saved({ state }: SaveStatus): void {
    const { source } = this;
    const { kept, guest } = source;
    if (!source.stored && state !== 'untouched') {
      source.stored = true;
      void kept
        .moveTo(new BrowserStateKeeper(source.key))
        .then((isSafe) => (isSafe ? guest?.remove().catch(() => undefined) : undefined));
    }
    if (state === 'saved') this.journal.key = source.key;
    this.project.name = source.details.name;
    this.events.emit('details');
  }
}
