/**
 * The end of a stereo k-cycle. Csound interleaves the output, and looks at each sample for a new peak or one that is out of
 * range. Here it is looked at two at a time, and left to Csound when there is either.
 */

import * as original from './original';
import { highs, lows } from './pairs';

/** In the `CSOUND` structure. */
export const KSMPS = 1392;
export const CHANNELS = 1396;
/** Csound 6 notes whether anything has been sent out in this k-cycle. */
export const HAS_OUTPUT = 1404;
const PEAKS = 1560;
const INTERLEAVED = CSOUND === 6 ? 10828 : 10820;
const OPTIONS = CSOUND === 6 ? 10848 : 10840;
const FULL_SCALE = CSOUND === 6 ? 15032 : 15024;
/** Of the sound file's buffer, which is counted through even when there is no file: its size, and the room in it. */
const BUFFER_SAMPLES = CSOUND === 6 ? 56328 : 24564;
const ROOM = CSOUND === 6 ? 53512 : 21748;
const HAS_FILE = CSOUND === 6 ? 53528 : 21764;
const FRAMES = CSOUND === 6 ? 53540 : 21776;
/** In the options. */
const LIMITER = 256;

function isPlain(csound: i32): bool {
  return load<i32>(csound, CHANNELS) === 2 && (load<i32>(csound, KSMPS) & 1) === 0;
}

function interleave(csound: i32): void {
  const bytes = 8 * load<i32>(csound, KSMPS);
  const from = load<i32>(csound, ENGINE_output);
  const to = load<i32>(csound, INTERLEAVED);
  let at = 0;
  do {
    const left = v128.load(from + at);
    const right = v128.load(from + bytes + at);
    v128.store(to + 2 * at, lows(left, right));
    v128.store(to + 2 * at, highs(left, right), 16);
  } while ((at += 16) !== bytes);
}

/** Counts the k-cycle's samples as gone out, unless Csound has something to do with them. */
function pass(csound: i32): bool {
  const frames = load<i32>(csound, KSMPS);
  const room = load<i32>(csound, ROOM) - 2 * frames;
  if (room < 0 || load<i32>(csound, HAS_FILE) !== 0 || load<f64>(load<i32>(csound, OPTIONS), LIMITER) !== 0)
    return false;
  const limits = f64x2.pmin(v128.load(csound, PEAKS), v128.load64_splat(csound, FULL_SCALE));
  let isOver = i32x4.splat(0);
  let at = load<i32>(csound, INTERLEAVED);
  let left = frames;
  do {
    isOver = v128.or(isOver, f64x2.gt(f64x2.abs(v128.load(at)), limits));
    at += 16;
  } while (--left);
  if (v128.any_true(isOver)) return false;
  store<i32>(csound, room === 0 ? load<i32>(csound, BUFFER_SAMPLES) : room, ROOM);
  store<i32>(csound, load<i32>(csound, FRAMES) + frames, FRAMES);
  return true;
}

/** Csound 7 does both in one function. */
export function spout_interleave(csound: i32, isScaled: i32): void {
  if (isPlain(csound)) interleave(csound);
  if (!isPlain(csound) || !pass(csound)) original.spout_interleave(csound, isScaled);
}

/** Csound 6 has one for each. */
export function make_interleave(csound: i32, ksmps: i32): void {
  if (isPlain(csound) && ksmps === load<i32>(csound, KSMPS) && load<i32>(csound, HAS_OUTPUT) !== 0) interleave(csound);
  else original.make_interleave(csound, ksmps);
}

export function spoutsf(csound: i32): void {
  if (!isPlain(csound) || !pass(csound)) original.spoutsf(csound);
}
