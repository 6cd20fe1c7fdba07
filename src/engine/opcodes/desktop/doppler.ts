import { openSignal, type Call } from '../../opcode-api/call.ts';
import type { Run } from '../../opcode-api/family.ts';

const DEFAULTS = { speed: 340.29, cutoff: 6 };
/** In samples. The first is room for 230 m of air at 48000 Hz, and the last for 87 s. */
const ROOM = { first: 2 ** 15, most: 2 ** 22 };

/** The sound that is on its way from the source to the microphone. */
class Air {
  /** Pairs of a sample and the position from which it was sent, in a ring. */
  #ring = new Float64Array(2 * ROOM.first);
  #mask = ROOM.first - 1;
  #sent = 0;
  /** The latest sample to have arrived. */
  #heard = 0;
  #offset = NaN;
  readonly #samplesPerMetre: number;
  readonly #smoothing: number;

  constructor(call: Call) {
    const speed = call.number(3) === -1 ? DEFAULTS.speed : call.number(3);
    const cutoff = call.number(4) === -1 ? DEFAULTS.cutoff : call.number(4);
    if (!(speed > 0)) throw new Error(`the speed of sound must be above 0, not ${speed}`);
    this.#samplesPerMetre = call.sampleRate / speed;
    this.#smoothing = 1 / (1 + call.sampleRate / (2 * Math.PI * Math.max(0, cutoff)));
  }

  perform(call: Call): void {
    const { samples, endSample } = call;
    const input = call.signal(0);
    const output = openSignal(call);
    const source = call.number(1);
    const microphone = call.number(2);
    if (this.#sent - this.#heard + endSample + 2 > this.#mask && this.#mask + 1 < ROOM.most) this.#grow();
    const ring = this.#ring;
    const mask = this.#mask;
    if (!Number.isFinite(this.#offset)) this.#offset = source - microphone;

    for (let i = call.firstSample; i < endSample; i++) {
      const now = this.#sent++;
      ring[2 * (now & mask)] = samples[input + i]!;
      ring[2 * (now & mask) + 1] = source;
      // What counts is where the source was when it made the sound that is arriving.
      this.#offset += this.#smoothing * (ring[2 * (this.#heard & mask) + 1]! - microphone - this.#offset);
      const time = now - Math.min(Math.abs(this.#offset) * this.#samplesPerMetre || 0, ROOM.most / 2);
      const whole = Math.floor(time);
      const heard = (this.#heard = Math.max(this.#heard, whole));
      const earlier = heard === 0 ? 0 : ring[2 * ((heard - 1) & mask)]!;
      samples[output + i] = time < 0 ? 0 : earlier + (time - whole) * (ring[2 * (heard & mask)]! - earlier);
    }
  }

  #grow(): void {
    const ring = new Float64Array(2 * this.#ring.length);
    // A sample's place in a ring twice as long is its old one, or that one in the second half.
    ring.set(this.#ring);
    ring.set(this.#ring, this.#ring.length);
    this.#ring = ring;
    this.#mask = 2 * this.#mask + 1;
  }
}

export function defineDoppler({ opcodes }: Run): void {
  opcodes.define({
    name: 'doppler',
    outputs: 'a',
    inputs: 'akkjj',
    state: (call) => new Air(call),
    perform: (call, air) => air.perform(call),
  });
}
