/** `ftconv`, which adds up the products of its input's latest spectra with those of an impulse response's parts. */

import { argument, noteOf, OK, wholeCycle } from './block';
import { copy, fill } from './bytes';
import { csoundRealFFT2 } from './csound';
import * as original from './original';
import { add, multiply, pair, swap } from './pairs';

/** What follows the opcode's arguments, of which eight are outputs. */
@unmanaged
class Partitions {
  isReady!: i32;
  channels!: i32;
  /** The samples of this part that have come in. */
  filled!: i32;
  parts!: i32;
  partSize!: i32;
  /** The part of the ring that is being filled. */
  newest!: i32;
  work!: i32;
  ring!: i32;
}
const INPUT = 8;
const PARTITIONS = BLOCK_arguments + 56;
/** A pointer for each channel. A channel's output is followed by the tail that its next one begins with. */
const RESPONSES = BLOCK_arguments + 88;
const OUTPUTS = BLOCK_arguments + 120;
const FORWARD = BLOCK_arguments + 152;
const INVERSE = BLOCK_arguments + 156;

/** The first pair of a spectrum is two real bins. */
function addProduct(sum: i32, a: i32, b: i32, bytes: i32): void {
  const signs = pair(-1, 1);
  v128.store(sum, add(v128.load(sum), multiply(v128.load(a), v128.load(b))));
  let left = bytes - 16;
  do {
    const bin = v128.load(a, 16);
    const real = multiply(bin, v128.load64_splat(b, 16));
    const imaginary = multiply(multiply(swap(bin), v128.load64_splat(b, 24)), signs);
    v128.store(sum, add(v128.load(sum, 16), add(real, imaginary)), 16);
    sum += 16;
    a += 16;
    b += 16;
  } while ((left -= 16));
}

function convolvePart(csound: i32, block: i32, state: Partitions): void {
  const half = 8 * state.partSize;
  const bytes = 2 * half;
  const work = state.work;
  fill(state.ring + state.newest * bytes + half, 0, half);
  csoundRealFFT2(csound, load<i32>(block, FORWARD), state.ring + state.newest * bytes);
  state.newest = (state.newest + 1) % state.parts;
  for (let channel = 0; channel < state.channels; channel++) {
    const response = load<i32>(block + 4 * channel, RESPONSES);
    const output = load<i32>(block + 4 * channel, OUTPUTS);
    fill(work, 0, bytes);
    for (let part = 0; part < state.parts; part++)
      addProduct(work, state.ring + ((state.newest + part) % state.parts) * bytes, response + part * bytes, bytes);
    csoundRealFFT2(csound, load<i32>(block, INVERSE), work);
    for (let at = 0; at !== half; at += 16) {
      v128.store(output + at, add(v128.load(work + at), v128.load(output + half + at)));
      v128.store(output + half + at, v128.load(work + half + at));
    }
  }
}

export function ftconv_perf(csound: i32, block: i32): i32 {
  const state = changetype<Partitions>(block + PARTITIONS);
  const bytes = wholeCycle(noteOf(block));
  if (bytes === 0 || state.isReady < 1 || state.partSize < 4) return original.opcode(csound, block);
  for (let done = 0; done < bytes;) {
    const from = 8 * state.filled;
    const run = min(bytes - done, 8 * state.partSize - from);
    copy(state.ring + 16 * state.newest * state.partSize + from, argument(block, INPUT) + done, run);
    for (let channel = 0; channel < state.channels; channel++)
      copy(argument(block, channel) + done, load<i32>(block + 4 * channel, OUTPUTS) + from, run);
    done += run;
    state.filled = ((from + run) >> 3) % state.partSize;
    if (state.filled === 0) convolvePart(csound, block, state);
  }
  return OK;
}
