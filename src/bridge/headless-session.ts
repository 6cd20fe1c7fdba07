import type { EngineEvent, EngineLink, RunSpec, RunState, StartResult } from '../engine/protocol.ts';
import { generateScore, type ProgramRunner } from '../format/csd/score-program.ts';
import { hasErrors, messageOf, type Diagnostic } from '../format/diagnostic.ts';
import { Emitter, type Unsubscribe } from '../format/emitter.ts';
import { MemoryFiles, stateOf, type FileChange, type Project } from '../format/files/files.ts';
import { extension, IS_HIDDEN, isHidden } from '../format/files/paths.ts';
import { readInstrument } from '../format/instrument.ts';
import { withCustomDefaults } from '../format/interface/custom-code.ts';
import { equal, type JsonObject } from '../format/json/json.ts';
import type { Instrument, WidgetNode } from '../format/model.ts';
import type { Origin, StateEvent } from '../state/changes.ts';
import { InstrumentState } from '../state/instrument-state.ts';
import { MidiMap } from '../state/midi-map.ts';
import { Presets } from '../state/presets/presets.ts';
import { MOVED, renameInFiles } from '../state/renames.ts';
import { Bridge, type HostServices } from './bridge.ts';
import { EngineSync } from './engine-sync.ts';
import { SoundFiles } from './sound-files.ts';
import { Transport } from './transport.ts';

export type PlayState = 'stopped' | 'starting' | 'playing';

/** Something that plays one run after another. */
export interface Runner extends EngineLink {
  /**
   * Starts a run in place of the one that is playing, which goes on if this one does not start. `open` is asked for the
   * state as the run is sent, and `onStart` is called just before its first event.
   */
  run(spec: Omit<RunSpec, keyof RunState>, open: () => RunState, onStart: () => void): Promise<StartResult>;
  stop(): Promise<void>;
  /** The host's clock, in seconds, while a run is playing. */
  readonly now?: number | undefined;
}

/** What a run was compiled from. */
export type RunningText = Pick<RunSpec, 'instrument' | 'files'>;

export type SessionEvent =
  | { type: 'state'; state: PlayState }
  /** The text was read again. */
  | { type: 'instrument'; instrument: Instrument }
  | Extract<EngineEvent, { type: 'console' }>
  /** All that the latest Run has reported so far; each Run starts the list afresh. */
  | { type: 'diagnostics'; diagnostics: readonly Diagnostic[] }
  /** A sentence for the user: why the sound ended, or why a file or link was refused. */
  | { type: 'notice'; severity: 'info' | 'error'; message: string };

/** The files, other than the `.csd`, whose coming or going can change the interface. */
const INTERFACE_FILES = ['.json', '.js', '.mjs', '.html'];
/** The preset that an instrument opens with, when it has one of this name. */
export const DEFAULT_PRESET = 'User default';
const MAX_DIAGNOSTICS = 200;
const NOTE_OFF = 0x80;

/** One open project, with no page: its text, its state and its runs. It follows the project's files as they change. */
export class HeadlessSession {
  readonly events = new Emitter<SessionEvent>();
  readonly project: Project;
  readonly store: InstrumentState;
  readonly presets: Presets;
  readonly midiMap: MidiMap;
  readonly bridge: Bridge;
  readonly transport = new Transport(
    (command) => this.#sync.send(command),
    () => this.#runner.now,
  );
  /** Runs the program that a score names. A page can do that only through a local server. */
  runProgram: ProgramRunner | undefined;
  /** How it starts when an action needs the orchestra. A host with a Run of its own puts that here. */
  start: () => unknown = () => this.run();
  /** Whether a Run has been asked for since the last Stop. That run may have failed, or ended by itself. */
  isWanted = false;
  readonly #runner: Runner;
  readonly #sync: EngineSync;
  readonly #subscriptions: Unsubscribe[];
  /** The `props` of each custom widget's class, by type. */
  readonly #customDefaults = new Map<string, JsonObject>();
  /** The keys that the clip is holding down, by channel and key. */
  readonly #clipKeys = new Set<number>();
  #instrument: Instrument;
  #stale = false;
  #onlyMainChanged = true;
  #diagnostics: readonly Diagnostic[] = [];
  #playing = false;
  #running: RunningText | undefined;
  #toldToRun = false;
  /** Identifies the Run that is under way, so that an overtaken one changes nothing. */
  #starting: object | undefined;

