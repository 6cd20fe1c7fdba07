/** `poscil`. Its phases are worked out one by one, exactly as Csound does, and the table is read two at a time. */

import { argument, noteOf, OK, samplesOf, wholeCycle } from './block';
import * as original from './original';
import { interpolate, multiply, pair, TO_INDEX } from './pairs';

/** In the opcode's block. `STEP` is how far the phase moves in a sample at 1 Hz. */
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
