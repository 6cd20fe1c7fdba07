import type { RenderHooks, RenderOptions, RenderResult } from '../../bridge/render.ts';
import type { GatewayAddress } from '../../database/gateway/http-gateway.ts';
import { chooseCsound, type Choice } from '../../engine/choice.ts';
import type { Evaluation } from '../../engine/evaluation/commands.ts';
import type { InterleavedSound } from '../../engine/files/sound.ts';
import { ENDLESS_COMPILE, STALLED } from '../../engine/limits.ts';
import type { OpcodeInfo } from '../../engine/opcode-api/opcode-list.ts';
import type { RunSpec } from '../../engine/protocol.ts';
import type { Trial } from '../../engine/trial.ts';
import { csoundCandidates, type CsoundVersion } from '../../format/csd/csound-version.ts';
import type { FileTree, Project } from '../../format/files/files.ts';
import { foreignSound } from '../../format/files/foreign-sounds.ts';
import { readInstrument } from '../../format/instrument.ts';
import type { ThreadApi } from '../threads/engine-thread.ts';
import { Remote } from '../threads/remote.ts';
import { TextVersion, type RunText } from '../threads/run-text.ts';
import { CsoundSupply, ENGINE_URLS, FileMirror, type EngineUrls } from '../threads/thread-link.ts';
import { Watchdog } from '../threads/watchdog.ts';
import type { WorkerApi, WorkerNotice } from './engine-worker.ts';
import type { RenderApi, RenderNotice } from './render-worker.ts';
import { decodeInBrowser } from './browser-decoder.ts';
import renderWorkerUrl from './render-worker.ts?worker&url';

/** The compiler opens none of these, so it needs no copy of them. */
const NOT_SOURCE =
  /\.(wav|w64|aiff?|aifc|flac|ogg|opus|mp3|m4a|mp4|aac|web[am]|caf|au|png|jpe?g|gif|webp|db|sqlite3?|zip|sf2|pvx)$/i;
const IDLE_MS = 5_000;
/** A trial that has taken this long is probably endless, and gives way to the next. */
const OVERTAKE_AFTER_MS = 1_000;
/** A trial that nobody has asked for gives way sooner. */
const AHEAD_PATIENCE_MS = 150;
/** A page opened from a file can start only classic Workers, and the development server serves only modules. */
const WORKER_TYPE = import.meta.env.DEV ? 'module' : 'classic';

/** A Worker with Csound in it, which can be ended whatever it is doing. */
export class WorkerLink<Api extends ThreadApi & Record<keyof Api, (...args: never[]) => unknown>, Notice = never> {
  readonly remote: Remote<Api, Notice>;
  readonly mirror: FileMirror;
  readonly supply: CsoundSupply;
  ended = false;
  readonly #worker: Worker;

  constructor(url: string, wasmUrls: EngineUrls['wasm'], type: WorkerType) {
    this.#worker = new Worker(url, { type, name: 'csound' });
    this.#worker.onerror = ({ message }) => this.end(new Error(message || "Csound's Worker did not load"));
    this.remote = new Remote(this.#worker);
    const thread = this.remote as unknown as Remote<ThreadApi>;
    this.mirror = new FileMirror(thread);
    this.supply = new CsoundSupply(thread, wasmUrls);
  }

  /** Whatever is waiting for it is rejected with the reason. */
  end(reason = new Error('the player was closed')): void {
    this.ended = true;
    this.#worker.terminate();
    this.remote.close(reason);
  }
}

class TimeUp extends Error {}

/** `ms` is how long the Worker took over it, and infinite if it was ended. */
type TimedTrial = Trial & { ms: number };

interface KeptTrial {
  text: TextVersion;
  sampleRate: number | undefined;
  trial: Promise<TimedTrial>;
}

/** Csound away from the page and the audio thread, in Workers that can be ended. */
export class OfflineEngine {
  /** The way to PostgreSQL and MySQL, when there is one. */
  gateway: GatewayAddress | undefined;
  /** The Csound that was last expected or chosen. It also reads the sounds, so that the other need not be loaded. */
  csound: CsoundVersion = 7;
  readonly #urls: EngineUrls;
  /** Kept warm, and kept for trials alone, so that Run never waits behind a long sound. */
  #compiler: WorkerLink<WorkerApi, WorkerNotice> | undefined;
  #compilingSince = 0;
  /** Each Csound's latest trial, so that a text is tried once however often it is run. */
  readonly #trials = new Map<CsoundVersion, KeptTrial>();
  /** The trial that {@link compileAhead} has under way. */
  #ahead: Promise<unknown> | undefined;
  #helper: WorkerLink<WorkerApi, WorkerNotice> | undefined;
  #helperJobs = 0;
  #idleTimer: ReturnType<typeof setTimeout> | undefined;
  readonly #renders = new Set<WorkerLink<RenderApi, RenderNotice>>();