  constructor(project: Project, runner: Runner, services: Omit<HostServices, 'warn'>) {
    this.project = project;
    this.#runner = runner;
    this.#instrument = readInstrument(project);
    this.store = new InstrumentState(this.#instrument.widgets, project);
    this.presets = new Presets(project, this.store);
    this.midiMap = new MidiMap(project, this.store);
    this.#open();
    this.#sync = new EngineSync(this.store, runner, (origin) => this.#wake(origin));
    this.bridge = new Bridge(this.store, this.#sync, runner, {
      ...services,
      warn: (message) => this.notify('error', message),
      soundFiles: new SoundFiles(project, (severity, message) => this.notify(severity, message)),
    });
    this.#subscriptions = [
      runner.subscribe((event) => this.#fromEngine(event)),
      project.files.changes.subscribe((change) => this.#fileChanged(change)),
      this.store.events.subscribe((event) => this.#fromStore(event)),
      this.transport.join(this.store),
    ];
  }

  /** The model of the text as it is now. While its JSON is invalid, the store keeps the last good widgets. */
  get instrument(): Instrument {
    if (this.#stale) this.#reread();
    return this.#instrument;
  }

  get state(): PlayState {
    if (this.#starting) return 'starting';
    return this.#playing ? 'playing' : 'stopped';
  }

  get diagnostics(): readonly Diagnostic[] {
    return this.#diagnostics;
  }

  /** A new object for each run, while it plays. */
  get running(): RunningText | undefined {
    return this.#playing ? this.#running : undefined;
  }

  /** Drops what has been reported of code that has since been replaced. */
  forgetDiagnostics(test: (diagnostic: Diagnostic) => boolean): void {
    if (this.#diagnostics.some(test)) this.#report(this.#diagnostics.filter((each) => !test(each)));
  }

  /** Plays the text as it is now, and says whether it started. If not, whatever was playing goes on. */
  async run(): Promise<boolean> {
    const { instrument } = this;
    this.isWanted = true;
    this.#report(instrument.diagnostics);
    const ticket = {};
    let started = false;
    if (!hasErrors(instrument.diagnostics)) {
      this.#setState(this.#playing, ticket);
      try {
        started = await this.#launch(instrument, ticket);
      } catch (error) {
        if (this.#starting === ticket) this.notify('error', `The sound could not start: ${messageOf(error)}`);
      }
      if (this.#starting !== ticket) return started;
      this.#setState(this.#playing);
    }
    if (!started && !this.#starting && this.#sync.failed()) {
      this.notify('error', 'The instrument did not start, so it could not act on that.');
    }
    return started;
  }

  /** Resolves once the files that the instrument was writing are in the project. */
  async stop(): Promise<void> {
    this.isWanted = false;
    this.#sync.stopped();
    this.bridge.stopped();
    this.#setState(false);
    await this.#runner.stop();
    this.runEnded();
  }

  /** Ends every note that MIDI started. */
  panic(): void {
    this.bridge.panic();
  }

  notify(severity: 'info' | 'error', message: string): void {
    this.events.emit({ type: 'notice', severity, message });
  }

  /** Takes the defaults of a custom widget's class, which its script reports once it has loaded. */
  takeDefaults(type: string, props: JsonObject): void {
    if (equal(this.#customDefaults.get(type), props)) return;
    this.#customDefaults.set(type, props);
    this.#declare(this.store.declared);
  }

  async dispose(): Promise<void> {
    this.bridge.dispose();
    this.presets.dispose();
    this.midiMap.dispose();
    await this.stop();
    this.#sync.dispose();
    for (const unsubscribe of this.#subscriptions) unsubscribe();
  }

  /** A run is over, whether or not another has taken its place. */
  protected runEnded(): void {}

  /** What a run of the instrument is compiled from. `score` is what its score's program wrote. */
  protected textOf(instrument: Instrument, score?: string): RunningText {
    const widgets = this.#withDefaults(instrument.widgets);
    return { instrument: { ...instrument, score, widgets }, files: this.project.files };
  }

  /** Whether an action of a script may start the instrument now. */
  protected scriptMayStart(): boolean {
    return false;
  }

  /** Puts the controls where the project brings them, or else where its default preset has them. */
  #open(): void {
    const state = stateOf(this.project);
    try {
      if (!state?.scope && this.presets.find(DEFAULT_PRESET)) this.presets.load(DEFAULT_PRESET);
    } catch (error) {
      queueMicrotask(() => this.notify('error', messageOf(error)));
    }
    if (state) this.store.restore(state);
  }

  async #launch(instrument: Instrument, ticket: object): Promise<boolean> {
    // Without a program to wait for, the sound starts within the click that asked for it.
    const made = this.runProgram && (await generateScore(instrument.text, this.runProgram));
    if (made && this.#starting !== ticket) return false;
    if (made) this.#report([...this.#diagnostics, ...made.diagnostics]);
    if (made && hasErrors(made.diagnostics)) return false;
    const { declared } = this.store;
    const spec = this.textOf(instrument, made?.score);
    const running = { ...spec, files: new MemoryFiles(this.project.files.toMap()) };
    const { ok, diagnostics } = await this.#runner.run(
      spec,
      () => ({ ...this.#sync.open(), ...this.transport.forRun() }),
      () => {
        this.runEnded();
        // Keys that are held go on. The new run tells for itself which of the clip's it plays.
        for (const note of this.#clipKeys) this.bridge.showMidi(NOTE_OFF | (note >> 7), note & 127, 0);
        this.#clipKeys.clear();
        this.#running = running;
        this.#sync.started();
        if (declared !== this.store.declared) this.#sync.send({ type: 'widgets', widgets: this.store.widgets.nodes });
        this.bridge.started();
        this.#playing = true;
      },
    );
    if (this.#starting === ticket) this.#report([...this.#diagnostics, ...diagnostics]);
    return ok;
  }

  #wake(origin: Origin): boolean {
    if (this.#starting) return true;
    if (this.bridge.isScript(origin) && !this.scriptMayStart()) {
      if (!this.#toldToRun) this.notify('info', 'The instrument’s script has something for the orchestra. Press Run.');
      this.#toldToRun = true;
      return false;
    }
    // The action is noted first, so that even a run which fails at once finds it waiting.
    queueMicrotask(() => this.#starting ?? this.start());
    return true;
  }

  #fromStore(event: StateEvent): void {
    if (event.type === 'rename') renameInFiles(this.project.files, [...this.presets.paths, this.midiMap.path], event);
    if (event.type !== 'restored') return;
    if (event.problem) this.notify('info', event.problem);
    if (event.needsRun && this.state !== 'stopped') queueMicrotask(() => this.state !== 'stopped' && this.start());
  }

  #setState(playing: boolean, starting?: object): void {
    const before = this.state;
    this.#playing = playing;
    this.#starting = starting;
    if (!playing) this.transport.rest();
    if (!playing) this.#clipKeys.clear();
    if (this.state !== before) this.events.emit({ type: 'state', state: this.state });
  }

  #report(diagnostics: readonly Diagnostic[]): void {
    const distinct = new Map(diagnostics.map((each) => [`${each.file}:${each.line}:${each.message}`, each]));
    this.#diagnostics = [...distinct.values()].slice(0, MAX_DIAGNOSTICS);
    this.events.emit({ type: 'diagnostics', diagnostics: this.#diagnostics });
  }

  #fromEngine(event: EngineEvent): void {
    if (this.#playing) this.transport.hear(event);
    if (event.type === 'console') this.events.emit(event);
    else if (event.type === 'diagnostic') this.#report([...this.#diagnostics, event.diagnostic]);
    else if (event.type === 'file') this.#keep(event.path, event.bytes);
    else if (event.type === 'played' && this.#playing) this.#showClipKey(event);
    else if (event.type === 'notice') this.notify('info', event.message);
    else if (event.type === 'ended') {
      this.#sync.ended();
      this.bridge.stopped();
      this.#setState(false, this.#starting);
      this.notify(event.reason === 'score' || event.reason === 'exit' ? 'info' : 'error', event.message);
    }
  }

  #showClipKey({ status, key, velocity }: Extract<EngineEvent, { type: 'played' }>): void {
    this.#clipKeys[velocity > 0 ? 'add' : 'delete'](((status & 15) << 7) | key);
    this.bridge.showMidi(status, key, velocity);
  }

  #keep(path: string, bytes: Uint8Array | undefined): void {
    const { files, main } = this.project;
    try {
      if (path === main) throw new Error('it is the instrument itself');
      if (isHidden(path, main)) throw new Error(`it ${IS_HIDDEN}`);
      if (bytes) files.write(path, bytes, { origin: this.#runner });
      else files.remove(path, { origin: this.#runner });
    } catch (error) {
      this.notify('error', `The instrument's change to "${path}" was not kept: ${messageOf(error)}`);
    }
  }

  #fileChanged({ path, bytes, origin }: FileChange): void {
    const isMain = path === this.project.main;
    this.bridge.fileChanged(path);
    if (!isMain && origin !== this.#runner && origin !== MOVED && this.state !== 'stopped')
      this.#runner.send({ type: 'file', path, bytes });
    if (!isMain) this.store.rescan();
    this.#onlyMainChanged &&= isMain;
    if (this.#stale || !(isMain || INTERFACE_FILES.includes(extension(path)))) return;
    this.#stale = true;
    queueMicrotask(() => this.#stale && this.#reread());
  }

  #reread(): void {
    this.#stale = false;
    const previous = this.#onlyMainChanged ? this.#instrument : undefined;
    const instrument = (this.#instrument = readInstrument(this.project, previous));
    this.#onlyMainChanged = true;
    if (!hasErrors(instrument.diagnostics)) this.#declare(instrument.widgets);
    this.events.emit({ type: 'instrument', instrument });
  }

  #declare(written: readonly WidgetNode[]): void {
    const widgets = this.#withDefaults(written);
    if (!sameWidgets(widgets, this.store.declared)) this.store.declare(widgets);
  }

  #withDefaults(widgets: readonly WidgetNode[]): WidgetNode[] {
    return widgets.map((node) =>
      withCustomDefaults(node, this.#customDefaults.get(node.props.type), widgets[0]?.styling),
    );
  }
}

function sameWidgets(a: readonly WidgetNode[], b: readonly WidgetNode[]): boolean {
  const shared = (nodes: readonly WidgetNode[]): string =>
    JSON.stringify([nodes.flatMap((node) => node.links ?? []), nodes[0]?.styling]);
  if (shared(a) !== shared(b)) return false;
  return a.length === b.length && a.every((node, i) => node.parent === b[i]?.parent && equal(node.props, b[i]?.props));
}
