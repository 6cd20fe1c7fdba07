import type { Databases } from '../database/connection.ts';
import { Emitter, type Unsubscribe } from '../format/emitter.ts';
import { visibleFiles } from '../format/files/files.ts';
import { compileSource, runGlobalCode, setOptions, type Compilation } from './compilation.ts';
import { Report, type Ending } from './console/report.ts';
import { Secrets } from './console/secrets.ts';
import { Channels } from './csound/channels.ts';
import type { Csound } from './csound/csound.ts';
import { DrawableTables } from './csound/drawable-tables.ts';
import type { LoopGuard } from './csound/guards.ts';
import type { Instance } from './csound/instance.ts';
import { MidiPorts } from './csound/midi.ts';
import { allAtOnce, type Steps } from './csound/steps.ts';
import { TableSounds } from './csound/table-sounds.ts';
import { SLICE_LENGTH, TableTraffic } from './csound/table-traffic.ts';
import { Tables } from './csound/tables.ts';
import { Evaluations } from './evaluation/evaluations.ts';
import { ProjectDisk } from './files/project-disk.ts';
import { RunFiles } from './files/run-files.ts';
import * as limits from './limits.ts';
import { FAMILIES, type Family, type FamilyHooks, type Run } from './opcode-api/family.ts';
import type { EngineCommand, EngineEvent, EngineLink, RunSpec, StartResult } from './protocol.ts';
import { RunCommands } from './run-commands.ts';
import { SilenceWatch } from './silence/watch.ts';
import { preferredSampleRate } from './source/options.ts';
import { Places } from './source/places.ts';
import { prepareSource, scoreLength, type Source } from './source/source.ts';
import { Timekeeper } from './transport/timekeeper.ts';

export interface PerformanceOptions {
  /** By default the orchestra's own `sr`, or 48000 when it has none. */
  sampleRate?: number;
  /** Someone is listening, so loops and floods get less patience. */
  live?: boolean;
  /** Gathers the facts of {@link Performance.silence} though no one is listening. */
  explain?: boolean;
  loopLimitMs?: number;
  /** Called now and then from inside a call that is taking long, to show that it has not stalled. */
  onBusy?: () => void;
  /** Takes MIDI output at once, in place of the `midi` events. */
  onMidi?: (status: number, data1: number, data2: number, time: number) => void;
  databases?: Databases;
  families?: readonly Family[];
}

/** How often a host should flush, in seconds of sound. */
export const FLUSH_INTERVAL = 1 / 60;
const CHANNEL_LIST_INTERVAL = 0.05;
/** How long a file that is still open must rest before it is saved. */
const REST_INTERVAL = 0.5;
/** Events between two flushes, past which MIDI output is dropped. */
const MAX_EVENTS = 4096;

/** One run of an instrument: commands go in, and sound and events come out. Nothing in it waits or needs a DOM. */
export class Performance implements EngineLink {
  /** What the opcode families see. */
  readonly run: Run;
  readonly transport: Timekeeper;
  readonly silence: SilenceWatch;
  readonly evaluations: Evaluations;
  readonly sampleRate: number;
  /** These are known once it has started. `spin` and `spout` are where its input and output lie among the heap's doubles. */
  ksmps = 0;
  inputs = 0;
  outputs = 0;
  spin = 0;
  spout = 0;
  fullScale = 1;
  /** The k-cycles performed. */
  cycles = 0;
  /** What the host's clock read when {@link time} was 0. A host that pauses, or changes speed, keeps moving it. */
  epoch = 0;
  /** Why it stopped by itself, once it has. */
  ending: Ending | undefined;

  readonly #csound: Csound;
  readonly #guard: LoopGuard;
  readonly #source: Source;
  readonly #disk: ProjectDisk;
  readonly #report: Report;
  readonly #midi: MidiPorts;
  readonly #traffic: TableTraffic;
  readonly #families: readonly Family[];
  readonly #drawable: DrawableTables;
  readonly #listeners = new Emitter<EngineEvent>();
  #commands: RunCommands | undefined;
  #events: EngineEvent[] = [];
  #hooks: FamilyHooks[] = [];
  #beforeCycle: FamilyHooks[] = [];
  #afterCycle: FamilyHooks[] = [];
  #state: 'new' | 'compiled' | 'playing' | 'over' | 'closed' = 'new';
  /** Something was thrown through Csound, so its structures may be half made. */
  #broken = false;
  #flushedAt = 0;
  #restedAt = 0;
  /** The time of the next channel list, in seconds of sound. */
  #listAt = Infinity;

