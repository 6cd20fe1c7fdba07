import { messageOf } from '../format/diagnostic.ts';
import { Emitter, type Unsubscribe } from '../format/emitter.ts';
import { SavoyPlayer } from '../player/player.ts';
import type { Session } from '../player/session.ts';
import { confirm, prompt } from '../player/ui/dialogs.ts';
import type { MenuItem } from '../player/ui/menu.ts';
import { fileKind } from '../project/file-kinds.ts';
import type { ProjectHistory, Weight } from '../project/history/history.ts';
import { RENAME } from '../state/renames.ts';
import type {
  Banner,
  Bench,
  Command,
  FileAction,
  Importer,
  NamedProject,
  PaletteSource,
  Panel,
  Playback,
  Problem,
  Studio,
  StudioEvents,
  TopBarItem,
} from './api.ts';
import { Console } from './console/console.ts';
import { DocumentSet, type DocumentEvent } from './editor/documents.ts';
import { EditorPane } from './editor/editor-pane.ts';
import { includedFiles } from './editor/landmarks.ts';
import { Problems } from './editor/problems.ts';
import { FileActions } from './files/actions.ts';
import { instrumentIn, type OpenInstrument } from './open-instrument.ts';
import { keepState } from './projects/kept-state.ts';
import { Opener } from './projects/opening.ts';
import { DISK, Workspace } from './projects/workspace.ts';
import { Commands, type Shortcut } from './shell/commands.ts';
import { Layout } from './shell/layout.ts';
import { LevelMeter } from './shell/level-meter.ts';
import { byOrder, Panels } from './shell/panels.ts';
import { StagePane } from './shell/stage.ts';
import { Theme } from './shell/theme.ts';
import { RunAsTyped } from './run-as-typed.ts';
import { RunControl } from './run-control.ts';
import { toast } from './ui/toasts.ts';

/** Joins the studio's parts, and is the {@link Studio} that plug-ins see. */
export class App implements Studio {
  /** Something on screen may have changed. */
  readonly changes = new Emitter<void>();
  readonly refresh = (): void => this.changes.emit();
  readonly toast = toast;
  readonly confirm = confirm;
  readonly prompt = prompt;
  readonly #listeners = new Map<keyof StudioEvents, Emitter<never>>();

