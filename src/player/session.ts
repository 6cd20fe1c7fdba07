import { Bridge } from '../bridge/bridge.ts';
import type { EngineEvent } from '../engine/protocol.ts';
import { generateScore, type ProgramRunner } from '../format/csd/score-program.ts';
import { hasErrors, messageOf, type Diagnostic } from '../format/diagnostic.ts';
import { Emitter, type Unsubscribe } from '../format/emitter.ts';
import type { FileChange, Project } from '../format/files/files.ts';
import { extension } from '../format/files/paths.ts';
import { readInstrument } from '../format/instrument.ts';
import { withCustomDefaults } from '../format/interface/custom-code.ts';
import { equal, type JsonObject } from '../format/json/json.ts';
import type { Instrument, WidgetNode } from '../format/model.ts';
import { InstrumentState } from '../state/instrument-state.ts';
import { MidiMap } from '../state/midi-map.ts';
import { Presets } from '../state/presets/presets.ts';
import type { Engines } from './engines.ts';
import { FileChooser } from './file-chooser.ts';
import { askSavePath } from './legacy/saving.ts';
import { Media } from './media.ts';
import { RuntimeModel } from './model/runtime-model.ts';
import { openLink } from './open-link.ts';
import type { PlayState } from './play-state.ts';
import { wireDevices } from './playing/wiring.ts';

export type { PlayState };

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
const MAX_DIAGNOSTICS = 200;

/** One open project: its model, its controls and its runs. It follows the project's files as they change. */
export class Session {
  readonly events = new Emitter<SessionEvent>();
  readonly project: Project;
  readonly store: InstrumentState;
  readonly presets: Presets;
  readonly midiMap: MidiMap;
  readonly model: RuntimeModel;
  readonly bridge: Bridge;
  readonly media: Media;
  readonly chooser: FileChooser;
  readonly engines: Engines;
  /** Runs the program that a score names. A page can do that only through a local server. */
  runProgram: ProgramRunner | undefined;
  readonly #subscriptions: Unsubscribe[];
  /** The `props` of each custom widget's class, by type. */
  readonly #customDefaults = new Map<string, JsonObject>();
  #instrument: Instrument;
  #stale = false;
  #onlyMainChanged = true;
  #diagnostics: readonly Diagnostic[] = [];
  #playing = false;
  /** Identifies the Run that is under way, so that an overtaken one changes nothing. */
  #starting: object | undefined;

