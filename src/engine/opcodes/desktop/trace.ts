import type { Csound } from '../../csound/csound.ts';
import type { Call } from '../../opcode-api/call.ts';
import type { Run } from '../../opcode-api/family.ts';
import { SPECTRUM } from '../../wasm/layout.ts';

/** The formats whose first number in each bin is an amplitude: with a frequency, and with a phase. */
const FORMATS = [0, 1];

/** `pvstrace` keeps the loudest bins of each frame. */
class LoudestBins {
  readonly #csound: Csound;
  readonly #amplitudes: Float32Array;
  /** For ordering the kept bins by amplitude without a comparator, which would allocate. */
  readonly #ranks: Float64Array;
  #frame = 0;

  constructor(csound: Csound, call: Call) {
    const { api, heap, pointer } = (this.#csound = csound);
    const [input, output] = [call.inputAddress(0), call.outputAddress(0)];
    const bins = (heap.word(input + SPECTRUM.size) >> 1) + 1;
    if (heap.word(input + SPECTRUM.data) === 0) throw new Error('its input has not been analysed');
    if (heap.word(input + SPECTRUM.sliding) !== 0) throw new Error('it cannot take a sliding analysis');
    if (!FORMATS.includes(heap.word(input + SPECTRUM.format))) throw new Error('its input must hold amplitudes');
    if (input !== output) {
      heap.u8.copyWithin(output, input, input + SPECTRUM.count);
      heap.setWord(output + SPECTRUM.count, 1);
      api.csoundAuxalloc(pointer, 8 * bins, output + SPECTRUM.buffer);
    }
    this.#amplitudes = new Float32Array(bins);
    this.#ranks = new Float64Array(bins);
    if (call.outputCount > 1) call.outputArray(1).resize(bins);
  }

  perform(call: Call): void {
    const { heap } = this.#csound;
    const input = call.inputAddress(0);
    const output = call.outputAddress(0);
    const frame = heap.word(input + SPECTRUM.count);
    if (frame === this.#frame) return;
    const bins = this.#amplitudes.length;
    if (heap.word(input + SPECTRUM.size) >> 1 !== bins - 1) throw new Error('the size of its input has changed');
    heap.setWord(output + SPECTRUM.count, (this.#frame = frame));

    const { f32 } = heap;
    const from = heap.word(input + SPECTRUM.data) >> 2;
    const to = heap.word(output + SPECTRUM.data) >> 2;
    const lists = call.outputCount > 1;
    const first = lists ? call.number(3) : 0;
    const end = lists && call.number(4) > 0 ? call.number(4) : bins;
    const amplitudes = this.#amplitudes;
    for (let bin = 0; bin < bins; bin++) amplitudes[bin] = bin >= first && bin < end ? f32[from + 2 * bin]! : 0;
    const wanted = Math.min(bins, Math.max(1, Math.trunc(call.number(1)) || 0));
    const threshold = amplitudes.sort()[bins - wanted]!;
    for (let bin = 0; bin < bins; bin++) {
      const kept = bin >= first && bin < end && f32[from + 2 * bin]! >= threshold;
      f32[to + 2 * bin] = kept ? f32[from + 2 * bin]! : 0;
      f32[to + 2 * bin + 1] = kept ? f32[from + 2 * bin + 1]! : 0;
    }
    if (lists) this.#list(call, to);
  }

  /** Gives the numbers of the bins that sound in the output, and then zeros. */
  #list(call: Call, frame: number): void {
    const list = call.outputArray(1);
    const ranks = this.#ranks;
    const bins = ranks.length;
    list.resize(bins);
    const { f32, i32, f64 } = this.#csound.heap;
    const { start } = list;
    const byAmplitude = call.number(2) !== 0;
    for (let bin = 0; bin < bins; bin++) {
      // The bits of a positive float are in its order, and leave room in a double for the bin.
      const quietness = byAmplitude ? 2 ** 31 - i32[frame + 2 * bin]! : 0;
      ranks[bin] = f32[frame + 2 * bin]! > 0 ? quietness * bins + bin : Infinity;
    }
    ranks.sort();
    for (let i = 0; i < bins; i++) f64[start + i] = ranks[i] === Infinity ? 0 : ranks[i]! % bins;
  }
}

export function defineTrace({ opcodes, csound }: Run): void {
  const trace = {
    name: 'pvstrace',
    state: (call: Call) => new LoudestBins(csound, call),
    perform: (call: Call, state: LoudestBins) => state.perform(call),
  };
  opcodes.define({ ...trace, outputs: 'f', inputs: 'fk' });
  opcodes.define({ ...trace, outputs: 'fk[]', inputs: 'fkooo' });
}
