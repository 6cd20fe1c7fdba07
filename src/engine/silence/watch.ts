/** Listens to a run until it has been heard, and gathers what may explain its silence. */

import type { MidiPorts } from '../csound/midi.ts';
import { Notes } from '../csound/notes.ts';
import type { FamilyHooks, Run } from '../opcode-api/family.ts';
import type { EngineCommand } from '../protocol.ts';
import type { Places } from '../source/places.ts';
import { AUDIBLE, BLOW_UP, overflowMessage, RUNAWAY, type Cause, type SilenceFacts } from './facts.ts';
import { peakOf, SignalTracer } from './tracer.ts';
import { Trail, type TrailEnd } from './trail.ts';

type Watched = Readonly<
  { ending: object | undefined } & Record<'fullScale' | 'spin' | 'spout' | 'inputs' | 'outputs', number>
>;

interface WatchOptions {
  /** It sends events, and rests once there is sound. */
  live?: boolean;
  /** It listens to the whole run, for whoever reads {@link SilenceWatch.facts} at the end. */
  explain?: boolean;
}

/** In seconds after a note or a change: a trace while a short note lasts, and the report, by when an attack has begun. */
const TRACE_AFTER = 0.04;
const REPORT_AFTER = 0.8;
/** A table is taken to be empty if this many of its points, evenly spread, are 0. */
const TABLE_POINTS = 2 ** 17;
/** While an evaluated instrument fades in, its notes cannot be traced. */
const SWAP_SECONDS = 0.2;
const MAX_HUNTS = 4;
const SIGNS: Partial<Record<string, string>> = { '##div': '/', '##mul': '*', '##add': '+', '##sub': '-', '##pow': '^' };

export class SilenceWatch implements FamilyHooks {
  readonly #run: Run;
  readonly #performance: Watched;
  readonly #places: Places;
  readonly #options: WatchOptions;
  readonly #notes: Notes;
  #tracer: SignalTracer | undefined;
  #listening: boolean;
  readonly #started = new Map<number, string>();
  readonly #keyed = new Set<number>();
  #keyChannel = 0;
  #hasInput = false;
  #notANumber = false;
  /** The output's peak, kept where storing it does not allocate. */
  readonly #peak = new Float64Array(1);
  /** The output has been too loud or not a number, so one k-cycle of sound does not show that all is well. */
  #overflowing = false;
  /** The k-cycles in which these are due, or 0. */
  #traceAt = 0;
  #reportAt = 0;
  #settledAt = 0;
  #tracing = false;
  #causes: Cause[] = [];
  /** How many signals the trace that gave the causes had. One made after the notes have ended would say less. */
  #signals = 0;
  #origin: Cause | undefined;
  #hunts = 0;
  #reported = '';
  readonly #warned = new Set<string>();

  constructor(run: Run, performance: Watched, midi: MidiPorts, places: Places, options: WatchOptions) {
    this.#performance = performance;
    this.#places = places;
    this.#run = run;
    this.#options = options;
    this.#notes = new Notes(run.csound);
    this.#listening = Boolean(options.live || options.explain);
    midi.onKey = (channel) => {
      this.#keyChannel = channel + 1;
      this.#expectSound();
    };
  }