  constructor(project: Project, engines: Engines) {
    this.project = project;
    this.engines = engines;
    this.#instrument = readInstrument(project);
    this.store = new InstrumentState(this.#instrument.widgets, project);
    this.presets = new Presets(project, this.store);
    this.midiMap = new MidiMap(project, this.store);
    this.media = new Media(project);
    this.chooser = new FileChooser(project);
    this.bridge = new Bridge(this.store, engines.live, {
      chooseFile: (channel, choice) =>
        choice.mode === 'save' ? askSavePath(project, choice.filters) : this.chooser.choose(channel, choice),
      open: (url, file) => openLink(url, file, this.media),
      warn: (message) => this.notify('error', message),
      readSound: async (name) => {
        const bytes = this.media.bytes(name);
        if (!bytes) throw new Error(`"${name}" is not in the project`);
        return engines.offline.decodeSound(bytes, name);
      },
    });
    this.model = new RuntimeModel(this);
    this.#subscriptions = [
      engines.live.subscribe((event) => this.#fromEngine(event)),
      project.files.changes.subscribe((change) => this.#fileChanged(change)),
      wireDevices(this),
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

  /** Plays the text as it is now, and says whether it started. If not, whatever was playing goes on. */
  async run(): Promise<boolean> {
    const { instrument } = this;
    this.#report(instrument.diagnostics);
    if (hasErrors(instrument.diagnostics)) return false;
    const ticket = {};
    this.#setState(this.#playing, ticket);
    let started = false;
    try {
      // Without a program to wait for, the sound starts within the click that asked for it.
      const made = this.runProgram && (await generateScore(instrument.text, this.runProgram));
      if (made && this.#starting !== ticket) return false;
      if (made) this.#report([...this.#diagnostics, ...made.diagnostics]);
      if (made && hasErrors(made.diagnostics)) {
        this.#setState(this.#playing);
        return false;
      }
      const spec = {
        instrument: { ...instrument, score: made?.score, widgets: this.#withDefaults(instrument.widgets) },
        files: this.project.files,
        values: this.store.startingValues(),
      };
      const { ok, diagnostics } = await this.engines.live.run(spec, () => {
        this.engines.midi.silenceOutput();
        this.store.restart();
        this.bridge.setRunning(true);
        this.#playing = true;
      });
      started = ok;
      if (this.#starting === ticket) this.#report([...this.#diagnostics, ...diagnostics]);
    } catch (error) {
      if (this.#starting === ticket) this.notify('error', `The sound could not start: ${messageOf(error)}`);
    }
    if (this.#starting === ticket) this.#setState(this.#playing);
    return started;
  }

  /** Resolves once the files that the instrument was writing are in the project. */
  async stop(): Promise<void> {
    this.bridge.setRunning(false);
    this.#setState(false);
    await this.engines.live.stop();
    this.engines.midi.silenceOutput();
  }

  /** Ends every note that MIDI started, here and on the MIDI output. */
  panic(): void {
    this.bridge.panic();
    this.engines.midi.silenceOutput(true);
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
    this.media.dispose();
    this.model.dispose();
    this.presets.dispose();
    this.midiMap.dispose();
    await this.stop();
    for (const unsubscribe of this.#subscriptions) unsubscribe();
  }

  #setState(playing: boolean, starting?: object): void {
    const before = this.state;
    this.#playing = playing;
    this.#starting = starting;
    if (this.state !== before) this.events.emit({ type: 'state', state: this.state });
  }

  #report(diagnostics: readonly Diagnostic[]): void {
    const distinct = new Map(diagnostics.map((each) => [`${each.file}:${each.line}:${each.message}`, each]));
    this.#diagnostics = [...distinct.values()].slice(0, MAX_DIAGNOSTICS);
    this.events.emit({ type: 'diagnostics', diagnostics: this.#diagnostics });
  }

  #fromEngine(event: EngineEvent): void {
    if (event.type === 'console') this.events.emit(event);
    else if (event.type === 'diagnostic') this.#report([...this.#diagnostics, event.diagnostic]);
    else if (event.type === 'file') this.#keep(event.path, event.bytes);
    else if (event.type === 'notice') this.notify('info', event.message);
    else if (event.type === 'ended') {
      this.bridge.setRunning(false);
      this.#setState(false, this.#starting);
      this.notify(event.reason === 'score' || event.reason === 'exit' ? 'info' : 'error', event.message);
    }
  }

  #keep(path: string, bytes: Uint8Array | undefined): void {
    const { files, main } = this.project;
    try {
      if (path === main) throw new Error('it is the instrument itself');
      if (bytes) files.write(path, bytes, { origin: this.engines.live });
      else files.remove(path, { origin: this.engines.live });
    } catch (error) {
      this.notify('error', `The instrument's change to "${path}" was not kept: ${messageOf(error)}`);
    }
  }

  #fileChanged({ path, bytes, origin }: FileChange): void {
    const isMain = path === this.project.main;
    this.media.forget(path);
    this.bridge.fileChanged(path);
    if (!isMain && origin !== this.engines.live && this.state !== 'stopped') {
      this.engines.live.send({ type: 'file', path, bytes });
    }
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
    return widgets.map((node) => withCustomDefaults(node, this.#customDefaults.get(node.props.type)));
  }
}

function sameWidgets(a: readonly WidgetNode[], b: readonly WidgetNode[]): boolean {
  const links = (nodes: readonly WidgetNode[]): string => JSON.stringify(nodes.flatMap((node) => node.links ?? []));
  if (links(a) !== links(b)) return false;
  return a.length === b.length && a.every((node, i) => node.parent === b[i]?.parent && equal(node.props, b[i]?.props));
}
