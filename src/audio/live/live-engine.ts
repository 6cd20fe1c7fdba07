import type { Runner } from '../../bridge/headless-session.ts';
import type { GatewayAddress } from '../../database/gateway/http-gateway.ts';
import type { Visit, Visitor } from '../../database/scripts/visit.ts';
import { STALLED } from '../../engine/limits.ts';
import { usesDatabases } from '../../engine/opcodes/database/mention.ts';
import type { EndReason, EngineCommand, EngineEvent, RunState, StartResult } from '../../engine/protocol.ts';
import { Emitter, type Unsubscribe } from '../../format/emitter.ts';
import type { FileTree } from '../../format/files/files.ts';
import type { DatabaseLease } from '../databases/database-host.ts';
import type { OfflineEngine } from '../offline/offline-engine.ts';
import { OscLink } from '../osc/link.ts';
import type { RunText } from '../threads/run-text.ts';
import { ENGINE_URLS } from '../threads/thread-link.ts';
import { Watchdog } from '../threads/watchdog.ts';
import { AudioGraph, type GraphOptions, type WorkletLink } from './audio-graph.ts';
import { AutoSuspend } from './auto-suspend.ts';
import {
  loneWrite,
  NEEDS_TRIAL,
  type LiveFormat,
  type LiveNotice,
  type LiveRequest,
  type LiveResult,
  type LiveStatus,
  type Progress,
} from './live-api.ts';
import { RunAhead } from './run-ahead.ts';
import { RunDatabases } from './run-databases.ts';

export type { LiveFormat, LiveStatus };

const IDLE: LiveStatus = { load: 0, dropouts: 0, limiting: false };
const OVERTAKEN: StartResult = { ok: false, diagnostics: [] };
/** The browser counts the silence in which a run starts as gaps, and reports them about a second late. */
const SETTLING_STATUSES = 4;
const WARM_AFTER_MS = 100;
/** Above this share of the thread, two runs would not fit for long. */
const HEAVY_LOAD = 0.4;

/** Plays instruments in an AudioWorklet. Nothing is loaded, and no audio context made, before it is needed. */
export class LiveEngine implements Runner {
  /** Twice a second while playing, and once when it stops. */
  readonly statusChanges = new Emitter<LiveStatus>();
  status = IDLE;
  /** Of the run that is playing. */
  format: LiveFormat | undefined;
  /** The way to PostgreSQL and MySQL, when there is one. */
  gateway: GatewayAddress | undefined;

  readonly #offline: OfflineEngine;
  readonly #options: GraphOptions;
  readonly #ahead: RunAhead;
  readonly #events = new Emitter<EngineEvent>();
  readonly #osc = new OscLink(this, (message) => this.#events.emit({ type: 'notice', message }));
  readonly #databases = new RunDatabases((visit) => this.#parts?.graph.link?.remote.call('visitDatabases', [visit]));
  #parts: { graph: AudioGraph; autoSuspend?: AutoSuspend } | undefined;
  /** While a Run may yet have to start again with a trial: the state that it was given, and the commands since. */
  #opened: { state: RunState; commands: EngineCommand[] } | undefined;
  /** Identifies the newest Run, until the audio thread is told to play it. */
  #starting: object | undefined;
  /** The run that is playing has given up its databases, and must end if no other takes its place. */
  #isRetired = false;
  #runs = 0;
  #stops = 0;
  #watching = false;
  #speed = 1;
  #statuses = 0;
  #firstUnderruns = 0;
  #watchdog: Watchdog | undefined;

