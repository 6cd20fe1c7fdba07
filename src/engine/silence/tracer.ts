/** Records one k-cycle opcode by opcode, with the size of all that goes in and comes out. */

import type { Csound } from '../csound/csound.ts';
import { Notes, type Side } from '../csound/notes.ts';
import { Taps, type Tap } from '../csound/taps.ts';
import { CsoundArray } from '../opcode-api/array.ts';
import { OUTPUT, SENDS } from './roles.ts';

export interface Operand {
  address: number;
  /** Empty for a constant or a p-field. The names that the compiler makes start with `#`. */
  name: string;
  field: number;
  isAudio: boolean;
  /** A number's value, or the peak of a signal or an array. Other types have none. */
  value?: number;
  text?: string;
}

export interface Step {
  block: number;
  /** Without its form: `poscil`, or `##mul` for an operator. */
  opcode: string;
  inputs: Operand[];
  outputs: Operand[];
  /** An `init` step ran when its note began, so its values are those that it has now. */
  pass: 'init' | 'performed' | 'skipped';
  /** The call of the user-defined opcode that it is in. */
  caller?: Step;
}

/** These keep a trace within a few milliseconds. */
const MAX_NOTES_OF_ONE = 16;
const MAX_STEPS = 8000;
const MAX_DEPTH = 8;
const MAX_MEMBERS = 4096;
const NUMBER = /^[ikcpr]$/;

/** NaN when any of them is. */
export function peakOf(samples: Float64Array, from: number, count: number): number {
  let peak = 0;
  for (let at = from, end = from + count; at < end; at++) {
    const size = Math.abs(samples[at]!);
    // Comparing is several times quicker than `Math.max`, which is still what keeps a NaN.
    if (!(size <= peak)) peak = Math.max(peak, size);
  }
  return peak;
}

export class SignalTracer implements Tap {
  readonly #csound: Csound;
  readonly #notes: Notes;
  readonly #array: CsoundArray;
  readonly #taps: Taps;
  /** By block. `inputs` are measured before it performs, since an output may be the same variable. */
  readonly #tapped = new Map<number, { step: Step; ksmps: number; inputs?: Operand[] }>();
  #found: Step[] = [];
  #performed: Step[] = [];
  #turns = 0;

  constructor(csound: Csound) {
    this.#csound = csound;
    this.#notes = new Notes(csound);
    this.#array = new CsoundArray(csound);
    this.#taps = Taps.of(csound);
  }

  /** Call it before a k-cycle, and {@link end} after it. */
  begin(): void {
    const notes = this.#notes;
    for (let note = notes.first, last = 0, count = 0; note !== 0; last = note, note = notes.next(note)) {
      count = last !== 0 && notes.instrument(last) === notes.instrument(note) ? count + 1 : 0;
      if (count < MAX_NOTES_OF_ONE) this.#enter(note, undefined, 0);
    }
  }

  /** The steps that were not performed, then the others in the order in which they finished. */
  end(): Step[] {
    this.#taps.clear();
    const steps = [...this.#found.filter(({ pass }) => pass !== 'performed'), ...this.#performed];
    this.#tapped.clear();
    [this.#found, this.#performed, this.#turns] = [[], [], 0];
    return steps;
  }

  /** A loop keeps its first turn, unless a later one is the first to give what is not a number. */
  before(block: number): void {
    const tapped = this.#tapped.get(block)!;
    const { step, ksmps } = tapped;
    const isSettled = step.pass === 'performed' && (++this.#turns > MAX_STEPS || step.outputs.some(isBroken));
    tapped.inputs = isSettled ? undefined : step.inputs.map((each) => this.#measure(each, ksmps));
  }

  after(block: number): void {
    const { step, ksmps, inputs } = this.#tapped.get(block)!;
    if (!inputs) return;
    const outputs = step.outputs.map((each) => this.#measure(each, ksmps));
    if (step.pass === 'performed' && !outputs.some(isBroken)) return;
    if (step.pass === 'performed') this.#performed.splice(this.#performed.lastIndexOf(step), 1);
    this.#performed.push(Object.assign(step, { inputs, outputs, pass: 'performed' }));
  }

  #enter(note: number, caller: Step | undefined, depth: number): void {
    const notes = this.#notes;
    const ksmps = notes.ksmps(note);
    for (const pass of ['perform', 'init'] as const) {
      for (let block = notes.nextBlock(note, pass); block !== 0; block = notes.nextBlock(block, pass)) {
        if (this.#found.length >= MAX_STEPS) return;
        const step = this.#tapped.has(block) ? undefined : this.#read(block, ksmps, caller);
        if (!step) continue;
        this.#found.push(step);
        if (pass === 'perform') {
          step.pass = 'skipped';
          this.#tapped.set(block, { step, ksmps });
          this.#taps.add(block, this);
        }
        const callee = depth < MAX_DEPTH ? notes.callee(block) : 0;
        if (callee !== 0) this.#enter(callee, step, depth + 1);
      }
    }
  }

  /** Jumps, printing and the like pass no signal on, and are left out. */
  #read(block: number, ksmps: number, caller: Step | undefined): Step | undefined {
    const notes = this.#notes;
    const opcode = notes.opcode(block).replace(/[.:].*/, '');
    const hasOutputs = notes.firstOperand(notes.text(block), 'outputs') !== 0;
    const passesOn = OUTPUT.test(opcode) || SENDS.test(opcode) || /^(?:##)?(?:xout|array_set)$/.test(opcode);
    if (!hasOutputs && !passesOn && notes.callee(block) === 0) return undefined;
    const operands = (side: Side): Operand[] => {
      const found: Operand[] = [];
      for (let at = notes.firstOperand(notes.text(block), side); at !== 0; at = notes.nextOperand(at)) {
        const address = notes.argument(block, side, found.length);
        const name = notes.variableName(notes.variable(at));
        found.push(this.#measure({ address, name, field: notes.fieldNumber(at), isAudio: false }, ksmps));
      }
      return found;
    };
    return { block, opcode, inputs: operands('inputs'), outputs: operands('outputs'), pass: 'init', caller };
  }

  #measure(operand: Operand, ksmps: number): Operand {
    const { address } = operand;
    const { f64 } = this.#csound.heap;
    const type = address === 0 ? '' : operand.field > 0 ? 'p' : this.#notes.type(address);
    if (type === 'a') return { ...operand, isAudio: true, value: peakOf(f64, address >> 3, ksmps) };
    if (NUMBER.test(type)) return { ...operand, value: f64[address >> 3]! };
    if (type === 'S') return { ...operand, text: this.#csound.string(address) };
    const array = Object.assign(this.#array, { address });
    if (type !== '[' || array.length === 0 || !/^[aik]$/.test(array.type)) return operand;
    const value = peakOf(f64, array.start, Math.min(MAX_MEMBERS, array.length * array.stride));
    return { ...operand, isAudio: array.type === 'a', value };
  }
}

export function isBroken({ value = 0 }: Operand): boolean {
  return !Number.isFinite(value);
}
