/** `display` and `dispfft`, which send their signal to the interface. A spectrum is worked out only when one is due. */

import { Fft } from '../../../analysis/fft.ts';
import type { Call } from '../../opcode-api/call.ts';
import type { FamilyHooks, Run } from '../../opcode-api/family.ts';
import type { SignalFrame } from '../../protocol.ts';

const MAX_WAVEFORM = 2 ** 16;
const WINDOW = { min: 16, max: 2 ** 16 };

/** The latest samples of one signal. */
class Trace {
  readonly variable: string;
  readonly kind: SignalFrame['kind'];
  readonly sampleRate: number;
  /** The frame that waits for the next flush. */
  readonly frame: Float32Array;
  ready = false;
  readonly #ring: Float32Array;
  readonly #period: number;
  #at = 0;
  #left: number;

  constructor(variable: string, kind: SignalFrame['kind'], sampleRate: number, period: number, length: number) {
    this.variable = variable;
    this.kind = kind;
    this.sampleRate = sampleRate;
    this.#ring = new Float32Array(length);
    this.frame = new Float32Array(length);
    this.#left = this.#period = period;
  }

  add(samples: Float64Array, start: number, count: number): void {
    const ring = this.#ring;
    for (let i = 0; i < count; i++) {
      ring[this.#at] = samples[start + i]!;
      if (++this.#at === ring.length) this.#at = 0;
      if (--this.#left > 0) continue;
      this.#left = this.#period;
      if (this.ready) continue;
      this.ready = true;
      for (let j = 0; j < ring.length; j++) this.frame[j] = ring[(this.#at + j) % ring.length]!;
    }
  }
}

/** Magnitudes through a Hann window, scaled so that a sine's is its amplitude. */
class Analyser {
  readonly #fft: Fft;
  readonly #window: Float64Array;

  constructor(size: number) {
    this.#fft = new Fft(size);
    this.#window = Float64Array.from({ length: size }, (_, i) => (2 - 2 * Math.cos((2 * Math.PI * i) / size)) / size);
  }

  magnitudes(frame: Float32Array): Float32Array {
    const { data } = this.#fft;
    for (let i = 0; i < frame.length; i++) data[i] = frame[i]! * this.#window[i]!;
    this.#fft.forward();
    const bins = new Float32Array(frame.length / 2 + 1);
    for (let bin = 0; bin < bins.length; bin++) bins[bin] = Math.sqrt(data[2 * bin]! ** 2 + data[2 * bin + 1]! ** 2);
    return bins;
  }
}

export default function display(run: Run): FamilyHooks {
  const { api, pointer } = run.csound;
  /** Of the notes that show one variable, the last to have a frame is sent. */
  const due = { waveform: new Map<string, Trace>(), spectrum: new Map<string, Trace>() };
  const analysers = new Map<number, Analyser>();

  function define(name: string, kind: SignalFrame['kind'], inputs: string, audio: boolean): void {
    run.opcodes.define({
      name,
      outputs: '',
      inputs: (audio ? 'a' : 'k') + inputs,
      state(call: Call) {
        const rate = audio ? call.sampleRate : call.sampleRate / call.ksmps;
        const period = Math.floor(call.number(1) * rate);
        const size = call.number(2);
        if (!(period >= 1)) throw new Error('the period must be at least one sample long');
        if (kind === 'spectrum' && !(size >= WINDOW.min && size <= WINDOW.max && Number.isInteger(Math.log2(size)))) {
          throw new Error(`the window size must be a power of two from ${WINDOW.min} to ${WINDOW.max}`);
        }
        const length = kind === 'spectrum' ? size : Math.min(MAX_WAVEFORM, period * Math.max(1, Math.floor(size)));
        return new Trace(call.inputName(0), kind, rate, period, length);
      },
      perform(call, trace) {
        const waiting = trace.ready;
        trace.add(call.samples, call.signal(0), audio ? call.ksmps : 1);
        if (waiting || !trace.ready) return;
        const other = due[kind].get(trace.variable);
        if (other) other.ready = false;
        due[kind].set(trace.variable, trace);
      },
    });
  }

  function send(trace: Trace): void {
    const { variable, kind, sampleRate, frame } = trace;
    if (kind === 'spectrum' && !analysers.has(frame.length)) analysers.set(frame.length, new Analyser(frame.length));
    const samples = kind === 'spectrum' ? analysers.get(frame.length)!.magnitudes(frame) : frame.slice();
    const scale = 1 / api.csoundGet0dBFS(pointer);
    for (let i = 0; i < samples.length; i++) samples[i]! *= scale;
    trace.ready = false;
    due[kind].delete(variable);
    run.emit({ type: 'signal', frame: { variable, kind, sampleRate, samples } });
  }

  run.opcodes.remove('display');
  run.opcodes.remove('dispfft');
  for (const audio of [true, false]) {
    define('display', 'waveform', 'ioo', audio);
    define('dispfft', 'spectrum', 'iiooooo', audio);
  }
  return {
    flush() {
      due.waveform.forEach(send);
      due.spectrum.forEach(send);
    },
  };
}
