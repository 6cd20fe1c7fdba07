/** `pvsadsyn`. Each of its oscillators must wait for its own last sample, so four are played side by side. */

import { argument, noteOf, number, OK, SCRATCH, wholeCycle } from './block';
import { copy, fill } from './bytes';
import { sin } from './csound';
import * as original from './original';
import { add, high, low, multiply, subtract } from './pairs';

/** In the opcode's block. Each buffer but the last has a double for each bin. */
const GIVEN = BLOCK_arguments + 28;
const FRAME_NUMBER = BLOCK_arguments + 32;
const HOP = BLOCK_arguments + 36;
const BINS_END = BLOCK_arguments + 60;
/** A 32-bit float. */
const PER_HOP = BLOCK_arguments + 64;
const COSINES = BLOCK_arguments + 104;
const SINES = BLOCK_arguments + 120;
const LEVELS = BLOCK_arguments + 152;
const QUEUE = BLOCK_arguments + 184;
/** In the `CSOUND` structure, or in the note. */
const SAMPLE_RATE = CSOUND === 6 ? 1424 : 104;
const HALF_RADIANS_IN_HERTZ = CSOUND === 6 ? 14976 : 120;

/** The scratch has a row of four for each of these. */
const enum Row {
  turn = 0,
  cosine = 32,
  sine = 64,
  level = 96,
  slope = 128,
  end = 160,
}

function clamp(values: v128, least: v128, most: v128): v128 {
  return f64x2.pmin(f64x2.pmax(values, least), most);
}

function playFour(queue: i32, bytes: i32): void {
  const most = f64x2.splat(1);
  const least = f64x2.neg(most);
  let cosinesA = v128.load(SCRATCH + Row.cosine);
  let cosinesB = v128.load(SCRATCH + Row.cosine, 16);
  let sinesA = v128.load(SCRATCH + Row.sine);
  let sinesB = v128.load(SCRATCH + Row.sine, 16);
  let levelsA = v128.load(SCRATCH + Row.level);
  let levelsB = v128.load(SCRATCH + Row.level, 16);
  const turnsA = v128.load(SCRATCH + Row.turn);
  const turnsB = v128.load(SCRATCH + Row.turn, 16);
  let at = 0;
  do {
    cosinesA = subtract(cosinesA, multiply(turnsA, sinesA));
    cosinesB = subtract(cosinesB, multiply(turnsB, sinesB));
    sinesA = clamp(add(sinesA, multiply(turnsA, cosinesA)), least, most);
    sinesB = clamp(add(sinesB, multiply(turnsB, cosinesB)), least, most);
    const sums = add(multiply(levelsA, sinesA), multiply(levelsB, sinesB));
    store<f64>(queue + at, load<f64>(queue + at) + (low(sums) + high(sums)));
    levelsA = add(levelsA, v128.load(SCRATCH + Row.slope));
    levelsB = add(levelsB, v128.load(SCRATCH + Row.slope, 16));
  } while ((at += 8) !== bytes);
  v128.store(SCRATCH + Row.cosine, cosinesA);
  v128.store(SCRATCH + Row.cosine, cosinesB, 16);
  v128.store(SCRATCH + Row.sine, sinesA);
  v128.store(SCRATCH + Row.sine, sinesB, 16);
}

function playFrame(csound: i32, block: i32, signal: i32, stride: i32): void {
  const rates = CSOUND === 6 ? csound : noteOf(block);
  const frame = load<i32>(signal, SPECTRUM_data);
  const cosines = load<i32>(block, COSINES);
  const sines = load<i32>(block, SINES);
  const levels = load<i32>(block, LEVELS);
  const end = 8 * load<i32>(block, BINS_END);
  fill(load<i32>(block, QUEUE), 0, 8 * load<i32>(block, HOP));
  for (let first = 8 * i32(number(block, 4)); first < end; first += 4 * stride) {
    const last = min(end, first + 4 * stride);
    fill(SCRATCH, 0, Row.end);
    for (let bin = first, lane = SCRATCH; bin < last; bin += stride, lane += 8) {
      const hertz = number(block, 3) * abs(load<f32>(frame + bin, 4));
      const level: f64 = hertz > load<f64>(rates, SAMPLE_RATE) / 2 ? 0 : load<f32>(frame + bin);
      store<f64>(lane + Row.turn, 2 * sin(hertz * load<f64>(rates, HALF_RADIANS_IN_HERTZ)));
      store<f64>(lane + Row.cosine, load<f64>(cosines + bin));
      store<f64>(lane + Row.sine, load<f64>(sines + bin));
      store<f64>(lane + Row.level, load<f64>(levels + bin));
      store<f64>(lane + Row.slope, (level - load<f64>(levels + bin)) * load<f32>(block, PER_HOP));
      store<f64>(levels + bin, level);
    }
    playFour(load<i32>(block, QUEUE), 8 * load<i32>(block, HOP));
    for (let bin = first, lane = SCRATCH; bin < last; bin += stride, lane += 8) {
      store<f64>(cosines + bin, load<f64>(lane + Row.cosine));
      store<f64>(sines + bin, load<f64>(lane + Row.sine));
    }
  }
  store<i32>(block, load<i32>(signal, SPECTRUM_count), FRAME_NUMBER);
}

export function pvadsyn(csound: i32, block: i32): i32 {
  const bytes = wholeCycle(noteOf(block));
  const signal = argument(block, 1);
  const queue = load<i32>(block, QUEUE);
  const hop = load<i32>(block, HOP);
  const stride = i32(number(block, 5));
  const isSteady = hop > 0 && hop === load<i32>(signal, SPECTRUM_overlap) && load<u32>(block, GIVEN) <= u32(hop);
  if (bytes === 0 || queue === 0 || !isSteady || stride < 1 || stride > 1 << 20) return original.opcode(csound, block);
  let given = 8 * load<i32>(block, GIVEN);
  for (let done = 0; done < bytes;) {
    if (given === 8 * hop) {
      playFrame(csound, block, signal, 8 * stride);
      given = 0;
    }
    const run = min(bytes - done, 8 * hop - given);
    copy(argument(block, 0) + done, queue + given, run);
    done += run;
    given += run;
  }
  store<i32>(block, given >> 3, GIVEN);
  return OK;
}