  constructor(urls = ENGINE_URLS) {
    this.#urls = urls;
  }

  /** Gets ready for the first {@link compile}. */
  async prepare(): Promise<void> {
    const link = this.#compilerLink();
    const { csound } = this;
    await link.supply.give(csound);
    await link.remote.call('warm', [csound]);
  }

  /** Whether the orchestra and the score compile, and on which Csound. Nothing is performed. */
  async compile(spec: RunText, sampleRate?: number): Promise<Trial & Choice> {
    const trial = await chooseCsound(csoundCandidates(spec.instrument), (version) =>
      this.#tryOnce(version, spec, sampleRate),
    );
    this.csound = trial.csound;
    return trial;
  }

  /** The same before anyone has asked. A text that is half typed is no reason to download the other Csound. */
  compileAhead(spec: RunText, sampleRate: number): Promise<TimedTrial & Choice> {
    if (this.#compilingSince > 0 && !this.#ahead)
      return Promise.reject(new Error('a trial that is wanted comes first'));
    const candidates = csoundCandidates(spec.instrument).filter((each, i) => i === 0 || each === this.csound);
    return chooseCsound(candidates, (version) => this.#tryOnce(version, spec, sampleRate, true));
  }

  /** Whether more code compiles on top of what a run has compiled, on that run's Csound. */
  tryEvaluation(
    spec: Omit<RunSpec, 'values'>,
    evaluation: Evaluation,
    run: { csound: CsoundVersion; sampleRate: number },
  ): Promise<Trial> {
    return this.#try(run.csound, spec, run.sampleRate, evaluation);
  }

  /** Reads any sound that Csound or the browser reads, at its own rate. Rejects with a message for the user. */
  decodeSound(bytes: Uint8Array, name: string): Promise<InterleavedSound> {
    const foreign = foreignSound(bytes);
    if (foreign) return decodeInBrowser(bytes, name, foreign);
    return this.#help(this.csound, (link, version) => {
      const copy = new Uint8Array(bytes);
      return link.remote.call('decodeSound', [version, copy, name], [copy.buffer]);
    });
  }

  /** Every opcode that an instrument can use. With `plain`, only Csound's own. */
  opcodes({ plain, csound = this.csound }: { plain?: boolean; csound?: CsoundVersion } = {}): Promise<OpcodeInfo[]> {
    return this.#help(csound, (link) => link.remote.call('opcodes', [csound, { plain }]));
  }

  /** Loads, compiles and performs one second. */
  check(project: Project<FileTree>, hooks: Omit<RenderHooks, 'openGateway'> = {}): Promise<RenderResult> {
    return this.render(project, { duration: 1, discard: true }, hooks);
  }

