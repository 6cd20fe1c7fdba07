/** Compiles an instrument while it is stopped, so that Run has only to start it. None of its code is performed. */

import type { GatewayAddress } from '../../database/gateway/http-gateway.ts';
import type { Choice } from '../../engine/choice.ts';
import { usesDatabases } from '../../engine/opcodes/database/mention.ts';
import { csoundCandidates, type CsoundVersion } from '../../format/csd/csound-version.ts';
import { walk } from '../../format/files/files.ts';
import type { Trial } from '../../engine/trial.ts';
import type { DatabaseLease } from '../databases/database-host.ts';
import type { OfflineEngine } from '../offline/offline-engine.ts';
import { TextVersion, type RunText } from '../threads/run-text.ts';
import type { WorkletLink } from './audio-graph.ts';
import { CAN_PAUSE } from './pausing-call.ts';
import { rehearsalInstrument } from './rehearsal.ts';

interface Engine {
  readonly context: BaseAudioContext;
  readonly gateway: GatewayAddress | undefined;
}

/** What the live engine does for it, and for no one else. */
interface AheadHost {
  isIdle(): boolean;
  /** Whether no other sound depends on its audio thread, which may then be held. */
  isAlone(): boolean;
  link(): Promise<WorkletLink>;
  lease(): Promise<DatabaseLease>;
}

/** A run that waits in the audio thread, compiled or nearly so. */
interface WaitingRun extends Choice {
  link: WorkletLink;
  lease: DatabaseLease | undefined;
}

/** A pause in the typing. */
const QUIET_MS = 300;
/** Not every browser can break off a compile, so one that is slower than this stays out of the audio thread until Run. */
const SLOW_TRIAL_MS = 1_000;
/** The sounds of a larger project are read only once they are wanted. */
const PRELOAD_BYTES = 8 * 2 ** 20;

export class RunAhead {
  readonly #engine: Engine;
  readonly #host: AheadHost;
  readonly #offline: OfflineEngine;
  readonly #rehearsed = new Set<CsoundVersion>();
  #expected: (() => RunText | undefined) | undefined;
  #waiting: (WaitingRun & { version: TextVersion; gateway: GatewayAddress | undefined }) | undefined;
  /** Identifies the work that is under way. */
  #turn: object | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(engine: Engine, offline: OfflineEngine, host: AheadHost) {
    this.#engine = engine;
    this.#host = host;
    this.#offline = offline;
  }

  /** `text` gives what Run would play now, or nothing if it would refuse. Resolves once that is compiled. */
  expect(text: (() => RunText | undefined) | undefined): Promise<void> {
    this.#expected = text;
    return this.#work();
  }

  /** The text may have changed, or a run has ended. */
  review(): void {
    clearTimeout(this.#timer);
    if (this.#expected) this.#timer = setTimeout(() => void this.#work(), QUIET_MS);
  }

  /** Hands over the run that waits, if it is of this text. Whatever else has been done ahead is dropped. */
  take(text: RunText): WaitingRun | undefined {
    const waiting = this.#isCurrent(text) ? this.#waiting : undefined;
    if (waiting) this.#waiting = undefined;
    this.drop();
    return waiting;
  }

  /** For a Run that comes too soon for that: whether nothing could be interrupted, and a slow compile can be broken off. */
  maySkipTrial({ instrument }: RunText): boolean {
    return CAN_PAUSE && this.#host.isAlone() && csoundCandidates(instrument)[0] === this.#offline.csound;
  }

  /** Whether a Run may go on, and on which Csound. There is a trial unless that is `known`, or it is to go untried. */
  async verdict(text: RunText, known: Choice | undefined, isUntried: boolean): Promise<Trial & Choice> {
    const csound = (this.#offline.csound = known?.csound ?? this.#offline.csound);
    // If this Csound cannot be loaded, the trial turns to the other.
    const isSpared = known ?? (isUntried && (await this.#link(csound).catch(() => false)));
    if (!isSpared) return this.#offline.compile(text, this.#engine.context.sampleRate);
    return { ok: true, diagnostics: [], printed: undefined, csound, notice: known?.notice };
  }

  drop(): void {
    clearTimeout(this.#timer);
    this.#waiting?.link.remote.tell('discard', []);
    void this.#waiting?.lease?.close();
    this.#waiting = this.#turn = undefined;
  }

  #isCurrent(text: RunText): boolean {
    if (!this.#waiting) return false;
    const { version, gateway, lease } = this.#waiting;
    return gateway === this.#engine.gateway && (lease?.isOpen() ?? true) && version.matches(text);
  }

  async #link(csound: CsoundVersion): Promise<WorkletLink> {
    const link = await this.#host.link();
    await link.supply.give(csound);
    return link;
  }

  /** Nothing is said of a failure: Run meets it again, and reports it. */
  async #work(): Promise<void> {
    const text = this.#host.isIdle() ? this.#expected?.() : undefined;
    if (text && this.#isCurrent(text)) return;
    this.drop();
    if (!text) return;
    const turn = (this.#turn = {});
    const isWanted = (): boolean => this.#turn === turn;
    try {
      const run = await this.#begin(text, isWanted);
      if (run) await this.#finish(run, isWanted);
    } catch {
      if (isWanted()) this.drop();
    }
  }

  async #begin(text: RunText, isWanted: () => boolean): Promise<WaitingRun | undefined> {
    const { instrument, files } = text;
    const { context, gateway } = this.#engine;
    const version = new TextVersion(text);
    const leasing = usesDatabases(instrument.text, instrument.path, files) ? this.#host.lease() : undefined;
    let run: WaitingRun | undefined;
    try {
      const [trial, lease] = await Promise.all([this.#offline.compileAhead(text, context.sampleRate), leasing]);
      if (!trial.ok || trial.ms > SLOW_TRIAL_MS) return undefined;
      const { csound, notice } = trial;
      const link = await this.#link(csound);
      if (!isWanted() || !version.matches(text)) return undefined;
      link.mirror.sync(files);
      run = { link, csound, notice, lease };
      this.#waiting = { ...run, version, gateway };
      const bytes = [...walk(files)].reduce((sum, path) => sum + (files.stat(path)?.size ?? 0), 0);
      const ahead = { readsSounds: this.#host.isAlone() && bytes <= PRELOAD_BYTES };
      await link.remote.call('prepare', [{ csound, instrument, ticket: lease?.ticket, ahead }]);
      return run;
    } finally {
      if (!run) leasing?.then((unused) => unused.close()).catch(() => undefined);
    }
  }

  async #finish({ link: { remote }, csound }: WaitingRun, isWanted: () => boolean): Promise<void> {
    while (isWanted() && (await remote.call('advance', [])) === 'compiling');
    if (!isWanted() || !this.#host.isAlone() || this.#rehearsed.has(csound)) return;
    this.#rehearsed.add(csound);
    await remote.call('rehearse', [{ csound, instrument: rehearsalInstrument(), state: { values: [['level', 0]] } }]);
  }
}
