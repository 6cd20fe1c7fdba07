/** Envelopes that a signal starts, rather than the note. */

import { openSignal, type Call } from '../../opcode-api/call.ts';
import type { Run } from '../../opcode-api/family.ts';

/** A release has ended once it is this quiet. */
const SILENCE = 1e-5;

/** Steps a second: a sample each at audio rate, and else a k-cycle. */
function rateOf(call: Call, audio: boolean): number {
  return audio ? call.sampleRate : call.sampleRate / call.ksmps;
}

class Gated {
  #level = 0;
  /** The steps since the gate opened, and those of the attack and decay that were fixed then. */
  #step = 0;
  #attack = 1;
  #decay = 1;
  #sustain = 0;
  #fall = 0;
  #open = false;

  /** Takes this k-cycle's inputs. */
  read(call: Call, rate: number): void {
    this.#open = call.number(5) > 0;
    this.#sustain = Math.min(1, Math.max(0, call.number(3)));
    if (!this.#open) {
      this.#step = 0;
      this.#fall = call.number(4) > 0 ? 0.001 ** (1 / (call.number(4) * rate)) : 0;
    } else if (this.#step === 0) {
      this.#attack = Math.max(1, Math.floor(call.number(1) * rate));
      this.#decay = Math.max(1, Math.floor(call.number(2) * rate));
    }
  }

  next(): number {
    const level = this.#level;
    if (!this.#open) return (this.#level = level < SILENCE ? 0 : level * this.#fall);
    const step = this.#step++;
    if (step < this.#attack && level < 1 - 1 / this.#attack) return (this.#level += 1 / this.#attack);
    const decays = step < this.#attack + this.#decay && level > this.#sustain;
    return (this.#level = decays ? level + (this.#sustain - 1) / this.#decay : this.#sustain);
  }
}

function defineGated({ opcodes }: Run): void {
  const gated = { name: 'gtadsr', state: () => new Gated() };
  opcodes.define({
    ...gated,
    outputs: 'k',
    inputs: 'kkkkkk',
    perform(call, envelope) {
      envelope.read(call, rateOf(call, false));
      call.setNumber(0, envelope.next() * call.number(0));
    },
  });
  for (const first of 'ka') {
    const stride = first === 'a' ? 1 : 0;
    opcodes.define({
      ...gated,
      outputs: 'a',
      inputs: `${first}kkkkk`,
      perform(call, envelope) {
        const { samples, endSample } = call;
        const input = call.signal(0);
        const output = openSignal(call);
        envelope.read(call, rateOf(call, true));
        for (let i = call.firstSample; i < endSample; i++) {
          samples[output + i] = envelope.next() * samples[input + i * stride]!;
        }
      },
    });
  }
}

/** Until its first trigger it rests on its last value, as it does after each run. */
class Segments {
  readonly #values: number[] = [];
  /** In steps. */
  readonly #lengths: number[] = [];
  readonly #exponential: boolean;
  #segment = Infinity;
  #step = 0;

  constructor(call: Call, rate: number, exponential: boolean) {
    const count = call.inputCount;
    if (count < 4 || count % 2 !== 0) throw new Error('it needs a first value, and then a time and a value or more');
    for (let input = 1; input < count; input += 2) this.#values.push(call.number(input));
    for (let input = 2; input < count; input += 2) this.#lengths.push(Math.max(0, call.number(input) * rate));
    if (exponential && this.#values.some((value) => !(value * call.number(1) > 0))) {
      throw new Error('its values must all be above 0, or all below');
    }
    this.#exponential = exponential;
  }

  read(call: Call): void {
    if (call.number(0) === 1) this.#segment = this.#step = 0;
  }

  next(): number {
    const lengths = this.#lengths;
    this.#step++;
    while (this.#segment < lengths.length && this.#step >= lengths[this.#segment]!) {
      this.#step -= lengths[this.#segment++]!;
    }
    if (this.#segment >= lengths.length) return this.#values[lengths.length]!;
    const from = this.#values[this.#segment]!;
    const to = this.#values[this.#segment + 1]!;
    const part = this.#step / lengths[this.#segment]!;
    return this.#exponential ? from * (to / from) ** part : from + (to - from) * part;
  }
}

function defineSegments({ opcodes }: Run, name: string, exponential: boolean): void {
  opcodes.define({
    name,
    outputs: 'k',
    inputs: 'km',
    state: (call) => new Segments(call, rateOf(call, false), exponential),
    perform(call, segments) {
      segments.read(call);
      call.setNumber(0, segments.next());
    },
  });
  opcodes.define({
    name,
    outputs: 'a',
    inputs: 'km',
    state: (call) => new Segments(call, rateOf(call, true), exponential),
    perform(call, segments) {
      const { samples, endSample } = call;
      const output = openSignal(call);
      segments.read(call);
      for (let i = call.firstSample; i < endSample; i++) samples[output + i] = segments.next();
    },
  });
}

export function defineEnvelopes(run: Run): void {
  defineGated(run);
  for (const name of ['trigLinseg', 'triglinseg']) defineSegments(run, name, false);
  for (const name of ['trigExpseg', 'trigexpseg']) defineSegments(run, name, true);
}
