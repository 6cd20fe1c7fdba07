/** `poscil` and `oscili`. Their phases are worked out one by one, exactly as Csound does, and the table is read two at a time. */

import { argument, noteOf, OK, samplesOf, wholeCycle } from './block';
import * as original from './original';
import { add, highs, interpolate, lows, multiply, pair, subtract, TO_INDEX } from './pairs';

/** In `poscil`'s block. `STEP` is how far the phase moves in a sample at 1 Hz. */
const TABLE = CSOUND === 6 ? 44 : 64;
const LENGTH = CSOUND === 6 ? 48 : 68;
const STEP = CSOUND === 6 ? 56 : 72;
const PHASE = CSOUND === 6 ? 64 : 56;

/** Brings a phase back into a table, as Csound does: an infinite one never gets there, and the meter stops it. */
function wrap(phase: f64, length: f64): f64 {
  // A double that is not negative has the order of its bits, so one comparison finds a phase past either end.
  if (reinterpret<u64>(phase) < reinterpret<u64>(length)) return phase;
  while (phase >= length) phase -= length;
  while (phase < 0) phase += length;
  // The plain NaN's low bits are 0, which is an index in any table.
  return isNaN(phase) ? NaN : phase;
}

function oscillate(csound: i32, block: i32, levelIsSignal: bool, pitchIsSignal: bool): i32 {
  const bytes = wholeCycle(noteOf(block));
  const table = load<i32>(block, TABLE);
  const length = f64(load<i32>(block, LENGTH));
  let phase = load<f64>(block, PHASE);
  if (bytes === 0 || (bytes & 8) !== 0 || table === 0 || !(phase >= 0 && phase < length))
    return original.opcode(csound, block);
  const output = argument(block, 0);
  const levels = argument(block, 1);
  const pitches = argument(block, 2);
  const level = v128.load64_splat(levels);
  const step = load<f64>(block, STEP);
  const steady = load<f64>(pitches) * step;
  const samples = samplesOf(table);
  const toIndex = f64x2.splat(TO_INDEX);
  let at = 0;
  do {
    const next = wrap(phase + (pitchIsSignal ? load<f64>(pitches + at) * step : steady), length);
    const wave = interpolate(samples, samples, pair(phase, next), toIndex);
    phase = wrap(next + (pitchIsSignal ? load<f64>(pitches + at, 8) * step : steady), length);
    v128.store(output + at, multiply(wave, levelIsSignal ? v128.load(levels + at) : level));
  } while ((at += 16) !== bytes);
  store<f64>(block, phase, PHASE);
  return OK;
}

export function posckk(csound: i32, block: i32): i32 {
  return oscillate(csound, block, false, false);
}

export function poscka(csound: i32, block: i32): i32 {
  return oscillate(csound, block, false, true);
}

export function poscak(csound: i32, block: i32): i32 {
  return oscillate(csound, block, true, false);
}

export function poscaa(csound: i32, block: i32): i32 {
  return oscillate(csound, block, true, true);
}

/** In `oscili`'s block. Its phase is a whole number, whose top bits are an index and the rest a fraction. */
const WHOLE_TABLE = CSOUND === 6 ? 48 : 64;
const WHOLE_PHASE = CSOUND === 6 ? 44 : 52;
const PHASE_MASK = (1 << (CSOUND === 6 ? 28 : 30)) - 1;
/** How far that moves in a sample at 1 Hz: in the `CSOUND` structure, or in the note. */
const WHOLE_STEP = CSOUND === 6 ? 14960 : 112;

/** Two steps as whole numbers, in the low half of each lane. One that is too large is no step at all. */
function wholeSteps(steps: v128, toIndex: v128): v128 {
  const fits = CSOUND === 6 ? f64x2.splat(2147483648.0) : f64x2.splat(2147483647.0);
  const whole = add(CSOUND === 6 ? f64x2.trunc(steps) : steps, toIndex);
  return v128.and(whole, v128.and(f64x2.lt(steps, fits), f64x2.gt(steps, f64x2.splat(-2147483648.0))));
}

function oscillateWhole(csound: i32, block: i32, levelIsSignal: bool, pitchIsSignal: bool): i32 {
  const bytes = wholeCycle(noteOf(block));
  const table = load<i32>(block, WHOLE_TABLE);
  if (bytes === 0 || (bytes & 8) !== 0 || table === 0) return original.opcode(csound, block);
  const output = argument(block, 0);
  const levels = argument(block, 1);
  const pitches = argument(block, 2);
  const level = v128.load64_splat(levels);
  const step = v128.load64_splat(CSOUND === 6 ? csound : noteOf(block), WHOLE_STEP);
  const samples = samplesOf(table);
  const bits = load<i32>(table, TABLE_fractionBits);
  const mask = v128.load32_splat(table, TABLE_fractionMask);
  const scale = v128.load64_splat(table, TABLE_fractionScale);
  const toIndex = f64x2.splat(TO_INDEX);
  const steady = i32x4.extract_lane(wholeSteps(multiply(v128.load64_splat(pitches), step), toIndex), 0);
  let phase = load<i32>(block, WHOLE_PHASE);
  let at = 0;
  do {
    const steps = pitchIsSignal ? wholeSteps(multiply(v128.load(pitches + at), step), toIndex) : toIndex;
    const next = (phase + (pitchIsSignal ? i32x4.extract_lane(steps, 0) : steady)) & PHASE_MASK;
    const first = v128.load(samples + ((phase >> bits) << 3));
    const second = v128.load(samples + ((next >> bits) << 3));
    const fractions = f64x2.convert_low_i32x4_s(v128.and(i32x4.replace_lane(i32x4.splat(phase), 1, next), mask));
    const before = lows(first, second);
    const wave = add(before, multiply(subtract(highs(first, second), before), multiply(fractions, scale)));
    v128.store(output + at, multiply(wave, levelIsSignal ? v128.load(levels + at) : level));
    phase = (next + (pitchIsSignal ? i32x4.extract_lane(steps, 2) : steady)) & PHASE_MASK;
  } while ((at += 16) !== bytes);
  store<i32>(block, phase, WHOLE_PHASE);
  return OK;
}

export function osckki(csound: i32, block: i32): i32 {
  return oscillateWhole(csound, block, false, false);
}

export function osckai(csound: i32, block: i32): i32 {
  return oscillateWhole(csound, block, false, true);
}

export function oscaki(csound: i32, block: i32): i32 {
  return oscillateWhole(csound, block, true, false);
}

export function oscaai(csound: i32, block: i32): i32 {
  return oscillateWhole(csound, block, true, true);
}
