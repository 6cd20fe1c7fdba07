import { changeByChannel, TRANSPORT_CHANNELS } from '../../format/transport.ts';
import type { Run } from '../opcode-api/family.ts';
import type { Clock } from './clock.ts';

/** The channels that can be written, with the tempo first, and then those that only count. */
const NAMES = Object.values(TRANSPORT_CHANNELS);
const SETTABLE = 5;
/** Far past any music, and low enough that a k-cycle cannot go round a loop without end. */
const MAX_WRITTEN_TEMPO = 100_000;

/** The channels in which an instrument reads the transport. Whoever writes the tempo, state or metre there sets it. */
export class ClockChannels {
  readonly #run: Run;
  readonly #clock: Clock;
  /** Where each is among the heap's doubles; 0 for a name that the instrument has given to a string of its own. */
  readonly #places: Int32Array;
  /** What the clock last gave each channel, and what the channel was last seen to hold. */
  readonly #given = new Float64Array(SETTABLE).fill(NaN);
  readonly #seen = new Float64Array(SETTABLE);
  #settings: object | undefined;
  #metre: object | undefined;

  constructor(run: Run, clock: Clock) {
    this.#run = run;
    this.#clock = clock;
    this.#places = Int32Array.from(NAMES, (name) => run.channels.numberAddress(name) >> 3);
  }

  publish(): void {
    const { settings, tempo, metre } = this.#clock;
    // Only the tempo changes without these being replaced.
    if (tempo !== this.#given[0] || settings !== this.#settings || metre !== this.#metre) {
      this.#settings = settings;
      this.#metre = metre;
      this.#give(0, tempo);
      this.#give(1, Number(settings.playing));
      this.#give(2, Number(settings.recording));
      this.#give(3, metre[0]);
      this.#give(4, metre[1]);
    }
    this.#count();
  }

  /** Obeys what has been written since it last looked. Stopping in this way returns to the start. */
  listen(): void {
    const { f64 } = this.#run.csound.heap;
    const places = this.#places;
    const seen = this.#seen;
    for (let i = 0; i < SETTABLE; i++) if (f64[places[i]!] !== seen[i]) this.#obey(i);
  }

  #obey(index: number): void {
    const clock = this.#clock;
    const value = this.#run.csound.heap.f64[this.#places[index]!]!;
    if (this.#places[index] === 0 || Object.is(value, this.#seen[index])) return;
    this.#seen[index] = value;
    if (index === 0) {
      if (value > 0 && value <= MAX_WRITTEN_TEMPO) clock.bend((this.#given[0] = value));
      return;
    }
    const change = changeByChannel(NAMES[index]!, value, clock.settings.metre);
    clock.change(change.playing === false ? { ...change, beat: 0 } : change);
    this.#given[index] = value;
    this.#count();
  }

  #count(): void {
    const { f64 } = this.#run.csound.heap;
    const places = this.#places;
    const { beat, samples } = this.#clock;
    if (places[5] !== 0) f64[places[5]!] = beat;
    if (places[6] !== 0) f64[places[6]!] = samples / this.#run.timing.sampleRate;
    if (places[7] !== 0) f64[places[7]!] = samples;
  }

  #give(index: number, value: number): void {
    if (value === this.#given[index]) return;
    this.#given[index] = this.#seen[index] = value;
    if (this.#places[index] !== 0) this.#run.csound.heap.f64[this.#places[index]!] = value;
  }
}
