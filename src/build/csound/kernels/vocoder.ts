/** `pvsanal` and `pvsynth`, once they are under way, for frames whose size is a power of two and that begin with a k-cycle. */

import { argument, noteOf, number, OK, wholeCycle } from './block';
import { copy, fill } from './bytes';
import { csoundRealFFT2 } from './csound';
import { angles, cosineAndSine, LARGEST_ANGLE } from './maths';
import * as original from './original';
import { add, highs, lows, multiply, pair, subtract } from './pairs';

const TURN: f64 = 2 * Math.PI;
/** A bin that is weaker than this keeps its phase. */
const SILENT: f64 = 1e-10;

/** A field of the opcode's block, counted from its first argument. */
function field(block: i32, offset: i32): i32 {
  return block + BLOCK_arguments + offset;
}

function word(block: i32, offset: i32): i32 {
  return load<i32>(field(block, offset));
}

function setWord(block: i32, offset: i32, value: i32): void {
  store<i32>(field(block, offset), value);
}

const enum Analysis {
  ringLength = 32,
  /** 32-bit floats. */
  hertzInRadian = 44,
  hertzInBin = 52,
  next = 56,
  time = 60,
  hop = 64,
  nextHop = 68,
  waiting = 72,
  ring = 84,
  queue = 100,
  work = 116,
  window = 132,
  phases = 148,
  transform = 180,
}

const enum Synthesis {
  ringLength = 32,
  radiansInHertz = 64,
  hertzInBin = 72,
  next = 80,
  time = 84,
  nextHop = 88,
  hop = 92,
  given = 96,
  ring = 112,
  queue = 128,
  work = 144,
  window = 176,
  phases = 192,
  transform = 200,
}

/** Adds `count` samples of one ring, times a window, to another. Both begin half a window before `time`. */
function addWindowed(to: i32, toLength: i32, from: i32, fromLength: i32, window: i32, time: i32, half: i32): void {
  let toAt = (time - half) % toLength;
  let fromAt = (time - half) % fromLength;
  for (let left = 2 * half + 1; left > 0;) {
    const run = min(left, min(toLength - toAt, fromLength - fromAt));
    const target = to + 8 * toAt;
    const source = from + 8 * fromAt;
    const pairs = i32(8 * run) & -16;
    let at = 0;
    if (pairs !== 0) {
      do v128.store(target + at, add(v128.load(target + at), multiply(v128.load(source + at), v128.load(window + at))));
      while ((at += 16) !== pairs);
    }
    if (run & 1) store<f64>(target + at, load<f64>(target + at) + load<f64>(source + at) * load<f64>(window + at));
    window += 8 * run;
    toAt = (toAt + run) % toLength;
    fromAt = (fromAt + run) % fromLength;
    left -= run;
  }
}

/** Whether a k-cycle of `count` samples, from `done` into a hop, can be done here. */
function suits(signal: i32, count: i32, done: i32, time: i32): bool {
  const size = load<i32>(signal, SPECTRUM_size);
  const hop = load<i32>(signal, SPECTRUM_overlap);
  if (count === 0 || count > hop || load<i32>(signal, SPECTRUM_sliding) !== 0 || done < 0 || done > hop) return false;
  const isUnderWay = time > load<i32>(signal, SPECTRUM_windowSize) / 2 + hop && time < 1 << 30;
  return done + count <= hop || (isUnderWay && size >= 4 && popcnt(size) === 1);
}