  readonly player: SavoyPlayer = Object.assign(new SavoyPlayer(), { bare: true });
  readonly workspace: Workspace = new Workspace(
    () => this.stop(),
    (origin) => this.#weigh(origin),
    () => this.instrument.databases.save(),
  );
  readonly documents: DocumentSet = new DocumentSet(
    (origin) => !this.instrument.isOrchestra(origin) && origin !== RENAME,
  );
  readonly bench: Bench = {
    get: (section) => this.workspace.kept.get('bench', section),
    set: (section, value) => this.workspace.kept.set('bench', section, () => value),
  };
  readonly problems = new Problems((path) => this.documents.file(path).state.doc);
  readonly editor = new EditorPane(this.documents, this.problems, this);
  readonly fileActions: FileActions = new FileActions(this.workspace, this.documents, this);
  readonly opener = new Opener(this.workspace, this.fileActions);
  readonly console: Console = new Console(this);
  readonly stage: StagePane = new StagePane(this.player, () => this.#emit('stage', { scale: this.stage.scale }));
  readonly themes: Theme = new Theme(() => this.#emit('theme', this.theme));
  readonly layout: Layout = new Layout(this.refresh, () => this.designing);
  readonly panels = new Panels(this.layout, this.refresh);
  readonly commands = new Commands();
  readonly meter = new LevelMeter();
  readonly runControl: RunControl = new RunControl(this);
  readonly runAsTyped: RunAsTyped = new RunAsTyped(this, () => this.runControl.run({ quiet: true }));
  readonly topBarItems: TopBarItem[] = [];
  readonly paletteSources: PaletteSource[] = [];
  readonly fileMenu: FileAction[] = [];
  readonly playbacks: Playback[] = [];
  readonly banners = new Set<Banner>();
  /** False until the first project is on show. */
  ready = false;

  #settle!: (when: Promise<void>) => void;
  #startEditing!: () => void;
  readonly settled = new Promise<void>((resolve) => (this.#settle = resolve));
  readonly editing = new Promise<void>((resolve) => (this.#startEditing = resolve));
  readonly #startups: (() => Promise<NamedProject | undefined>)[] = [];
  /** The included files that have been given a tab, so that one which the user closed stays closed. */
  readonly #included = new Set<string>();
  #subscriptions: Unsubscribe[] = [];
  #starting: Promise<void> | undefined;
  #designing = false;
  #widgets: unknown;

  constructor() {
    this.workspace.events.subscribe((event) => (event === 'project' ? this.#show() : this.refresh()));
    this.documents.events.subscribe((event) => this.#fromDocuments(event));
    this.fileActions.moves.subscribe((move) => this.#emit('move', move));
    this.problems.changes.subscribe(this.refresh);
    this.addCommand({ id: 'run.asTyped', title: 'Turn Run as I type on or off', run: () => this.runAsTyped.toggle() });
    for (const command of this.console.commands) this.addCommand(command);
    this.player.addEventListener('savoy-state', () => {
      const { state } = this.player;
      this.meter.follow(state === 'stopped' ? undefined : this.player.output);
      this.#emit('state', state);
    });
    void this.settled.then(this.#startEditing);
    for (const type of ['pointerover', 'focusin'])
      addEventListener(
        type,
        ({ target }) => target instanceof Element && target.closest('.cm-editor') && this.#startEditing(),
      );
    this.#show();
  }

  get project(): NamedProject {
    return this.workspace.project;
  }

  get instrument(): OpenInstrument {
    return instrumentIn(this.player)!;
  }

  /** For tests and console scripts, which reach it as `window.studio.session`. The studio uses `instrument`. */
  get session(): Session {
    return this.player.session!;
  }

  get history(): ProjectHistory {
    return this.workspace.current.history;
  }

  get theme(): 'dark' | 'light' {
    return this.themes.current;
  }

  get designing(): boolean {
    return this.#designing;
  }

  set designing(on: boolean) {
    if (on === this.#designing) return;
    this.layout.show('stage');
    this.#emit('design', (this.#designing = on));
  }

  /** Opens the first project. Whatever fails on the way is reported, and the next choice is tried. */
  start(): Promise<void> {
    return (this.#starting ??= (async () => {
      const { workspace } = this;
      const blank = workspace.id;
      const choices = [
        ...this.#startups.map((find) => async () => {
          const project = await find();
          if (project) await workspace.openNew(project, false);
        }),
        () => workspace.resume(),
        () => workspace.openFirstExample(),
      ];
      const editor = this.editor.load();
      const failures = new Set<string>();
      for (const open of choices) {
        if (workspace.id === blank) await open().catch((error: unknown) => failures.add(messageOf(error)));
      }
      for (const message of failures) this.banner({ severity: 'error', message });
      this.ready = true;
      this.refresh();
      this.#settle(this.session.engines.settled());
      if (workspace.current.source.example === undefined) this.#startEditing();
      await editor;
    })());
  }

  on<Type extends keyof StudioEvents>(type: Type, listener: (event: StudioEvents[Type]) => void): Unsubscribe {
    if (!this.#listeners.has(type)) this.#listeners.set(type, new Emitter());
    return this.#listeners.get(type)!.subscribe((event) => {
      try {
        listener(event);
      } catch (error) {
        // One listener's fault must not stop an edit half-way, or keep the others from hearing.
        reportError(error);
      }
    });
  }

  async run({ alone = false } = {}): Promise<boolean> {
    if (!this.ready) await this.#starting;
    if (!alone) for (const playback of this.playbacks) playback.run?.();
    return this.runControl.run();
  }

  async stop(): Promise<void> {
    for (const playback of this.playbacks) playback.stop?.();
    await this.player.stop();
  }

  panic(): void {
    for (const playback of this.playbacks) playback.panic?.();
    this.instrument.panic();
  }

  addPlayback(playback: Playback): void {
    this.playbacks.push(playback);
  }

  ran(): void {
    // An example that has only been played is not a project yet.
    if (this.workspace.autosave.status.state !== 'untouched') this.history.mark('Run');
  }

  async saveToDisk(): Promise<boolean> {
    const { id, autosave } = this.workspace;
    await autosave.flush();
    return id === DISK && autosave.status.state === 'saved';
  }

  open(project: NamedProject, { keep = true } = {}): Promise<void> {
    return this.workspace.openNew(project, keep);
  }

  addStartup(find: () => Promise<NamedProject | undefined>): void {
    this.#startups.push(find);
  }

  addImporter(extensions: readonly string[], importer: Importer): void {
    this.opener.addImporter(extensions, importer);
  }

  addFileAction(action: FileAction): void {
    this.fileMenu.push(action);
  }

  addPanel(panel: Panel): void {
    this.panels.add(panel);
  }

  showPanel(id: string): void {
    this.panels.show(id);
  }

  addTopBarItem(item: TopBarItem): void {
    this.topBarItems.push(item);
    this.topBarItems.sort(byOrder);
    this.refresh();
  }

  addCommand(command: Command): void {
    this.commands.add(command);
  }

  runCommand(id: string): void {
    this.commands.run(id);
  }

  addPaletteSource(source: PaletteSource): void {
    this.paletteSources.push(source);
  }

  menuItems(menu: string): MenuItem[] {
    return this.commands.menuItems(menu);
  }

  describeKeys(group: string, keys: readonly Shortcut[]): void {
    this.commands.describe(group, keys);
  }

  setProblems(source: string, problems: readonly Problem[]): void {
    this.problems.set(source, problems, this.project.main);
  }

  log(text: string, severity: 'info' | 'warning' | 'error' = 'info'): void {
    this.console.add(text, severity);
  }

  banner(banner: Banner): Unsubscribe {
    this.banners.add(banner);
    this.refresh();
    return () => this.banners.delete(banner) && this.refresh();
  }

  #emit<Type extends keyof StudioEvents>(type: Type, event: StudioEvents[Type]): void {
    this.#listeners.get(type)?.emit(event as never);
    this.refresh();
  }

  #weigh(origin: unknown): Weight {
    if (origin === RENAME) return 'none';
    return origin === this.documents || this.instrument.isOrchestra(origin) ? 'stream' : 'step';
  }

  #show(): void {
    const { project } = this;
    if (this.ready) this.#startEditing();
    for (const unsubscribe of this.#subscriptions) unsubscribe();
    for (const each of [this.banners, this.#included, this.problems, this.console]) each.clear();
    const { state, isNew } = this.workspace.current.openingState();
    this.player.load({ main: project.main, files: project.files, state });
    this.session.start = () => this.run();
    this.documents.load(project);
    this.#subscriptions = [
      keepState(this.instrument.controls, this.workspace.kept, project.main, isNew),
      project.files.changes.subscribe((change) => this.#emit('file', change)),
      this.session.events.subscribe((event) =>
        event.type === 'instrument' ? this.#reread() : this.runControl.hear(event),
      ),
    ];
    this.layout.show('stage');
    this.stage.zoomTo('fit');
    this.#emit('project', project);
    this.#reread();
  }

  #reread(): void {
    const instrument = this.instrument.model;
    this.setProblems('text', instrument.diagnostics);
    for (const path of includedFiles(this.project, instrument, (file) => this.documents.text(file))) {
      if (!this.#included.has(path)) this.documents.show(path, false);
      this.#included.add(path);
    }
    // Measuring the stage makes the browser lay the page out, which typing in the code should not wait for.
    if (instrument.widgets !== this.#widgets) this.stage.layOut();
    this.#widgets = instrument.widgets;
    this.#emit('instrument', instrument);
  }

  #fromDocuments(event: DocumentEvent): void {
    if (event.type === 'edit' || event.type === 'cursor') this.#emit(event.type, event);
    else if (event.type === 'view') this.refresh();
    else if (event.type === 'reveal' && event.focus) this.layout.show('code');
    else if (event.type === 'transaction' && event.transaction.docChanged)
      this.problems.follow(event.path, event.transaction);
    else if (event.type === 'tabs') {
      // Run plays the text on screen, so the instrument whose tab is showing is the one on stage.
      const { active } = this.documents;
      if (active !== this.project.main && fileKind(active) === 'instrument') this.workspace.describe({ main: active });
      this.refresh();
    }
  }
}
