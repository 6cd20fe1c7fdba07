/** A whole session with no page, on the real engine. Commands and events are a frame late, as between threads. */

import { HeadlessSession } from '../../src/bridge/headless-session.ts';
import { loadDatabases } from '../../src/database/load.ts';
import { Instance } from '../../src/engine/csound/instance.ts';
import { decodeSound } from '../../src/engine/files/sound.ts';
import { usesDatabases } from '../../src/engine/opcodes/database/mention.ts';
import { Performance } from '../../src/engine/performance.ts';
import { loadCsound } from '../../src/engine/wasm/load.ts';
import { Emitter } from '../../src/format/emitter.ts';
import { readBundle } from '../../src/format/files/bundle.ts';
import { findFile, mediaFolders, MemoryFiles } from '../../src/format/files/files.ts';
import { decodeSnapshot, encodeSnapshot } from '../../src/format/files/snapshot.ts';
import { decodeText, encodeText } from '../../src/format/files/text.ts';
import { planBundle } from '../../src/project/export/bundle.ts';
import { ControlHistory } from '../../src/state/control-history.ts';

const FRAME = 800;
const task = () => new Promise((resolve) => setImmediate(resolve));

class Runner {
  performance: Performance | undefined;
  runs = 0;
  busy = false;
  readonly #events = new Emitter();
  #inward = [];
  #outward = [];

  subscribe(listener) {
    return this.#events.subscribe(listener);
  }

  send(command) {
    this.#inward.push(command);
  }

  async run(spec, open, onStart) {
    const { instrument, files } = spec;
    const hear = (event) => this.#outward.push(event);
    this.busy = true;
    const module = await loadCsound();
    // As in a page, the next run opens the databases as the last one leaves them.
    const hasDatabases = usesDatabases(instrument.text, instrument.path, files);
    if (hasDatabases) await this.stop();
    const databases = hasDatabases
      ? await loadDatabases((path, bytes) => hear({ type: 'file', path, bytes }))
      : undefined;
    const next = new Performance(new Instance(module), { ...spec, ...open() }, { sampleRate: 48000, databases });
    const result = next.start();
    this.busy = false;
    if (!result.ok) return result;
    this.#end();
    this.performance = next;
    this.runs++;
    next.subscribe(hear);
    onStart();
    return result;
  }

  async stop() {
    this.#end();
  }

  /** One frame of sound. What was sent during the last one crosses with what Csound said in it. */
  frame(sound: number[]) {
    const { performance } = this;
    for (const command of this.#inward.splice(0)) performance?.send(command);
    const late = this.#outward.splice(0);
    const block = [new Float32Array(performance?.ksmps ?? 0)];
    for (let done = 0; done < FRAME && performance?.step(); done += performance.ksmps) {
      performance.readOutput(block, 0, 0, performance.ksmps);
      sound.push(...block[0]);
    }
    performance?.flush();
    for (const event of late) this.#events.emit(event);
  }

  /** Delivers what is on its way out, with no more sound. */
  drain() {
    for (const event of this.#outward.splice(0)) this.#events.emit(event);
  }

  #end() {
    for (const command of this.#inward.splice(0)) this.performance?.send(command);
    this.performance?.close();
    this.performance = undefined;
    this.drain();
  }
}

export class Headless {
  session: HeadlessSession;
  runner: Runner;
  history: ControlHistory;
  /** What a user's hand works, and the values and tables that an onlooking script has been shown. */
  hand;
  shown: Record<string, unknown>;
  pictures: Record<string, Float32Array | undefined>;
  notices: string[] = [];
  #time = 0;

  constructor(project) {
    this.open(project);
  }

  open(project) {
    this.runner = new Runner();
    this.session = new HeadlessSession(project, this.runner, {
      chooseFile: async () => undefined,
      open: () => undefined,
      readSound: async (name) =>
        decodeSound(
          await loadCsound(),
          project.files.read(findFile(project.files, name, mediaFolders(project.main))),
          name,
        ),
    });
    const { bridge, events, store } = this.session;
    this.history = new ControlHistory(store, () => (this.#time += 1000));
    [this.shown, this.pictures] = [{}, {}];
    events.subscribe((event) => event.type === 'notice' && this.notices.push(event.message));
    const see = (message) =>
      message.command === 'tableUpdate' && (this.pictures[message.id] = message.tables[0]?.samples);
    this.hand = bridge.connect(see, { builtIn: true }).cabbage;
    this.hand.isReadyToLoad();
    bridge.connect((message) => this.#show(message)).cabbage.isReadyToLoad();
  }

  get csound() {
    return this.runner.performance?.run;
  }

  set(channel: string, value: number | string, gesture = 'complete') {
    this.hand.sendControlData({ channel, value, gesture });
  }

  press(channel: string) {
    this.set(channel, 1, 'begin');
    this.set(channel, 0, 'end');
  }

  edit(change: (text: string) => string) {
    const { files, main } = this.session.project;
    files.write(main, encodeText(change(decodeText(files.read(main)))));
  }

  /** Lets frames pass, and returns their sound. */
  async play(frames = 10) {
    const sound = [];
    await loadCsound();
    for (let i = 0; i < frames; i++) {
      do await task();
      while (this.runner.busy || this.session.state === 'starting');
      this.runner.frame(sound);
    }
    this.runner.drain();
    await task();
    return sound;
  }

  async reload() {
    const { main, files } = this.session.project;
    await this.session.stop();
    const stored = JSON.stringify(encodeSnapshot(this.session.store.capture('session')));
    await this.session.dispose();
    const copy = new MemoryFiles(files.paths().map((path) => [path, files.read(path)]));
    this.open({ main, files: copy, state: decodeSnapshot(JSON.parse(stored)) });
  }

  async reopen() {
    await this.session.stop();
    const project = { ...this.session.project, state: this.session.store.capture('all') };
    const zip = await (await planBundle({ project, everything: true })).build();
    await this.session.dispose();
    this.open(readBundle(zip));
  }

  #show({ channel, id, value, widgetJson }) {
    if (value !== undefined) this.shown[channel ?? id] = value;
    for (const each of widgetJson ? JSON.parse(widgetJson).channels : []) {
      this.shown[each.id] = each.type === 'string' ? each.stringValue : each.range.value;
    }
  }
}
