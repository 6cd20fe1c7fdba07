/**
 * What the studio offers to its plug-ins. Every `src/studio/<name>/plugin.ts` exports a {@link Plugin} as its default.
 * Those files are part of the first download, so they only register things and `import()` the rest when it is needed.
 */

import type { Extension } from '@codemirror/state';
import type { TemplateResult } from 'lit';
import type { IconNode } from 'lucide';
import type { Diagnostic } from '../format/diagnostic.ts';
import type { Unsubscribe } from '../format/emitter.ts';
import type { FileChange, MemoryFiles, Project } from '../format/files/files.ts';
import type { Json } from '../format/json/json.ts';
import type { Instrument } from '../format/model.ts';
import type { SavoyPlayer } from '../player/player.ts';
import type { ConfirmOptions, PromptOptions } from '../player/ui/dialogs.ts';
import type { MenuItem } from '../player/ui/menu.ts';
import type { ProjectHistory } from '../project/history/history.ts';
import type { OpenInstrument, PlayState } from './open-instrument.ts';
import type { ToastOptions } from './ui/toasts.ts';

/** Called once, before the first project opens. Until the first `project` event, `studio.project` is a blank one. */
export type Plugin = (studio: Studio) => void;

export interface NamedProject extends Project {
  name: string;
  /** For one that is opened without being kept: the same whenever this link or bundle is, so that its state is found. */
  key?: string;
}

/** What a project keeps of the studio around its instrument, such as the mixer's strips. Each plug-in has a section. */
export interface Bench {
  /** It may have been edited by hand, so nothing in it can be taken on trust. */
  get(section: string): Json | undefined;
  set(section: string, value: Json | undefined): void;
}

/** These outlive projects, so a plug-in subscribes once. */
export interface StudioEvents {
  /** `studio.project` and `studio.instrument` are new objects. */
  project: NamedProject;
  /** A file of the open project was written or removed, by anyone. */
  file: FileChange;
  /** The user renamed or moved a file or a folder. It follows the `file` events that this caused. */
  move: { from: string; to: string };
  /** The text was read again. It is also sent after `project`. */
  instrument: Instrument;
  state: PlayState;
  design: boolean;
  /** Text changed, by typing, `edit`, undo or from outside. `origin` is what was given to `edit`. */
  edit: { path: string; origin?: unknown };
  /** The editor's selection moved. `byUser` is false when `reveal` or an edit from elsewhere moved it. */
  cursor: { path: string; from: number; to: number; byUser: boolean };
  /** The stage's scale or the form's size changed. */
  stage: { scale: number };
  theme: 'dark' | 'light';
}

/** Offsets count in the text as it is before any of the step's edits, with LF line ends. */
export interface TextEdit {
  from: number;
  to: number;
  insert: string;
  /** The `.csd` when left out. */
  path?: string;
}

export interface EditOptions {
  /** Consecutive edits with the same key become one undo step: give each drag a fresh object. */
  merge?: unknown;
  origin?: unknown;
}

export interface Place {
  /** The `.csd` when left out. */
  path?: string;
  /** Counted from 1. Used when there is no `from`; with neither, the place is the cursor's. */
  line?: number;
  from?: number;
  to?: number;
}

/** The text of the project's files. Every edit is in `project.files` by the time the call returns. */
export interface Documents {
  /** The file whose tab is showing. */
  readonly active: string;
  readonly selection: { from: number; to: number };
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  /** A file's text with LF line ends; the `.csd`'s by default, and "" for a missing file. */
  text(path?: string): string;
  /** One step in the project's single undo history, in any files, whether or not their tabs are showing. */
  edit(edits: readonly TextEdit[], options?: EditOptions): void;
  undo(): boolean;
  redo(): boolean;
  /** Opens a file's tab, turns to the view that has a place, and scrolls there. It selects the range unless `select` is false. */
  reveal(place: Place, options?: { select?: boolean; focus?: boolean }): void;
  /** Adds to the editor of each file, as it is first shown. Report errors with `setProblems`, not with `linter()`. */
  addExtension(provide: (path: string) => Extension | Promise<Extension>): void;
}

export interface Problem extends Diagnostic {
  /** Offered as a button in the tooltip. It replaces the marked range. */
  fix?: { title: string; insert: string };
}

export interface StageView {
  /** The scrolling area around the form. Ctrl+wheel zooms it; the wheel, the middle button and Space+drag pan it. */
  readonly viewport: HTMLElement;
  /** The strip under it, which holds the transport. */
  readonly foot: HTMLElement;
  /** Screen pixels for each form pixel. */
  readonly scale: number;
  zoomTo(scale: number | 'fit'): void;
  /** A pointer's position in form pixels. */
  toForm(point: { clientX: number; clientY: number }): { x: number; y: number };
  /** Lays an element exactly over the form. It is not scaled or clipped, so handles keep their size. */
  addOverlay(element: HTMLElement): Unsubscribe;
}

/** A tab of the left pane, the right pane or the drawer. */
export interface Panel {
  id: string;
  place: 'left' | 'right' | 'drawer';
  title: string;
  icon: IconNode;
  /** Lower comes first. Files and Console are 0; the default is 50. */
  order?: number;
  /** A drawer that the user has not resized grows to this percentage of the height when the tab is chosen. */
  room?: number;
  /** In the left pane: it is read beside the code, so the pane is wider while it shows. */
  wide?: boolean;
  /** The tab exists only while this holds, and comes to the front of a side pane as it appears. */
  when?(): boolean;
  /** Called when first shown. The element fills its pane, and is in the page only while its tab is showing. */
  load(): HTMLElement | Promise<HTMLElement>;
}