/** Turns two bins into levels and frequencies, as 32-bit floats, and keeps their phases. */
function analysePair(first: v128, second: v128, phases: v128, centres: v128, scale: v128, keep: i32): v128 {
  const real = lows(first, second);
  const imaginary = highs(first, second);
  const levels = f64x2.sqrt(add(multiply(real, real), multiply(imaginary, imaginary)));
  const now = v128.bitselect(phases, angles(imaginary, real), f64x2.lt(levels, f64x2.splat(SILENT)));
  v128.store(keep, now);
  let moved = subtract(now, phases);
  moved = subtract(moved, v128.and(f64x2.splat(TURN), f64x2.gt(moved, f64x2.splat(Math.PI))));
  moved = add(moved, v128.and(f64x2.splat(TURN), f64x2.lt(moved, f64x2.splat(-Math.PI))));
  const hertz = add(multiply(moved, scale), centres);
  return v128.shuffle<f32>(f32x4.demote_f64x2_zero(levels), f32x4.demote_f64x2_zero(hertz), 0, 4, 1, 5);
}

function analyseFrame(csound: i32, block: i32, signal: i32): void {
  const size = load<i32>(signal, SPECTRUM_size);
  const hop = load<i32>(signal, SPECTRUM_overlap);
  const ring = word(block, Analysis.ring);
  const length = word(block, Analysis.ringLength);
  const next = word(block, Analysis.next);
  const beforeEnd = min<i32>(8 * hop, ring + 8 * length - next);
  copy(next, word(block, Analysis.queue), beforeEnd);
  copy(ring, word(block, Analysis.queue) + beforeEnd, 8 * hop - beforeEnd);
  setWord(block, Analysis.next, i32(ring + ((next - ring + 8 * hop) % (8 * length))));

  const work = word(block, Analysis.work);
  const time = word(block, Analysis.time);
  fill(work, 0, 8 * size + 16);
  addWindowed(work, size, ring, length, word(block, Analysis.window), time, load<i32>(signal, SPECTRUM_windowSize) / 2);
  csoundRealFFT2(csound, word(block, Analysis.transform), work);
  const top = pair(load<f64>(work, 8), 0);
  store<f64>(work, 0, 8);

  const frame = load<i32>(signal, SPECTRUM_data);
  const phases = word(block, Analysis.phases);
  const scale = f64x2.splat(load<f32>(field(block, Analysis.hertzInRadian)));
  const spacing = f64x2.splat(load<f32>(field(block, Analysis.hertzInBin)));
  const end = i32(4 * size);
  let bins = pair(0, 1);
  let at = 0;
  do {
    const first = v128.load(work + 2 * at);
    const second = v128.load(work + 2 * at, 16);
    v128.store(
      frame + at,
      analysePair(first, second, v128.load(phases + at), multiply(bins, spacing), scale, phases + at),
    );
    bins = add(bins, f64x2.splat(2));
  } while ((at += 16) !== end);
  // The last bin has no partner, so its phase goes by way of the work.
  const last = analysePair(top, top, v128.load64_splat(phases + end), multiply(bins, spacing), scale, work);
  v128.store64_lane(frame + end, last, 0);
  store<f64>(phases + end, load<f64>(work));

  setWord(block, Analysis.time, time + hop);
  setWord(block, Analysis.hop, hop);
  setWord(block, Analysis.nextHop, hop);
  store<i32>(signal, load<i32>(signal, SPECTRUM_count) + 1, SPECTRUM_count);
}

export function pvsanal(csound: i32, block: i32): i32 {
  const count = i32(wholeCycle(noteOf(block)) >> 3);
  const signal = argument(block, 0);
  let waiting = word(block, Analysis.waiting);
  // With a short hop as its argument, Csound takes it for a sliding analysis.
  const slides = !(number(block, 3) >= max(10, count));
  if (word(block, Analysis.ring) === 0 || slides || !suits(signal, count, waiting, word(block, Analysis.time)))
    return original.opcode(csound, block);
  const first = min(count, load<i32>(signal, SPECTRUM_overlap) - waiting);
  copy(word(block, Analysis.queue) + 8 * waiting, argument(block, 1), 8 * first);
  waiting += count;
  if (first < count) {
    analyseFrame(csound, block, signal);
    waiting = count - first;
    copy(word(block, Analysis.queue), argument(block, 1) + 8 * first, 8 * waiting);
  }
  setWord(block, Analysis.waiting, waiting);
  return OK;
}

