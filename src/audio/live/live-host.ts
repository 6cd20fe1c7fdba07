/** The audio thread's side of live playing. It knows nothing of Web Audio, so it also runs in tests. */

import type { Databases } from '../../database/connection.ts';
import type { Visit } from '../../database/scripts/visit.ts';
import { Csound } from '../../engine/csound/csound.ts';
import { Instance } from '../../engine/csound/instance.ts';
import type { Steps } from '../../engine/csound/steps.ts';
import { cabbageRun } from '../../engine/opcodes/cabbage/context.ts';
import { loadTableFiles } from '../../engine/opcodes/cabbage/table-files.ts';
import { FLUSH_INTERVAL, Performance, type PerformanceOptions } from '../../engine/performance.ts';
import type { EngineCommand, EngineEvent, RunSpec, RunState, StartResult } from '../../engine/protocol.ts';
import type { CsoundVersion } from '../../format/csd/csound-version.ts';
import type { ChannelValue } from '../../format/model.ts';
import { redeemTicket } from '../databases/database-ticket.ts';
import { EngineThread, type FileUpdate } from '../threads/engine-thread.ts';
import { Bypass } from './bypass.ts';
import { Click } from './click.ts';
import { Deck, isLasting, type Desk } from './deck.ts';
import { HeldMidi } from './held-midi.ts';
import { Limiter } from './limiter.ts';
import {
  NEEDS_TRIAL,
  type LiveApi,
  type LiveNotice,
  type LiveRequest,
  type LiveResult,
  type Progress,
} from './live-api.ts';
import { PacedWork } from './paced-work.ts';
import { RecentInput } from './recent-input.ts';

/** A run that is being made. */
interface NextRun {
  request: LiveRequest;
  spec: RunSpec;
  work: PacedWork<{ performance: Performance; result: StartResult }>;
  /** Whether it compiled, once that is known. */
  compiled?: boolean;
  /** The changes to its state since it was asked for. */
  missed: EngineCommand[];
}

const STATUS_INTERVAL = 0.5;
/** The browser's buffer hides the engine falling about this far behind. */
const SLACK_MS = 25;
/** What is left of the last sample after each frame, once the sound has been cut off. */
const FADE = 0.98;
const SILENCE = 1e-4;
/** A compile that takes longer than this, without a trial, is broken off. */
const UNTRIED_MS = 250;
const REHEARSED_BLOCKS = 16;