  get facts(): SilenceFacts {
    const { csound, timing } = this.#run;
    return {
      fullScale: csound.api.csoundGet0dBFS(csound.pointer),
      peak: this.#peak[0]!,
      notANumber: this.#notANumber,
      started: [...this.#started.values()],
      keyed: [...this.#keyed].map((number) => this.#started.get(number)!),
      keyChannel: this.#keyChannel,
      hasInput: this.#hasInput,
      causes: this.#notANumber ? (this.#origin ? [this.#origin] : []) : this.#causes,
      time: (timing.cycles * timing.ksmps) / timing.sampleRate,
      ended: this.#performance.ending !== undefined,
    };
  }

  /** For a host whose limiter has met such an output anyway, so that nothing here need look for one. */
  overflowed(notANumber: boolean): void {
    if (!this.#listening) this.#listenAgain();
    this.#overflowing = true;
    this.#notANumber ||= notANumber;
    if (!notANumber) this.#peak[0] = Math.max(this.#peak[0]!, BLOW_UP + 1);
  }

  command(command: EngineCommand): void {
    const { type } = command;
    if (type === 'askSilence') return this.#listenAgain();
    if (!this.#listening || (type !== 'channels' && type !== 'writeTable')) return;
    // What earlier notes showed no longer holds once the control that silenced them has moved.
    const isMended =
      type === 'channels' && this.#causes.some(({ channel }) => command.values.some(([name]) => name === channel));
    if (isMended && this.#options.live) this.#listenAgain();
    else this.#expectSound();
  }

  evaluated(): void {
    if (this.#options.live) this.#listenAgain();
    this.#settledAt = this.#after(SWAP_SECONDS);
    this.#traceAt = this.#settledAt;
  }

  beforeCycle(): void {
    if (!this.#listening) return;
    const { cycles } = this.#run.timing;
    if (cycles === 0) this.#expectSound();
    const isHunting = this.#notANumber && !this.#origin && this.#hunts < MAX_HUNTS;
    const isDue = cycles > 0 && (cycles === this.#traceAt || cycles === this.#reportAt);
    const isSilent = !this.#overflowing && this.#peak[0]! < AUDIBLE;
    this.#tracing = cycles >= this.#settledAt && (isHunting || (isDue && isSilent));
    if (this.#tracing) (this.#tracer ??= new SignalTracer(this.#run.csound)).begin();
  }

  afterCycle(): void {
    if (!this.#listening) return;
    const { csound, timing, emit } = this.#run;
    const { heap } = csound;
    const { fullScale, spin, spout, inputs, outputs } = this.#performance;
    const peak = peakOf(heap.f64, spout, timing.ksmps * outputs) / fullScale;
    // A host's samples have 32 bits, in which a larger number is infinite.
    if (!(Math.fround(peak) < Infinity)) this.#notANumber = this.#overflowing = true;
    else if (peak > this.#peak[0]!) this.#peak[0] = peak;
    if (peak > BLOW_UP) this.#overflowing = true;
    if (this.#tracing) this.#readTrace();

    if (this.#peak[0]! < AUDIBLE) {
      if (!this.#hasInput && peakOf(heap.f64, spin, timing.ksmps * inputs) >= AUDIBLE * fullScale) {
        this.#hasInput = true;
        this.#expectSound();
      }
      this.#countNotes();
    } else if (this.#options.live && !this.#overflowing) {
      this.#listening = false;
      return emit({ type: 'heard' });
    }
    if (this.#overflowing && this.#reportAt === 0) this.#reportAt = this.#after(REPORT_AFTER);
    if (this.#reportAt !== 0 && timing.cycles > this.#reportAt) this.#report();
  }

  close(): void {
    if (this.#listening && this.#performance.ending) this.#report();
  }

  #after(seconds: number): number {
    const { cycles, sampleRate, ksmps } = this.#run.timing;
    return cycles + Math.ceil((seconds * sampleRate) / ksmps);
  }

  /** Something has happened that may bring sound. If it does not, there may be more to say. */
  #expectSound(): void {
    if (!this.#listening) return;
    if (this.#traceAt < this.#run.timing.cycles || this.#traceAt === 0) this.#traceAt = this.#after(TRACE_AFTER);
    if (this.#reportAt === 0) this.#reportAt = this.#after(REPORT_AFTER);
  }

  #listenAgain(): void {
    this.#listening = true;
    this.#notANumber = this.#overflowing = this.#hasInput = false;
    this.#peak[0] = this.#keyChannel = this.#signals = this.#hunts = this.#traceAt = this.#reportAt = 0;
    this.#started.clear();
    this.#keyed.clear();
    [this.#causes, this.#origin, this.#reported] = [[], undefined, ''];
    this.#expectSound();
  }

  #countNotes(): void {
    const notes = this.#notes;
    for (let note = notes.first; note !== 0; note = notes.next(note)) {
      const number = notes.instrument(note);
      if (!this.#started.has(number)) {
        this.#started.set(number, notes.name(notes.definition(note)) || String(number));
        this.#expectSound();
      }
      if (notes.isMidi(note)) this.#keyed.add(number);
    }
  }

  #readTrace(): void {
    this.#tracing = false;
    const steps = this.#tracer!.end();
    if (this.#notANumber) {
      const end = this.#origin ? undefined : new Trail(steps).notANumber();
      this.#origin ??= end && this.#placed(end);
      this.#hunts++;
      return;
    }
    const signals = new Set(
      steps.filter(({ outputs }) => outputs[0]?.isAudio).map(({ block }) => this.#notes.text(block)),
    );
    if (signals.size < this.#signals) return;
    this.#signals = signals.size;
    const known = new Map<number, boolean>();
    const isEmpty = (table: number): boolean => known.get(table) ?? known.set(table, this.#isEmpty(table)).get(table)!;
    this.#causes = new Trail(steps).silence(isEmpty).map((end) => this.#placed(end));
  }

  #isEmpty(table: number): boolean {
    const samples = table >= 1 ? this.#run.tables.samples(Math.floor(table)) : undefined;
    if (!samples) return false;
    // An odd stride does not stay on one channel of a sound.
    const stride = Math.ceil(samples.length / TABLE_POINTS) | 1;
    for (let at = 0; at < samples.length; at += stride) if (samples[at] !== 0) return false;
    return true;
  }

  /** Csound may have read on to the next line by the time that it makes a part of an expression, so both are tried. */
  #placed({ step, ...cause }: TrailEnd): Cause {
    const { csound } = this.#run;
    const { opcode, inputs, block } = step;
    const place = csound.placeOf(block);
    const names = inputs.map(({ name }) => name).filter((name) => /^\w/.test(name));
    const words = [...new Set([SIGNS[opcode] ?? opcode, cause.variable ?? opcode, ...names])];
    const isLate = opcode.startsWith('##') || (opcode.endsWith('=') && csound.build.version === 6);
    const [likely, other] = (isLate ? [-1, 0] : [0, -1]).map((shift) => {
      const each = { ...place, line: Math.max(0, place.line + shift) };
      const location = this.#places.of(each);
      return { location, held: words.filter((word) => this.#places.near(each, word).line === location.line).length };
    });
    return { ...cause, opcode, ...(other!.held > likely!.held ? other! : likely!).location };
  }

  #report(): void {
    this.#reportAt = 0;
    if (!this.#options.live) return;
    const { emit } = this.#run;
    const { facts } = this;
    const { notANumber, peak, causes } = facts;
    const hasOverflowed = notANumber || peak > BLOW_UP;
    const message = overflowMessage(notANumber, causes[0]);
    if (hasOverflowed && !this.#warned.has(message)) {
      const { line = 0, file } = notANumber ? (causes[0] ?? {}) : {};
      this.#warned.add(message);
      emit({ type: 'diagnostic', diagnostic: { severity: 'warning', line, message, ...(file && { file }) } });
    }
    const news = hasOverflowed
      ? [message, facts.ended, notANumber || peak > RUNAWAY || Math.ceil(Math.log2(peak))].join()
      : JSON.stringify({ ...facts, time: 0, peak: peak > 0 });
    // After an overflow, the next stretch is judged by itself. If that is silent too, the overflow is still the reason.
    const isOver = this.#overflowing && !hasOverflowed;
    if (news !== this.#reported && !isOver) emit({ type: 'silence', facts });
    if (!isOver) this.#reported = news;
    if (!this.#overflowing) return;
    this.#overflowing = hasOverflowed;
    this.#notANumber = false;
    if (hasOverflowed) this.#peak[0] = 0;
  }
}