/** Whether the frame's phases would all be angles that `cosineAndSine` takes. */
function hasTamePhases(block: i32, frame: i32, size: i32): bool {
  const limit = f32(LARGEST_ANGLE / 4 / load<f64>(field(block, Synthesis.radiansInHertz)) / size);
  const end = i32(4 * size);
  let isTame = f32x4.lt(f32x4.abs(v128.load64_splat(frame + end)), f32x4.splat(limit));
  let at = 0;
  do isTame = v128.and(isTame, f32x4.lt(f32x4.abs(v128.load(frame + at)), f32x4.splat(limit)));
  while ((at += 16) !== end);
  return (i32x4.bitmask(isTame) & 0b1010) === 0b1010;
}

function synthesiseFrame(csound: i32, block: i32, signal: i32): void {
  const size = load<i32>(signal, SPECTRUM_size);
  const hop = load<i32>(signal, SPECTRUM_overlap);
  const frame = load<i32>(signal, SPECTRUM_data);
  const work = word(block, Synthesis.work);
  const phases = word(block, Synthesis.phases);
  const scale = load<f64>(field(block, Synthesis.radiansInHertz));
  const spacing = load<f64>(field(block, Synthesis.hertzInBin));
  const end = i32(4 * size + 8);
  let bin: f64 = 0;
  let at = 0;
  do {
    let phase = load<f64>(phases + at) + scale * (f64(load<f32>(frame + at, 4)) - bin * spacing);
    phase -= TURN * floor(phase * (1 / TURN));
    store<f64>(phases + at, phase);
    v128.store(work + 2 * at, multiply(f64x2.splat(load<f32>(frame + at)), cosineAndSine(phase)));
    bin++;
  } while ((at += 8) !== end);
  store<f64>(work, load<f64>(work + 8 * size), 8);
  csoundRealFFT2(csound, word(block, Synthesis.transform), work);

  const ring = word(block, Synthesis.ring);
  const length = word(block, Synthesis.ringLength);
  const time = word(block, Synthesis.time);
  addWindowed(
    ring,
    length,
    work,
    size,
    word(block, Synthesis.window),
    time,
    load<i32>(signal, SPECTRUM_windowSize) / 2,
  );
  const next = word(block, Synthesis.next);
  const due = i32(8 * word(block, Synthesis.hop));
  const beforeEnd = min(due, ring + 8 * length - next);
  copy(word(block, Synthesis.queue), next, beforeEnd);
  copy(word(block, Synthesis.queue) + beforeEnd, ring, due - beforeEnd);
  fill(next, 0, beforeEnd);
  fill(ring, 0, due - beforeEnd);
  setWord(block, Synthesis.next, i32(ring + ((next - ring + due) % (8 * length))));
  setWord(block, Synthesis.time, time + hop);
  setWord(block, Synthesis.hop, hop);
  setWord(block, Synthesis.nextHop, hop);
}

export function pvsynth(csound: i32, block: i32): i32 {
  const count = i32(wholeCycle(noteOf(block)) >> 3);
  const signal = argument(block, 1);
  let given = word(block, Synthesis.given);
  if (word(block, Synthesis.ring) === 0 || !suits(signal, count, given, word(block, Synthesis.time)))
    return original.opcode(csound, block);
  const first = min(count, load<i32>(signal, SPECTRUM_overlap) - given);
  if (first < count && !hasTamePhases(block, load<i32>(signal, SPECTRUM_data), load<i32>(signal, SPECTRUM_size)))
    return original.opcode(csound, block);
  copy(argument(block, 0), word(block, Synthesis.queue) + 8 * given, 8 * first);
  given += count;
  if (first < count) {
    synthesiseFrame(csound, block, signal);
    given = count - first;
    copy(argument(block, 0) + 8 * first, word(block, Synthesis.queue), 8 * given);
  }
  setWord(block, Synthesis.given, given);
  return OK;
}
