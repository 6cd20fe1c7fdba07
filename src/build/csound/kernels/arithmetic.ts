/** Arithmetic on signals, and mixing them into the output. In a name, `a` is a signal and `k` a number. */

import { argument, noteOf, OK, wholeCycle } from './block';
import * as original from './original';
import { CHANNELS, HAS_OUTPUT, KSMPS } from './output';
import { add, multiply, subtract } from './pairs';

export const enum Operation {
  add,
  subtract,
  multiply,
  divide,
  /** Gives the first input. */
  assign,
}

export const enum Inputs {
  aa,
  ak,
  ka,
}

function apply(operation: Operation, a: v128, b: v128): v128 {
  if (operation === Operation.add) return add(a, b);
  if (operation === Operation.subtract) return subtract(a, b);
  if (operation === Operation.multiply) return multiply(a, b);
  return operation === Operation.divide ? f64x2.div(a, b) : a;
}

/** Sixteen samples at a time while there are so many, and then one by one. */
function combine(operation: Operation, inputs: Inputs, to: i32, a: i32, b: i32, bytes: i32): void {
  const k = v128.load64_splat(inputs === Inputs.ka ? a : b);
  const leftIsK = inputs === Inputs.ka;
  const rightIsK = inputs === Inputs.ak;
  let left = bytes & -128;
  if (left !== 0) {
    do {
      // An offset costs nothing only when it is written out like this.
      v128.store(to, apply(operation, leftIsK ? k : v128.load(a), rightIsK ? k : v128.load(b)));
      v128.store(to, apply(operation, leftIsK ? k : v128.load(a, 16), rightIsK ? k : v128.load(b, 16)), 16);
      v128.store(to, apply(operation, leftIsK ? k : v128.load(a, 32), rightIsK ? k : v128.load(b, 32)), 32);
      v128.store(to, apply(operation, leftIsK ? k : v128.load(a, 48), rightIsK ? k : v128.load(b, 48)), 48);
      v128.store(to, apply(operation, leftIsK ? k : v128.load(a, 64), rightIsK ? k : v128.load(b, 64)), 64);
      v128.store(to, apply(operation, leftIsK ? k : v128.load(a, 80), rightIsK ? k : v128.load(b, 80)), 80);
      v128.store(to, apply(operation, leftIsK ? k : v128.load(a, 96), rightIsK ? k : v128.load(b, 96)), 96);
      v128.store(to, apply(operation, leftIsK ? k : v128.load(a, 112), rightIsK ? k : v128.load(b, 112)), 112);
      to += 128;
      a += 128;
      b += 128;
    } while ((left -= 128));
  }
  left = bytes & 127;
  if (left === 0) return;
  do {
    const result = apply(operation, leftIsK ? k : v128.load64_splat(a), rightIsK ? k : v128.load64_splat(b));
    v128.store64_lane(to, result, 0);
    to += 8;
    a += 8;
    b += 8;
  } while ((left -= 8));
}

function hasZero(signal: i32, bytes: i32): bool {
  for (let at = 0; at !== bytes; at += 8) if (load<f64>(signal + at) === 0) return true;
  return false;
}

/** Performs an operator's block for a k-cycle of so many bytes. It is left to Csound if that is 0, or if Csound would warn. */
export function operate(operation: Operation, inputs: Inputs, block: i32, bytes: i32): bool {
  const right = argument(block, operation === Operation.assign ? 1 : 2);
  const divides = operation === Operation.divide && inputs !== Inputs.ka;
  if (bytes === 0 || (divides && hasZero(right, inputs === Inputs.aa ? bytes : 8))) return false;
  combine(operation, inputs, argument(block, 0), argument(block, 1), right, bytes);
  return true;
}

function asOpcode(operation: Operation, inputs: Inputs, csound: i32, block: i32): i32 {
  return operate(operation, inputs, block, wholeCycle(noteOf(block))) ? OK : original.opcode(csound, block);
}

export function addaa(csound: i32, block: i32): i32 {
  return asOpcode(Operation.add, Inputs.aa, csound, block);
}

export function addak(csound: i32, block: i32): i32 {
  return asOpcode(Operation.add, Inputs.ak, csound, block);
}

export function addka(csound: i32, block: i32): i32 {
  return asOpcode(Operation.add, Inputs.ka, csound, block);
}

export function subaa(csound: i32, block: i32): i32 {
  return asOpcode(Operation.subtract, Inputs.aa, csound, block);
}

export function subak(csound: i32, block: i32): i32 {
  return asOpcode(Operation.subtract, Inputs.ak, csound, block);
}

export function subka(csound: i32, block: i32): i32 {
  return asOpcode(Operation.subtract, Inputs.ka, csound, block);
}

export function mulaa(csound: i32, block: i32): i32 {
  return asOpcode(Operation.multiply, Inputs.aa, csound, block);
}

export function mulak(csound: i32, block: i32): i32 {
  return asOpcode(Operation.multiply, Inputs.ak, csound, block);
}

export function mulka(csound: i32, block: i32): i32 {
  return asOpcode(Operation.multiply, Inputs.ka, csound, block);
}

export function divaa(csound: i32, block: i32): i32 {
  return asOpcode(Operation.divide, Inputs.aa, csound, block);
}

export function divak(csound: i32, block: i32): i32 {
  return asOpcode(Operation.divide, Inputs.ak, csound, block);
}

export function divka(csound: i32, block: i32): i32 {
  return asOpcode(Operation.divide, Inputs.ka, csound, block);
}

/** `a1 = a2` */
export function gaassign(csound: i32, block: i32): i32 {
  return asOpcode(Operation.assign, Inputs.aa, csound, block);
}

function mix(to: i32, from: i32, bytes: i32): void {
  combine(Operation.add, Inputs.aa, to, to, from, bytes);
}

/** `a1 += a2` */
export function addina(csound: i32, block: i32): i32 {
  const bytes = wholeCycle(noteOf(block));
  if (bytes === 0) return original.opcode(csound, block);
  mix(argument(block, 0), argument(block, 1), bytes);
  return OK;
}

/** `out` and `outs` */
export function outall(csound: i32, block: i32): i32 {
  const bytes = wholeCycle(noteOf(block));
  if (bytes === 0 || (CSOUND === 6 && load<i32>(csound, HAS_OUTPUT) === 0)) return original.opcode(csound, block);
  const channels = min(load<i32>(load<i32>(block, BLOCK_text), TEXT_inputCount), load<i32>(csound, CHANNELS));
  const stride = CSOUND === 6 ? bytes : load<i32>(csound, KSMPS) << 3;
  const output = load<i32>(noteOf(block), NOTE_output);
  for (let n = 0; n < channels; n++) mix(output + n * stride, argument(block, n), bytes);
  return OK;
}