/** The bar reads: project, `transport` (after Run: Design), `centre` (presets), level meter, `end` (Export). */
export interface TopBarItem {
  slot: 'transport' | 'centre' | 'end';
  order?: number;
  /** Called again after every studio event and `refresh()`. The shared control classes apply. */
  render(): TemplateResult | HTMLElement | undefined;
}

export interface Command {
  id: string;
  title: string;
  icon?: IconNode;
  /** Such as `Mod-Shift-e`, where Mod is Ctrl or ⌘. Keys without Mod or Alt are left alone while the user types. */
  keys?: string;
  /** Its keys work only while the code has the focus, and then even without Mod. */
  inCode?: boolean;
  /** Its heading in the list of shortcuts. */
  group?: string;
  /** The menu that lists it. The studio shows `project`, `help` and `code`; a plug-in shows any other with `menuItems`. */
  menu?: string;
  when?(): boolean;
  /** What it throws is shown to the user. */
  run(): unknown;
}

/** Something that the command palette finds. */
export interface PaletteItem {
  /** The same from day to day within its source, so that it can be listed as recent. */
  id: string;
  title: string;
  /** Quieter words after the title. They are searched too. */
  detail?: string;
  /** Words that find it, and are not shown. */
  keywords?: string;
  icon?: IconNode;
  keys?: string;
  /** What it throws is shown to the user. */
  run(): unknown;
}

/** One kind of thing in the command palette. Commands are there already. */
export interface PaletteSource {
  id: string;
  /** The heading over its items, such as "Presets". */
  title: string;
  /** Lower comes first among equal matches. Commands are 0; the default is 50. */
  order?: number;
  /** Asked each time that the palette opens. */
  items(): readonly PaletteItem[] | Promise<readonly PaletteItem[]>;
}

/** A strip above the stage that stays until it is removed, dismissed or another project opens. */
export interface Banner {
  message: string;
  severity?: 'info' | 'warning' | 'error';
  actions?: { label: string; run(): unknown }[];
}

/** Offered every set of files that the user opens (a zip comes unpacked) before the studio looks for a `.csd` in it. */
export type Importer = (files: MemoryFiles, name: string) => Promise<NamedProject | undefined>;

/** An entry in a file's menu in the tree. */
export interface FileAction {
  title: string;
  icon?: IconNode;
  /** Makes it what a click on the file does. */
  primary?: boolean;
  accepts(path: string): boolean;
  run(path: string): unknown;
}

/** Something that sounds besides the instrument on the stage. Run, Stop and Panic reach it too. */
export interface Playback {
  /** Keeps the Stop button lit. Call `refresh` when it changes. */
  readonly playing?: boolean;
  run?(): void;
  /** It is also called before the project is left. */
  stop?(): void;
  panic?(): void;
}

export interface Studio {
  /** Whatever is written to `project.files` is saved. */
  readonly project: NamedProject;
  readonly player: SavoyPlayer;
  /** The instrument on the stage. */
  readonly instrument: OpenInstrument;
  readonly bench: Bench;
  /** Resolves once the first sound has all that it needs. Downloads that can wait, wait for this. */
  readonly settled: Promise<void>;
  /** The same for the editor's tools, which are wanted sooner if the code is approached or is not an example's. */
  readonly editing: Promise<void>;
  /** The project's versions and its bin. Whatever overwrites or deletes a file is kept there by itself. */
  readonly history: ProjectHistory;
  readonly documents: Documents;
  readonly stage: StageView;
  readonly theme: 'dark' | 'light';
  designing: boolean;

  on<Type extends keyof StudioEvents>(type: Type, listener: (event: StudioEvents[Type]) => void): Unsubscribe;
  /** Asks top-bar items and `when` conditions again. */
  refresh(): void;
  /** With `alone`, only the instrument on the stage starts. */
  run(options?: { alone?: boolean }): Promise<boolean>;
  stop(): Promise<void>;
  panic(): void;
  addPlayback(playback: Playback): void;
  /** Writes any edits that are waiting, and says whether the project is now in the folder that `savoy serve` opened. */
  saveToDisk(): Promise<boolean>;

  /** Opens a project from outside as a new one. It joins the user's projects at once, or with `keep: false` when edited. */
  open(project: NamedProject, options?: { keep?: boolean }): Promise<void>;
  /** Asked at start-up; the first project given is opened (with `keep: false`) in place of the last one used. */
  addStartup(find: () => Promise<NamedProject | undefined>): void;
  addImporter(extensions: readonly string[], importer: Importer): void;
  addFileAction(action: FileAction): void;

  addPanel(panel: Panel): void;
  showPanel(id: string): void;
  addTopBarItem(item: TopBarItem): void;
  addCommand(command: Command): void;
  runCommand(id: string): void;
  addPaletteSource(source: PaletteSource): void;
  /** The commands of a menu, ready for `showMenu`. */
  menuItems(menu: string): MenuItem[];
  /** Lists keys that a plug-in handles itself among the shortcuts. */
  describeKeys(group: string, keys: readonly (readonly [keys: string, title: string])[]): void;

  /** Replaces one source's marks in the editor. Those that repeat another source's are shown once. */
  setProblems(source: string, problems: readonly Problem[]): void;
  log(text: string, severity?: 'info' | 'warning' | 'error'): void;
  banner(banner: Banner): Unsubscribe;
  toast(message: string, options?: ToastOptions): void;
  confirm(options: ConfirmOptions): Promise<boolean>;
  /** Resolves to undefined when cancelled. */
  prompt(options: PromptOptions): Promise<string | undefined>;
}
