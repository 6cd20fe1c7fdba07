/** The maths on arrays that desktop Csound keeps in a plugin, which this build lacks. */

import type { CsoundArray } from '../../opcode-api/array.ts';
import type { Call } from '../../opcode-api/call.ts';
import type { Run } from '../../opcode-api/family.ts';
import { OF_ONE, OF_TWO } from './functions.ts';

type Work = (call: Call) => void;

/** The output array, given the shape of the first input. */
function shaped(call: Call): CsoundArray {
  const output = call.outputArray(0);
  output.reshape(call.array(0));
  return output;
}

/** The second array, which must have a member for each of the first's. */
function partner(call: Call): CsoundArray {
  const { length } = call.array(0);
  const second = call.array(1);
  if (second.length < length) throw new Error(`the second array has ${second.length} members, and needs ${length}`);
  return second;
}

function mapping(apply: (value: number, call: Call) => number): Work {
  return (call) => {
    const { start, length } = shaped(call);
    const from = call.array(0).start;
    const { samples } = call;
    for (let i = 0; i < length; i++) samples[start + i] = apply(samples[from + i]!, call);
  };
}

function pairing(apply: (first: number, second: number) => number): Work {
  return (call) => {
    partner(call);
    const { start, length } = shaped(call);
    const first = call.array(0).start;
    const second = call.array(1).start;
    const { samples } = call;
    for (let i = 0; i < length; i++) samples[start + i] = apply(samples[first + i]!, samples[second + i]!);
  };
}

function folding(initial: number, apply: (total: number, value: number) => number): Work {
  return (call) => {
    const { start, length } = call.array(0);
    const { samples } = call;
    let total = initial;
    for (let i = 0; i < length; i++) total = apply(total, samples[start + i]!);
    call.setNumber(0, total);
  };
}

function dot(call: Call): void {
  const { start, length } = call.array(0);
  const second = partner(call).start;
  const { samples } = call;
  let total = 0;
  for (let i = 0; i < length; i++) total += samples[start + i]! * samples[second + i]!;
  call.setNumber(0, total);
}

function sorting(descending: boolean): Work {
  // Sorting a part of the memory would need a new view on every k-cycle, so each length keeps a copy to sort.
  const copies = new Map<number, Float64Array>();
  return (call) => {
    const { start, length } = shaped(call);
    const from = call.array(0).start;
    const { samples } = call;
    if (copies.size > 64) copies.clear();
    if (!copies.has(length)) copies.set(length, new Float64Array(length));
    const copy = copies.get(length)!;
    for (let i = 0; i < length; i++) copy[i] = samples[from + i]!;
    copy.sort();
    for (let i = 0; i < length; i++) samples[start + i] = copy[descending ? length - 1 - i : i]!;
  };
}

function logarithm(value: number, call: Call): number {
  const base = call.number(1);
  return base === 0 ? Math.log(value) : Math.log(value) / Math.log(base);
}

export default function arrays({ opcodes }: Run): void {
  /** `x` stands for the rate. As on the desktop, a k-rate form only sizes its output at init. */
  const define = (name: string, outputs: string, inputs: string, work: Work, rates = 'ik'): void => {
    for (const rate of rates) {
      const form = { name, outputs: outputs.replace('x', rate), inputs: inputs.replaceAll('x', rate) };
      if (rate === 'i') opcodes.define({ ...form, init: work });
      else opcodes.define({ ...form, perform: work, ...(outputs === 'x[]' && { init: shaped }) });
    }
  };

  for (const [name, apply] of Object.entries(OF_ONE)) define(name, 'x[]', 'x[]', mapping(apply));
  for (const [name, apply] of Object.entries(OF_TWO)) {
    // The build has the k-rate `taninv2`, and the k-rate `log` with a base.
    define(name, 'x[]', 'x[]x[]', pairing(apply), name === 'taninv2' ? 'i' : 'ik');
    const withNumber = mapping((value, call) => apply(value, call.number(1)));
    define(name, 'x[]', 'x[]x', withNumber);
  }
  const limit = mapping((value, call) => {
    const low = call.number(1);
    return value < low ? low : Math.min(value, call.number(2));
  });
  const sum = folding(0, (total, value) => total + value);
  const product = folding(1, (total, value) => total * value);
  define('log', 'x[]', 'x[]i', mapping(logarithm), 'i');
  define('limit', 'x[]', 'x[]xx', limit);
  define('sorta', 'x[]', 'x[]', sorting(false));
  define('sortd', 'x[]', 'x[]', sorting(true));
  define('dot', 'x', 'x[]x[]', dot);
  define('sum', 'x', 'x[]', sum);
  define('product', 'x', 'x[]', product);
}