  /** Each render has a Worker of its own, so it can run while the instrument plays, and cancelling is immediate. */
  async render(
    { main, files }: Project<FileTree>,
    options: RenderOptions = {},
    { signal, onEvent, onProgress }: Omit<RenderHooks, 'openGateway'> = {},
  ): Promise<RenderResult> {
    signal?.throwIfAborted();
    const link = new WorkerLink<RenderApi, RenderNotice>(renderWorkerUrl, this.#urls.wasm, 'module');
    const absolute = (version: CsoundVersion): string => new URL(this.#urls.wasm[version], document.baseURI).href;
    const urls = { 6: absolute(6), 7: absolute(7) };
    const abort = (): void => link.end(signal?.reason as Error);
    let watchdog: Watchdog | undefined;
    this.#renders.add(link);
    signal?.addEventListener('abort', abort);
    link.remote.notices.subscribe((notice) => {
      watchdog?.heard();
      if ('event' in notice) onEvent?.(notice.event);
      else if ('progress' in notice) onProgress?.(...notice.progress);
    });
    try {
      link.mirror.sync(files);
      // If this fails, the Worker tries for itself, and then tries the other Csound.
      await link.supply
        .give(options.csound ?? csoundCandidates(readInstrument({ main, files }))[0]!)
        .catch(() => undefined);
      watchdog = new Watchdog(() => link.end(new Error(STALLED)));
      return await link.remote.call('render', [main, options, urls, this.gateway]);
    } finally {
      watchdog?.stop();
      signal?.removeEventListener('abort', abort);
      this.#renders.delete(link);
      link.end();
    }
  }

  dispose(): void {
    clearTimeout(this.#idleTimer);
    for (const link of [this.#compiler, this.#helper, ...this.#renders]) link?.end();
  }

  #tryOnce(version: CsoundVersion, spec: RunText, sampleRate?: number, isAhead = false): Promise<TimedTrial> {
    const known = this.#trials.get(version);
    if (known && known.sampleRate === sampleRate && known.text.matches(spec)) {
      if (!isAhead && this.#ahead === known.trial) this.#ahead = undefined;
      return known.trial;
    }
    const text = new TextVersion(spec);
    const trial = this.#try(version, spec, sampleRate);
    const forget = (): unknown => this.#trials.get(version)?.trial === trial && this.#trials.delete(version);
    this.#trials.set(version, { text, sampleRate, trial });
    if (isAhead) this.#ahead = trial;
    void trial
      // A slow trial may have run out of time, by the fault of a busy machine, and the files may have changed while Csound was loading.
      .then(({ ms }) => (ms < OVERTAKE_AFTER_MS && text.matches(spec)) || forget(), forget)
      .then(() => this.#ahead === trial && (this.#ahead = undefined));
    return trial;
  }

  /** A compiler that hangs is ended. */
  async #try(
    version: CsoundVersion,
    { instrument, files }: Omit<RunSpec, 'values'>,
    sampleRate?: number,
    evaluation?: Evaluation,
  ): Promise<TimedTrial> {
    const ahead = this.#ahead;
    if (ahead) {
      await this.#compilerLink().supply.give(version);
      await Promise.race([ahead, new Promise((resolve) => setTimeout(resolve, AHEAD_PATIENCE_MS))]).catch(
        () => undefined,
      );
      if (this.#ahead === ahead && this.#compilingSince > 0) this.#compiler?.end(new TimeUp());
    }
    if (this.#compilingSince > 0 && Date.now() - this.#compilingSince > OVERTAKE_AFTER_MS)
      this.#compiler?.end(new TimeUp());
    const link = this.#compilerLink();
    await link.supply.give(version);
    link.mirror.sync(files, (path) => !NOT_SOURCE.test(path));
    const watchdog = new Watchdog(() => link.end(new TimeUp()));
    const unsubscribe = link.remote.notices.subscribe(() => watchdog.heard());
    const since = (this.#compilingSince = Date.now());
    try {
      const trial = await link.remote.call('compile', [version, instrument, sampleRate, evaluation]);
      return { ...trial, ms: Date.now() - since };
    } catch (error) {
      if (!(error instanceof TimeUp)) throw error;
      const diagnostics = [{ severity: 'error', line: 0, message: ENDLESS_COMPILE } as const];
      return { ok: false, printed: undefined, diagnostics, ms: Infinity };
    } finally {
      watchdog.stop();
      unsubscribe();
      if (this.#compilingSince === since) this.#compilingSince = 0;
    }
  }

  #newLink(): WorkerLink<WorkerApi, WorkerNotice> {
    return new WorkerLink(this.#urls.worker, this.#urls.wasm, this.#urls.workerType ?? WORKER_TYPE);
  }

  #compilerLink(): WorkerLink<WorkerApi, WorkerNotice> {
    return this.#compiler && !this.#compiler.ended ? this.#compiler : (this.#compiler = this.#newLink());
  }

  /** Gives a job to a Worker that is ended once it has been idle for a while, which frees all that it held. */
  async #help<T>(
    version: CsoundVersion,
    job: (link: WorkerLink<WorkerApi, WorkerNotice>, version: CsoundVersion) => Promise<T>,
  ): Promise<T> {
    const link = this.#helper && !this.#helper.ended ? this.#helper : (this.#helper = this.#newLink());
    clearTimeout(this.#idleTimer);
    this.#helperJobs++;
    try {
      await link.supply.give(version);
      return await job(link, version);
    } finally {
      if (--this.#helperJobs === 0) this.#idleTimer = setTimeout(() => link.end(), IDLE_MS);
    }
  }
}
