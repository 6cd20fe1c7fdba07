import { openSignal, type Call } from '../../opcode-api/call.ts';
import type { Run } from '../../opcode-api/family.ts';

/** Shelves with six poles to a decade, from 50 Hz. Each zero lies above its pole by a step that sets the slope. */
const SHELVES = { count: 15, lowest: 50, perDecade: 6 };

class FractalNoise {
  readonly #poles = new Float64Array(SHELVES.count);
  readonly #zeros = new Float64Array(SHELVES.count);
  readonly #memory = new Float64Array(SHELVES.count);
  #beta = NaN;
  #random: number;

  constructor(seed: number) {
    this.#random = seed;
  }

  perform(call: Call): void {
    const { samples, endSample } = call;
    const output = openSignal(call);
    const amplitude = call.number(0);
    if (call.number(1) !== this.#beta) this.#tune(call.number(1), call.sampleRate);
    const poles = this.#poles;
    const zeros = this.#zeros;
    const memory = this.#memory;
    let random = this.#random;
    for (let i = call.firstSample; i < endSample; i++) {
      random ^= random << 13;
      random ^= random >>> 17;
      random ^= random << 5;
      let value = random / 2 ** 31;
      for (let shelf = 0; shelf < SHELVES.count; shelf++) {
        const inner = value + poles[shelf]! * memory[shelf]!;
        value = inner - zeros[shelf]! * memory[shelf]!;
        memory[shelf] = inner;
      }
      samples[output + i] = value * amplitude;
    }
    this.#random = random;
  }

  #tune(beta: number, sampleRate: number): void {
    this.#beta = beta;
    for (let shelf = 0; shelf < SHELVES.count; shelf++) {
      const angle = (2 * Math.PI * SHELVES.lowest * 10 ** (shelf / SHELVES.perDecade)) / sampleRate;
      this.#poles[shelf] = Math.exp(-angle);
      this.#zeros[shelf] = Math.exp(-angle * 10 ** (beta / (2 * SHELVES.perDecade)));
    }
  }
}

export function defineFractalNoise({ opcodes }: Run): void {
  // Each call has noise of its own, and each run the same.
  let calls = 0;
  opcodes.define({
    name: 'fractalnoise',
    outputs: 'a',
    inputs: 'kk',
    state: () => new FractalNoise(Math.imul(++calls, 0x9e3779b1)),
    perform: (call, noise) => noise.perform(call),
  });
}
