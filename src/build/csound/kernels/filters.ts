/** Filters whose every sample Csound passes through memory. */

import { argument, noteOf, OK, SCRATCH, wholeCycle } from './block';
import * as original from './original';
import { add, high, low, multiply, pair, subtract } from './pairs';

/** In `hilbert`'s block: two chains of six all-pass stages, each with its latest input, its latest output and a gain. */
const INPUTS = BLOCK_arguments + 16;
const OUTPUTS = BLOCK_arguments + 112;
const GAINS = BLOCK_arguments + 208;
const STAGES = 6;

function bothChains(at: i32): v128 {
  return pair(load<f64>(at), load<f64>(at, 8 * STAGES));
}

function setBothChains(at: i32, values: v128): void {
  store<f64>(at, low(values));
  store<f64>(at, high(values), 8 * STAGES);
}

/** The two chains go side by side, and a stage's latest output is the next one's latest input. */
export function hilbert(csound: i32, block: i32): i32 {
  const bytes = wholeCycle(noteOf(block));
  if (bytes < 64) return original.opcode(csound, block);
  const cosine = argument(block, 1);
  const sine = argument(block, 0);
  const input = argument(block, 2);
  for (let stage = 0; stage < STAGES; stage++) v128.store(16 * stage, bothChains(block + GAINS + 8 * stage), SCRATCH);
  let latest = bothChains(block + INPUTS);
  let first = bothChains(block + OUTPUTS);
  let second = bothChains(block + OUTPUTS + 8);
  let third = bothChains(block + OUTPUTS + 16);
  let fourth = bothChains(block + OUTPUTS + 24);
  let fifth = bothChains(block + OUTPUTS + 32);
  let sixth = bothChains(block + OUTPUTS + 40);
  let at = 0;
  do {
    const sample = v128.load64_splat(input + at);
    const a = allPass(0, sample, latest, first);
    const b = allPass(1, a, first, second);
    const c = allPass(2, b, second, third);
    const d = allPass(3, c, third, fourth);
    const e = allPass(4, d, fourth, fifth);
    sixth = allPass(5, e, fifth, sixth);
    latest = sample;
    first = a;
    second = b;
    third = c;
    fourth = d;
    fifth = e;
    store<f64>(sine + at, high(sixth));
    store<f64>(cosine + at, low(sixth));
  } while ((at += 8) !== bytes);
  keep(block, 0, latest, first);
  keep(block, 1, first, second);
  keep(block, 2, second, third);
  keep(block, 3, third, fourth);
  keep(block, 4, fourth, fifth);
  keep(block, 5, fifth, sixth);
  return OK;
}

function allPass(stage: i32, input: v128, inputBefore: v128, outputBefore: v128): v128 {
  return add(inputBefore, multiply(v128.load(SCRATCH + 16 * stage), subtract(input, outputBefore)));
}

function keep(block: i32, stage: i32, input: v128, output: v128): void {
  setBothChains(block + INPUTS + 8 * stage, input);
  setBothChains(block + OUTPUTS + 8 * stage, output);
}

/** Csound 6's Butterworth filters: five gains from index 1, and then the two latest states. */
export function butter_filter(end: i32, start: i32, input: i32, output: i32, filter: i32): void {
  if (start >= end) return;
  const ahead = load<f64>(filter, 8);
  const ahead1 = load<f64>(filter, 16);
  const ahead2 = load<f64>(filter, 24);
  const back1 = load<f64>(filter, 32);
  const back2 = load<f64>(filter, 40);
  let latest = load<f64>(filter, 48);
  let earlier = load<f64>(filter, 56);
  let at = 8 * start;
  let left = end - start;
  do {
    const state = load<f64>(input + at) - latest * back1 - earlier * back2;
    store<f64>(output + at, state * ahead + latest * ahead1 + earlier * ahead2);
    earlier = latest;
    latest = state;
    at += 8;
  } while (--left);
  store<f64>(filter, latest, 48);
  store<f64>(filter, earlier, 56);
}