  /** `offline` tries each version first, since a compiler that hangs in the audio thread could not be stopped. */
  constructor(offline: OfflineEngine, options: Partial<GraphOptions> = {}) {
    this.#offline = offline;
    this.#options = { urls: ENGINE_URLS, ...options };
    this.#ahead = new RunAhead(this, offline, {
      isIdle: () => !this.format && !this.#starting,
      isAlone: () => this.#made().graph.isAlone,
      link: () => this.#link(),
      lease: () => this.#newLease(),
    });
  }

  /** This and the two nodes stay the same, unless a thread that has stalled has to be replaced. */
  get context(): AudioContext {
    return this.#made().graph.context;
  }

  /** Whether a Run is waiting for something. */
  get isStarting(): boolean {
    return this.#starting !== undefined;
  }

  get now(): number | undefined {
    return this.format && this.context.currentTime;
  }

  /** Whatever is connected here reaches the orchestra's inputs. */
  get input(): GainNode {
    return this.#made().graph.input;
  }

  /** The sound after the limiter. */
  get output(): GainNode {
    return this.#made().graph.output;
  }

  /** All that is heard: `output`, or whatever a mixer connects in its place. */
  get speakers(): GainNode {
    return this.#made().graph.speakers;
  }

  /** Keeps `output` from the speakers, for a mixer to stand between them. The context then stays awake. */
  divert(diverted: boolean): void {
    const { graph, autoSuspend } = this.#made();
    if (graph.diverted === diverted) return;
    graph.diverted = diverted;
    autoSuspend?.want(diverted || this.format !== undefined);
  }

  /** Plays faster or slower, like a tape; 0 pauses. It holds for later runs too. */
  setSpeed(speed: number): void {
    this.#speed = speed;
    this.#parts?.graph.link?.remote.tell('setSpeed', [speed]);
  }

  subscribe(listener: (event: EngineEvent) => void): Unsubscribe {
    return this.#events.subscribe(listener);
  }

  /** `watchChannels` holds for later runs too. */
  send(command: EngineCommand): void {
    const link = this.#parts?.graph.link;
    if (command.type === 'watchChannels') this.#watching = command.on;
    if (command.type === 'file' && this.#databases.lease)
      this.visitDatabases('replace', command.path, command.bytes).catch(() => undefined);
    const write = loneWrite(command);
    if (write) link?.remote.tell('write', write);
    else if (command.type === 'file') link?.mirror.send([[command.path, command.bytes]]);
    else link?.remote.tell('command', [command]);
    if (command.type !== 'file') this.#opened?.commands.push(command);
  }

  /** Asks something of the databases of the latest run. Once it has ended, they are in the project's files. */
  readonly visitDatabases = ((...visit: Visit) => this.#databases.visit(visit)) as Visitor;

  /** Resolves once what the instrument has committed is in the project. It does not wait long for a slow query. */
  saveDatabases(): Promise<void> {
    return this.#databases.save();
  }

  /** Loads everything that the first Run would otherwise wait for, and from then on compiles `text` while it is stopped. */
  async prepare(text: () => RunText | undefined): Promise<void> {
    const { csound } = this.#offline;
    const warm = async (link: WorkletLink): Promise<void> => {
      await link.supply.give(csound);
      link.remote.tell('warm', [csound]);
    };
    const tried = this.#options.plugIn ? [] : [this.#offline.prepare(), this.#ahead.expect(text)];
    await Promise.all([this.#link().then(warm), ...tried]);
  }

  /** Opens the audio device, which takes a while, during the press that is about to become a Run. */
  wake(): void {
    this.#made().autoSuspend?.wake();
  }

  /** What {@link prepare} was given may now give another text. */
  textChanged(): void {
    this.#ahead.review();
  }

  /** A later Run or Stop overtakes it. */
  async run(...args: Parameters<Runner['run']>): Promise<StartResult> {
    const [runs, stops] = [++this.#runs, this.#stops];
    this.#opened = undefined;
    try {
      const result = await this.#run(args, !this.format && this.#ahead.maySkipTrial(args[0]));
      if (!result.needsTrial) return result;
      return runs === this.#runs && stops === this.#stops ? await this.#run(args, false) : OVERTAKEN;
    } finally {
      if (runs === this.#runs) this.#opened = undefined;
    }
  }

  async #run([spec, open, onStart]: Parameters<Runner['run']>, isUntried: boolean): Promise<LiveResult> {
    const { graph, autoSuspend } = this.#made();
    const attempt = (this.#starting = {});
    const { instrument, files } = spec;
    const stops = this.#stops;
    autoSuspend?.wake();
    const waiting = this.#ahead.take(spec);
    let lease = waiting?.lease;
    if (!waiting) graph.link?.remote.tell('discard', []);
    try {
      // A plug-in was tried when it was exported, so each of its instances is spared a Worker.
      const known = waiting ?? (this.#options.plugIn && { csound: this.#offline.csound });
      const [link, trial] = await Promise.all([this.#link(), this.#ahead.verdict(spec, known, isUntried)]);
      if (this.#starting !== attempt) return OVERTAKEN;
      if (!trial.ok) {
        if (trial.printed) this.#events.emit({ type: 'console', ...trial.printed });
        return { ok: false, diagnostics: trial.diagnostics };
      }
      const { csound, notice } = trial;
      const [osc] = await Promise.all([this.#osc.prepareRun(), link.supply.give(csound)]);
      if (this.#starting !== attempt) return OVERTAKEN;
      const isWaiting = waiting?.link === link;
      if (usesDatabases(instrument.text, instrument.path, files)) {
        if (!isWaiting) {
          void lease?.close();
          lease = await this.#newLease();
        }
        await this.#databases.saving;
        if (this.#starting !== attempt) return OVERTAKEN;
      }
      if (isUntried && this.format) return NEEDS_TRIAL;
      link.mirror.sync(files);
      link.remote.tell('command', [{ type: 'watchChannels', on: this.#watching }]);
      link.remote.tell('setSpeed', [this.#speed]);
      this.#watch();
      const hurry = this.status.load > HEAVY_LOAD;
      const { state, commands } = (this.#opened ??= { state: open(), commands: [] });
      const missed = commands.slice();
      const request = { csound, instrument, state: { ...state, osc }, ticket: lease?.ticket, hurry };
      const isPaced = this.format !== undefined;
      if (isPaced && !(await this.#prepare(link, request, files, attempt))) return OVERTAKEN;
      this.#starting = undefined;
      this.#databases.visited = lease ?? this.#databases.visited;
      const { remote } = link;
      const method = isUntried ? 'runUntried' : 'run';
      const start = (): Promise<LiveResult> =>
        isWaiting ? remote.call('start', [request.state]) : remote.call(method, [request]);
      const starting = isPaced ? remote.call('takeOver', []) : start();
      for (const command of missed) remote.tell('command', [command]);
      const { format, ...result }: LiveResult = await starting;
      if (this.#stops !== stops) return OVERTAKEN;
      if (!format) return result;
      this.#rest();
      [this.#databases.lease, lease] = [lease, undefined];
      this.format = format;
      graph.useChannels(format.outputs);
      autoSuspend?.want(true);
      onStart();
      if (notice !== undefined) this.#events.emit({ type: 'console', lines: [notice] });
      return result;
    } finally {
      if (this.#starting === attempt) graph.link?.remote.tell('discard', []);
      if (this.#starting === attempt) this.#starting = undefined;
      void lease?.close();
      this.#ahead.review();
      if (this.#isRetired && !this.#starting && this.#stops === stops) {
        await this.#end();
        this.#events.emit({ type: 'ended', reason: 'error', message: 'The new version did not start' });
      }
    }
  }

  /** Resolves once the files that the instrument was writing have been handed over. */
  async stop(): Promise<void> {
    this.#stops++;
    this.#starting = undefined;
    await this.#end();
  }

  async dispose(): Promise<void> {
    void this.#ahead.expect(undefined);
    await this.stop();
    this.#osc.dispose();
    this.#release()?.close(new Error('the player was closed'));
  }

  /**
   * Has the audio thread make a run while another plays. Each piece is asked for by a message of its own, so blocks of
   * sound get their turn in between. Says whether this is still the newest Run.
   */
  async #prepare(
    { remote, mirror }: WorkletLink,
    request: LiveRequest,
    files: FileTree,
    attempt: object,
  ): Promise<boolean> {
    const advanceWhile = async (progress: Progress): Promise<boolean> => {
      while (this.#starting === attempt && (await remote.call('advance', [])) === progress);
      return this.#starting === attempt;
    };
    await remote.call('prepare', [request]);
    if (!(await advanceWhile('compiling'))) return false;
    if (request.ticket) {
      // The new run must open the databases as the old one leaves them.
      this.#isRetired ||= this.#databases.lease !== undefined;
      if (this.#isRetired) await remote.call('retire', []);
      if (this.#starting !== attempt) return false;
      this.#databases.closeLease();
      await this.#databases.saving;
      mirror.sync(files);
    }
    return advanceWhile('compiled');
  }

  #newLease(): Promise<DatabaseLease> {
    const onFile = (path: string, bytes: Uint8Array): void => this.#events.emit({ type: 'file', path, bytes });
    return this.#made().graph.databases.lease(onFile, this.gateway);
  }

  #made(): { graph: AudioGraph; autoSuspend?: AutoSuspend } {
    if (!this.#parts) {
      const graph = new AudioGraph(this.#options);
      const tell = (message: string): void => this.#events.emit({ type: 'notice', message });
      const autoSuspend = this.#options.plugIn ? undefined : new AutoSuspend(graph.context, graph.ownsContext, tell);
      this.#parts = { graph, autoSuspend };
    }
    return this.#parts;
  }

  #link(): Promise<WorkletLink> {
    const { graph } = this.#made();
    return graph.load(
      (notice) => this.#hear(notice),
      () => {
        graph.dropNode(new Error('the audio thread failed'));
        this.#lost('error', 'The audio thread failed');
      },
    );
  }

  #hear(notice: LiveNotice): void {
    const graph = this.#parts?.graph;
    this.#watchdog?.heard();
    if ('busy' in notice) return;
    if ('status' in notice) {
      const underruns = graph?.underruns ?? 0;
      if (this.#statuses++ < SETTLING_STATUSES) this.#firstUnderruns = underruns;
      const dropouts = Math.max(notice.status.dropouts, underruns - this.#firstUnderruns);
      if (this.format) this.statusChanges.emit((this.status = { ...notice.status, dropouts }));
      return;
    }
    for (const event of notice.events) {
      if (event.type === 'file') graph?.link?.mirror.note(event.path, event.bytes);
      if (event.type === 'ended') this.#rest();
      this.#events.emit(event);
    }
  }

  async #end(): Promise<void> {
    this.#ahead.drop();
    // A thread that was lost has nothing left to hand over.
    await this.#parts?.graph.link?.remote.call('stop', []).then(
      () => this.#rest(),
      () => undefined,
    );
    await this.#databases.saving;
  }

  /** Tidies up after a run that the worklet has ended. */
  #rest(): void {
    this.#databases.closeLease();
    this.#isRetired = false;
    this.#parts?.autoSuspend?.want(this.#parts.graph.diverted);
    this.#statuses = 0;
    if (this.format) this.statusChanges.emit((this.status = { ...IDLE, dropouts: this.status.dropouts }));
    this.format = undefined;
    this.#ahead.drop();
    if (this.#parts) this.#ahead.review();
    setTimeout(
      () => this.#starting ?? this.#parts?.graph.link?.remote.tell('warm', [this.#offline.csound]),
      WARM_AFTER_MS,
    );
  }

  /** Gives up a thread that has stopped answering. The browser cannot end it, but a new context gets a new one. */
  #watch(): void {
    // A plug-in cannot leave its host's context, and is rightly silent while it is not connected.
    if (this.#options.plugIn) return;
    const isOwed = (): boolean => {
      const graph = this.#parts?.graph;
      return graph?.link?.remote.busy || (this.format !== undefined && graph?.context.state === 'running');
    };
    const giveUp = (): void => {
      this.#release()?.abandon(new Error(STALLED));
      this.#lost('hang', STALLED);
    };
    (this.#watchdog ??= new Watchdog(giveUp, { isOwed })).heard();
  }

  #lost(reason: EndReason, message: string): void {
    const wasPlaying = this.format !== undefined;
    this.#rest();
    if (wasPlaying) this.#events.emit({ type: 'ended', reason, message });
  }

  /** Lets go of the graph, and returns it to be ended. Whatever needs one next makes another. */
  #release(): AudioGraph | undefined {
    const graph = this.#parts?.graph;
    this.#watchdog?.stop();
    this.#parts?.autoSuspend?.dispose();
    this.#parts = this.#watchdog = undefined;
    return graph;
  }
}
