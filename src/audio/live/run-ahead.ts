/** Compiles an instrument while it is stopped, so that Run has only to start it. None of its code is performed. */

import type { GatewayAddress } from '../../database/gateway/http-gateway.ts';
import { usesDatabases } from '../../engine/opcodes/database/mention.ts';
import type { CsoundVersion } from '../../format/csd/csound-version.ts';
import { walk } from '../../format/files/files.ts';
import type { DatabaseLease } from '../databases/database-host.ts';
import type { OfflineEngine } from '../offline/offline-engine.ts';
import { TextVersion, type RunText } from '../threads/run-text.ts';
import type { WorkletLink } from './audio-graph.ts';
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

/** A run that waits in the audio thread. */
interface WaitingRun {
  link: WorkletLink;
  csound: CsoundVersion;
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

  /** Nothing is said of a failure: Run meets it again, and reports it. */
  async #work(): Promise<void> {
    const text = this.#host.isIdle() ? this.#expected?.() : undefined;
    if (text && this.#isCurrent(text)) return;
    this.drop();
    if (!text) return;
    const turn = (this.#turn = {});
    await this.#compile(text, () => this.#turn === turn).catch(() => this.#turn === turn && this.drop());
  }

  async #compile(text: RunText, isWanted: () => boolean): Promise<void> {
    const host = this.#host;
    const { instrument, files } = text;
    const [version, gateway] = [new TextVersion(text), this.#engine.gateway];
    const leasing = usesDatabases(instrument.text, instrument.path, files) ? host.lease() : undefined;
    const trying = this.#offline.compileAhead(text, this.#engine.context.sampleRate);
    let lease: DatabaseLease | undefined;
    try {
      const [link, trial] = await Promise.all([host.link(), trying, leasing]);
      if (!trial.ok || trial.ms > SLOW_TRIAL_MS) return;
      const { csound } = trial;
      await link.supply.give(csound);
      const leased = await leasing;
      if (!isWanted() || !version.matches(text)) return;
      link.mirror.sync(files);
      this.#waiting = { link, csound, lease: (lease = leased), version, gateway };
      const bytes = [...walk(files)].reduce((sum, path) => sum + (files.stat(path)?.size ?? 0), 0);
      const preload = host.isAlone() && bytes <= PRELOAD_BYTES;
      await link.remote.call('prepare', [{ csound, instrument, ticket: lease?.ticket, preload }]);
      while (isWanted() && (await link.remote.call('advance', [])) === 'compiling');
      if (!isWanted() || !host.isAlone() || this.#rehearsed.has(csound)) return;
      this.#rehearsed.add(csound);
      await link.remote.call('rehearse', [
        { csound, instrument: rehearsalInstrument(), state: { values: [['level', 0]] } },
      ]);
    } finally {
      if (!lease) leasing?.then((unused) => unused.close()).catch(() => undefined);
    }
  }
}