  constructor({ csound, opcodes, guard }: Instance, spec: RunSpec, options: PerformanceOptions = {}) {
    const { instrument } = spec;
    const emit = (event: EngineEvent): void => void this.#events.push(event);
    const visible = visibleFiles({ main: instrument.path, files: spec.files });
    const files = new RunFiles(visible, (path, bytes) => emit({ type: 'file', path, bytes }));
    const source = (this.#source = prepareSource(instrument, files, csound.build));
    const disk = (this.#disk = new ProjectDisk(files, instrument.path));
    csound.mount(disk);
    const places = new Places(instrument.text, source, disk.included);
    const consoleLimit = options.live ? limits.LIVE_CONSOLE_LIMIT : limits.OFFLINE_CONSOLE_LIMIT;
    const secrets = new Secrets(() => [instrument.text, ...disk.included.values()]);
    const report = (this.#report = new Report(csound, places, disk, consoleLimit, secrets));
    this.#csound = csound;
    this.#guard = guard;
    this.#families = options.families ?? FAMILIES;
    this.sampleRate = options.sampleRate ?? preferredSampleRate(source);
    guard.limitMs = options.loopLimitMs ?? (options.live ? limits.LIVE_LOOP_LIMIT_MS : limits.OFFLINE_LOOP_LIMIT_MS);
    guard.onBusy = options.onBusy;
    csound.onMessage = (text, kind) => {
      report.console.write(text, kind);
      csound.hostSteps += limits.STEPS.message;
    };
    this.#midi = new MidiPorts(csound, (status, data1, data2) => {
      const time = this.epoch + this.time;
      if (options.onMidi) options.onMidi(status, data1, data2, time);
      else if (this.#events.length < MAX_EVENTS) emit({ type: 'midi', status, data1, data2, time });
    });
    const tables = new Tables(csound);
    this.run = {
      spec,
      csound,
      timing: this,
      opcodes,
      files,
      emit,
      channels: new Channels(csound),
      tables,
      sounds: new TableSounds(csound, tables, disk),
      secrets,
      databases: options.databases,
      print: (text) => report.console.print(text),
      report: (severity, message, call) => report.add(severity, message, call && places.of(call.place)),
    };
    this.transport = new Timekeeper(this.run, this.#midi, (channel, value) => {
      for (let i = 0; i < this.#hooks.length; i++) this.#hooks[i]!.automated?.(channel, value);
    });
    this.silence = new SilenceWatch(this.run, this, this.#midi, places, options);
    this.evaluations = new Evaluations(this.#compilation, this.transport.clock, () => this.#hooks, options.live);
    this.#drawable = new DrawableTables(csound, tables);
    this.#traffic = new TableTraffic(tables, this.#drawable, this.run.sounds);
  }

  get playing(): boolean {
    return this.#state === 'playing';
  }

  /** The seconds of sound performed. */
  get time(): number {
    return (this.cycles * this.ksmps) / this.sampleRate;
  }

  /** The seconds that the score lasts. Ask once it has compiled. */
  get scoreLength(): number {
    return scoreLength(this.#csound.sortedScore);
  }

  /** Whether it has a file of the project open for writing. */
  get isWriting(): boolean {
    return this.#disk.isWriting;
  }

  /** Listeners are called only from {@link flush} and {@link close}. */
  subscribe(listener: (event: EngineEvent) => void): Unsubscribe {
    return this.#listeners.subscribe(listener);
  }

  /** The one door for commands. Those sent before the start, or after the end, are ignored. */
  send(command: EngineCommand): void {
    if (this.playing) this.#commands!.push(command);
  }

  /** Compiles the orchestra and reads the score, without running any of it. */
  compile(): StartResult {
    allAtOnce(this.compiling());
    return { ok: this.#state === 'compiled', diagnostics: this.#report.take() ?? [] };
  }

  /** Compiles if need be, and runs global code. The diagnostics returned here do not come again as events. */
  start(): StartResult {
    return allAtOnce(this.starting());
  }

  /** The work of {@link compile}, in steps. */
  *compiling(): Steps {
    if (this.#state === 'new') yield* this.#attempt(this.#compile());
  }

  /** {@link start}, in steps. */
  *starting(): Steps<StartResult> {
    const compiled = this.compile();
    if (!compiled.ok) return compiled;
    yield* this.#attempt(this.#start());
    const ok = this.playing || this.ending?.reason === 'exit';
    if (!ok) this.ending = undefined;
    return { ok, diagnostics: [...compiled.diagnostics, ...(this.#report.take() ?? [])] };
  }

  /** Performs one k-cycle, and says whether it made sound. Once it has not, {@link ending} says why. */
  step(): boolean {
    if (this.#state !== 'playing') return false;
    this.#guard.reset();
    try {
      const before = this.#beforeCycle;
      for (let i = 0; i < before.length; i++) before[i]!.beforeCycle!();
      if (this.#csound.api.csoundPerformKsmps(this.#csound.pointer) !== 0) {
        this.#state = 'over';
        this.ending = { reason: 'score', message: 'The score has ended' };
        return false;
      }
      if (++this.cycles === 1) this.#drawable.started();
      const after = this.#afterCycle;
      for (let i = 0; i < after.length; i++) after[i]!.afterCycle!();
      this.#commands!.advance();
      return true;
    } catch (error) {
      this.#halt(error);
      return false;
    }
  }

  /**
   * Gives the next k-cycle `count` frames of input, from `from` in the sources to `at` in the cycle. A mono source feeds
   * every input; otherwise inputs without a source are silent.
   */
  writeInput(sources: readonly Float32Array[], from: number, at: number, count: number): void {
    const { f64 } = this.#csound.heap;
    const { inputs } = this;
    const scale = this.fullScale;
    for (let channel = 0; channel < inputs; channel++) {
      const source = sources.length === 1 ? sources[0] : channel < sources.length ? sources[channel] : undefined;
      const given = source === undefined ? 0 : Math.min(count, source.length - from);
      let to = this.spin + at * inputs + channel;
      for (let i = 0; i < count; i++, to += inputs) f64[to] = i < given ? source![from + i]! * scale : 0;
    }
  }

  /** Copies `count` frames of the last k-cycle from `at`, scaled to ±1, to `to` in as many targets as it has channels. */
  readOutput(targets: readonly Float32Array[], to: number, at: number, count: number): void {
    const { f64 } = this.#csound.heap;
    const { outputs } = this;
    const scale = 1 / this.fullScale;
    for (let channel = 0; channel < outputs && channel < targets.length; channel++) {
      const target = targets[channel]!;
      let from = this.spout + at * outputs + channel;
      for (let i = 0; i < count; i++, from += outputs) target[to + i] = f64[from]! * scale;
    }
  }

  /** Hands the listeners what has happened since the last flush. */
  flush(): void {
    if (this.#state === 'closed') return;
    this.#guard.reset();
    try {
      this.run.databases?.tick();
      if (this.playing) this.#gather(false);
      if (this.time - this.#restedAt >= REST_INTERVAL) {
        this.#restedAt = this.time;
        this.#disk.saveResting();
      }
    } catch (error) {
      this.#halt(error);
    }
    this.#deliver(false);
  }

  /** Ends the notes, saves what they were writing, and delivers the last events, with `ended` if it stopped by itself. */
  close(): void {
    if (this.#state === 'closed') return;
    const { api, pointer, wasi } = this.#csound;
    const { ending } = this;
    const began = this.ksmps > 0 || ending !== undefined;
    this.#state = 'closed';
    const steps = [
      () => began && this.#gather(true),
      // This finishes the headers of sound files, so it is worth trying even after a crash.
      () => began && api.csound_cleanup(pointer),
      () => api.fflush(0),
      () => wasi.closeAll(),
      ...this.#hooks.flatMap((hooks) => [() => began && hooks.flush?.(), () => hooks.close?.()]),
      () => this.run.databases?.close(),
    ];
    for (const step of steps) {
      this.#guard.reset();
      try {
        step();
      } catch (error) {
        this.#csound.resetStack();
        if (!this.#broken) this.#report.explain(error);
      }
    }
    this.#deliver(true);
    if (ending) this.#listeners.emit({ type: 'ended', ...ending });
  }

  *#attempt(work: Steps): Steps {
    this.#guard.reset();
    try {
      yield* work;
    } catch (error) {
      this.#halt(error);
    }
    this.#report.reader.compiling = false;
    this.#disk.prepareInclude = undefined;
  }

  #halt(error: unknown): void {
    const ending = this.#report.explain(error);
    if (this.#state !== 'new') this.ending = ending;
    this.#state = 'over';
    this.#broken = true;
    this.#csound.resetStack();
  }

  get #compilation(): Compilation {
    return { run: this.run, source: this.#source, disk: this.#disk, report: this.#report };
  }

  *#compile(): Steps {
    if (!setOptions(this.#compilation)) return void (this.#state = 'over');
    this.#hooks = [
      this.transport,
      ...this.#families.flatMap((family) => family(this.run) ?? []),
      this.silence,
      this.evaluations,
    ];
    this.#beforeCycle = this.#hooks.filter((hooks) => hooks.beforeCycle);
    this.#afterCycle = this.#hooks.filter((hooks) => hooks.afterCycle);
    yield;
    this.run.opcodes.install();
    this.#state = (yield* compileSource(this.#compilation)) ? 'compiled' : 'over';
  }

  *#start(): Steps {
    const { api, pointer } = this.#csound;
    for (const [name, value] of this.run.spec.values) this.run.channels.set(name, value);
    this.#drawable.expect(this.run.spec.tables);
    for (const hooks of this.#hooks) hooks.start?.();
    if (!(yield* runGlobalCode(this.#compilation))) return void (this.#state = 'over');
    this.ksmps = api.csoundGetKsmps(pointer);
    this.outputs = api.csoundGetChannels(pointer, 0);
    this.inputs = api.csoundGetChannels(pointer, 1);
    this.spin = api.csoundGetSpin(pointer) >> 3;
    this.spout = api.csoundGetSpout(pointer) >> 3;
    this.fullScale = api.csoundGet0dBFS(pointer);
    this.#state = 'playing';
    this.#commands = new RunCommands(this.run, this, (command) => this.#apply(command));
  }

  #apply(command: EngineCommand): void {
    this.#guard.reset();
    try {
      if (command.type === 'channels') for (const [name, value] of command.values) this.run.channels.set(name, value);
      else if (command.type === 'midi') this.#midi.send(command.status, command.data1, command.data2);
      else if (command.type === 'panic') this.#midi.panic();
      else if (command.type === 'file') this.run.files.accept(command.path, command.bytes);
      else if (command.type === 'readTable') this.#traffic.request(command.table, this.cycles);
      else if (command.type === 'writeTable') this.#traffic.write(command.table, command.offset, command.samples);
      else if (command.type === 'watchChannels') this.#listAt = command.on ? 0 : Infinity;
      for (const hooks of this.#hooks) hooks.command?.(command);
    } catch (error) {
      this.#halt(error);
    }
  }

  readonly #sendSlice: Parameters<TableTraffic['send']>[2] = (slice) => this.run.emit({ type: 'tableSlice', slice });

  #gather(last: boolean): void {
    const hooks = this.#hooks;
    this.#commands?.report();
    for (let i = 0; i < hooks.length && !last; i++) hooks[i]!.flush?.();
    // Once the sound has ended by itself there is no dropout to fear, and no later flush.
    if (!last) this.#traffic.send(this.cycles, SLICE_LENGTH, this.#sendSlice);
    else if (this.ending) this.#traffic.send(Infinity, Infinity, this.#sendSlice);
    if (this.time < this.#listAt && !(last && this.#listAt < Infinity)) return;
    const values = this.run.channels.list();
    // A long list is sent less often, so that its share of the thread stays small.
    this.#listAt = this.time + CHANNEL_LIST_INTERVAL * Math.max(1, values.length / 200);
    this.run.emit({ type: 'channelList', values });
  }

  #deliver(last: boolean): void {
    const printed = this.#report.console.take(this.time - this.#flushedAt, last);
    const diagnostics = this.#report.take();
    this.#flushedAt = this.time;
    if (printed) this.#listeners.emit({ type: 'console', ...printed });
    if (diagnostics) for (const diagnostic of diagnostics) this.#listeners.emit({ type: 'diagnostic', diagnostic });
    if (this.#events.length === 0) return;
    const events = this.#events;
    this.#events = [];
    for (const event of events) this.#listeners.emit(event);
  }
}