export class LiveHost extends EngineThread implements LiveApi {
  /** False once the processor may be collected. */
  alive = true;
  /** Takes the orchestra's MIDI as it is played, in place of the page. */
  protected onMidi: PerformanceOptions['onMidi'];
  readonly #sampleRate: number;
  readonly #post: (notice: LiveNotice, transfer: Transferable[]) => void;
  readonly #limiter: Limiter;
  readonly #click: Click;
  readonly #desk: Desk = {
    held: new HeldMidi(),
    input: new RecentInput(),
    channels: 2,
    frames: 128,
    speed: 1,
    time: 0,
  };
  #current: Deck | undefined;
  #next: NextRun | undefined;
  #bypass: Bypass;
  /** The runs whose MIDI output no longer counts. */
  readonly #retired = new WeakSet<Performance>();
  /** Of the latest run that had any. */
  #databases: Databases | undefined;
  #nextDatabases: Databases | undefined;
  #outbox: EngineEvent[] = [];
  #watching = false;
  /** Each channel's last sample, and what is left of it after a stop. Cutting straight to silence would click. */
  readonly #last = new Float32Array(64);
  readonly #tail = new Float32Array(64);
  #sinceFlush = 0;
  #meter = { frames: 0, busyMs: 0, behindMs: 0, dropouts: 0 };

  constructor(sampleRate: number, post: (notice: LiveNotice, transfer: Transferable[]) => void) {
    super();
    this.#sampleRate = sampleRate;
    this.#post = post;
    this.#limiter = new Limiter(sampleRate);
    this.#click = new Click(sampleRate);
    this.#bypass = new Bypass(sampleRate, false);
  }

  /** The run that is playing. */
  protected get performance(): Performance | undefined {
    return this.#current?.performance;
  }

  /** Making an instance takes many blocks, so a spare is made only in silence. Otherwise it is a step of the next run. */
  override warm(version: CsoundVersion): void {
    if (!this.#current) super.warm(version);
  }

  override update(files: FileUpdate[]): void {
    super.update(files);
    for (const [path, bytes] of files) this.#current?.performance.send({ type: 'file', path, bytes });
  }

  /** Plays a moment of an instrument in a host that no one hears. */
  async rehearse(request: LiveRequest): Promise<void> {
    const host = new LiveHost(this.#sampleRate, () => undefined);
    const block = [new Float32Array(128), new Float32Array(128)];
    host.load(this.module(request.csound));
    await host.run(request);
    for (let i = 0; i < REHEARSED_BLOCKS; i++) host.process([], block, 0);
    host.dispose();
  }

  /** Makes a run all at once, which holds the thread meanwhile. */
  async run(request: LiveRequest): Promise<LiveResult> {
    await this.prepare(request);
    return this.takeOver();
  }

  /** Begins a run that {@link advance} makes a piece at a time, while another plays. */
  async prepare(request: LiveRequest): Promise<void> {
    const onFile = (path: string, bytes: Uint8Array): void => this.#hear({ type: 'file', path, bytes });
    const databases = request.ticket && (await redeemTicket(request.ticket, onFile));
    this.discard();
    const spec = { values: [], ...request.state, instrument: request.instrument, files: this.files };
    const work = new PacedWork(this.#make(request, spec, databases));
    this.#next = { request, spec, work, missed: [] };
    this.#nextDatabases = databases;
  }

  async advance(): Promise<Progress> {
    const next = this.#next!;
    await next.work.advance();
    if (next.work.result) return 'ready';
    return next.compiled === undefined ? 'compiling' : 'compiled';
  }

  /** {@link run}, for a text that has had no trial. It gives up if there is sound, or if the compile fails or is slow. */
  async runUntried(request: LiveRequest): Promise<LiveResult> {
    if (this.#current) return NEEDS_TRIAL;
    await this.prepare(request);
    const deadline = Date.now() + UNTRIED_MS;
    while ((await this.advance()) === 'compiling' && Date.now() < deadline);
    if (this.#next!.compiled) return this.takeOver();
    this.discard();
    return NEEDS_TRIAL;
  }

  /** Gives its state to the run that was compiled without one, and lets it play. */
  start(state: RunState): Promise<LiveResult> {
    Object.assign(this.#next!.spec, state);
    return this.takeOver();
  }

  /** Has the run that is playing let go of its databases, for the next to open. Their files arrive before the answer. */
  retire(): void {
    if (this.#current) this.#retired.add(this.#current.performance);
    this.#current?.retire();
    this.#send();
  }

  /**
   * Lets the next run play, with the keys that are held and from the transport's position. What was playing goes on if it
   * does not start, and otherwise fades. The new run's first event follows the answer.
   */
  async takeOver(): Promise<LiveResult> {
    const { request, work, missed } = this.#next!;
    const { performance, result } = await work.finish().finally(() => (this.#next = undefined));
    this.#databases = this.#nextDatabases ?? this.#databases;
    this.#nextDatabases = undefined;
    if (!result.ok) {
      performance.subscribe((event) => event.type === 'console' && this.#hear(event));
      performance.close();
      if (!this.#current) this.#desk.held.clear();
      this.#send();
      return result;
    }
    this.retire();
    const old = this.#current;
    const deck = new Deck(performance, this.#desk, (event, from) => this.#hearRun(event, from));
    deck.catchUp(missed);
    if (old) deck.follow(old);
    if (old && this.#desk.speed > 0 && this.#limiter.peak > SILENCE) {
      deck.fadeFrom(old, this.#limiter.gain, request.hurry ?? false);
    } else {
      old?.close();
      this.#bypass = new Bypass(this.#sampleRate, performance.transport.clock.settings.bypass);
    }
    this.#send();
    this.#current = deck;
    this.#meter = { frames: 0, busyMs: 0, behindMs: 0, dropouts: 0 };
    this.#limiter.reset();
    if (this.#watching) performance.send({ type: 'watchChannels', on: true });
    const { sampleRate, ksmps, inputs, outputs } = performance;
    return { ...result, format: { csound: request.csound, sampleRate, ksmps, inputs, outputs } };
  }

  /** Drops the run that is being made. */
  discard(): void {
    this.#nextDatabases?.close();
    this.#next = this.#nextDatabases = undefined;
    if (!this.#current) this.#desk.held.clear();
  }

  write(channel: string, value: ChannelValue, serial: number): void {
    this.command({ type: 'channels', values: [[channel, value]], retrigger: [], serial });
  }

  command(command: EngineCommand): void {
    if (command.type === 'watchChannels') this.#watching = command.on;
    const next = this.#next?.request.state && this.#next;
    if (this.#current ?? next) this.#desk.held.hear(command, this.#desk.time);
    this.#current?.send(command);
    if (!next || !isLasting(command)) return;
    // The next run takes its position from the one that is playing, which has moved on from a jump by then.
    const isJump = command.type === 'transport' && this.#current;
    next.missed.push(
      isJump ? { ...command, change: { ...command.change, beat: undefined, seconds: undefined } } : command,
    );
  }

  /** The files that it saved arrive before the answer. */
  visitDatabases(visit: Visit): unknown {
    const answer = this.#databases?.visit(visit);
    this.#send();
    return answer;
  }

  /** 1 is the instrument's own, and 0 holds it where it is. */
  setSpeed(speed: number): void {
    if (speed === 0) this.#letRing();
    this.#desk.speed = speed;
  }

  stop(): void {
    this.discard();
    this.endRun();
  }

  dispose(): void {
    this.stop();
    this.alive = false;
  }

  /** Fills one block, which arrives silent and starts at `time` on the context's clock. `cue` takes the click. */
  process(
    input: readonly Float32Array[],
    output: readonly Float32Array[],
    time: number,
    cue?: readonly Float32Array[],
  ): void {
    const current = this.#current;
    const frames = output[0]!.length;
    const desk = this.#desk;
    desk.time = time + frames / this.#sampleRate;
    desk.channels = output.length;
    desk.frames = frames;
    if (!current) return this.#addTail(output);
    const began = Date.now();
    const { performance, position } = current;
    const isMoving = performance.playing && desk.speed > 0;
    const used = current.fill(input, output, time);
    desk.input.add(input);
    this.#bypass.process(input, output, used, performance.transport.clock.settings.bypass);
    this.#addTail(output);
    this.#limiter.process(output, used);
    for (let channel = 0; channel < used; channel++) this.#last[channel] = output[channel]![frames - 1]!;
    if (cue && isMoving) this.#click.fill(cue, position, performance.transport);
    if (!performance.playing) return this.endRun();
    // One more block would make it later than a frame, and a change would never be shown.
    if ((this.#sinceFlush += frames) + frames > FLUSH_INTERVAL * this.#sampleRate) this.flush();
    this.#measure(performance, frames, Date.now() - began);
  }

  /** Tells the page what has happened since the last time. */
  flush(): void {
    this.#sinceFlush = 0;
    this.#current?.performance.flush();
    this.#send();
  }

  /** Ends what is playing. A run that is being made goes on. */
  protected endRun(): void {
    const current = this.#current;
    if (!current) return;
    this.#current = undefined;
    this.#desk.held.clear();
    this.#letRing();
    current.close();
    this.#send();
  }

  *#make(
    { csound, ahead }: LiveRequest,
    spec: RunSpec,
    databases: Databases | undefined,
  ): Steps<{ performance: Performance; result: StartResult }> {
    // A run that is made ahead leaves the spare for a Run of some other text.
    const bare = (this.#current !== undefined || ahead !== undefined) && new Csound(this.module(csound));
    yield;
    const instance = bare ? new Instance(bare) : this.takeInstance(csound);
    yield;
    const performance: Performance = new Performance(instance, spec, {
      sampleRate: this.#sampleRate,
      databases,
      live: true,
      onBusy: () => this.#post({ busy: true }, []),
      onMidi:
        this.onMidi &&
        ((status, data1, data2, time) => this.#retired.has(performance) || this.onMidi!(status, data1, data2, time)),
    });
    yield;
    yield* performance.compiling();
    const compiled = performance.compile();
    if (compiled.ok && ahead?.readsSounds) loadTableFiles(cabbageRun(performance.run), spec.instrument.widgets);
    // What is read ahead of Run changes no picture, and those of a run that is playing stay until another takes its place.
    performance.run.sounds.onRead = (read) => {
      if ((this.performance ?? performance) === performance) this.#post({ events: [{ type: 'soundRead', read }] }, []);
    };
    this.#next!.compiled = compiled.ok;
    yield;
    const { ok, diagnostics } = yield* performance.starting();
    return { performance, result: { ok, diagnostics: [...compiled.diagnostics, ...diagnostics] } };
  }

  #letRing(): void {
    this.#tail.set(this.#last);
    this.#last.fill(0);
  }

  #addTail(output: readonly Float32Array[]): void {
    for (let channel = 0; channel < output.length; channel++) {
      let value = this.#tail[channel]!;
      if (value === 0) continue;
      const samples = output[channel]!;
      for (let i = 0; i < samples.length; i++) samples[i]! += value *= FADE;
      this.#tail[channel] = Math.abs(value) < SILENCE ? 0 : value;
    }
  }

  /** The thread's only clock counts whole milliseconds, which averages out over half a second of blocks. */
  #measure(performance: Performance, frames: number, busyMs: number): void {
    const meter = this.#meter;
    const { met } = this.#limiter;
    if (met.notANumber || met.blowUp) performance.silence.overflowed(met.notANumber);
    met.notANumber = met.blowUp = false;
    // The first block holds the init pass of the first notes, before which there was no sound to interrupt.
    if (performance.cycles * performance.ksmps >= frames + performance.ksmps) {
      meter.busyMs += busyMs;
      meter.behindMs = Math.max(0, meter.behindMs + busyMs - (1000 * frames) / this.#sampleRate);
    }
    if (meter.behindMs > SLACK_MS) [meter.behindMs, meter.dropouts] = [0, meter.dropouts + 1];
    if ((meter.frames += frames) < STATUS_INTERVAL * this.#sampleRate) return;
    const load = (meter.busyMs * this.#sampleRate) / (1000 * meter.frames);
    this.#post({ status: { load, dropouts: meter.dropouts, limiting: met.limiting } }, []);
    met.limiting = false;
    meter.frames = meter.busyMs = 0;
  }

  /** A run that fades must not write over what the next has saved. */
  #hearRun(event: EngineEvent, from: Deck): void {
    const current = this.#current;
    if (event.type !== 'file' || from === current || !current?.written.has(event.path)) this.#hear(event);
  }

  #hear(event: EngineEvent): void {
    this.#outbox.push(event);
    // The next run must find what this one wrote, even if it starts before the page has sent that back.
    if (event.type === 'file') super.update([[event.path, event.bytes]]);
  }

  #send(): void {
    const events = this.#outbox;
    if (events.length === 0) return;
    this.#outbox = [];
    const slices = events.flatMap((event) => (event.type === 'tableSlice' ? event.slice.samples.buffer : []));
    this.#post({ events }, slices as ArrayBuffer[]);
  }
}
