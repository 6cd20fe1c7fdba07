/**
 * `reverbsc`. Its eight delays are far longer than a k-cycle, so all that they give out is read first, a left one beside a
 * right one, and all that goes into them is written afterwards.
 */

import { argument, noteOf, number, OK, SCRATCH, SCRATCH_SAMPLES, wholeCycle } from './block';
import * as original from './original';
import { add, high, highs, highSample, low, lows, lowSample, multiply, pair, subtract, swap, TO_INDEX } from './pairs';

/** Its samples follow it. It reads at a whole place and a fraction of 28 bits, whose `step` drifts from 1. */
@unmanaged
class ReverbLine {
  writes!: i32;
  length!: i32;
  reads!: i32;
  fraction!: i32;
  step!: i32;
  unused!: i32;
  seed!: i32;
  /** The samples until another step is chosen. */
  steady!: i32;
  latest!: f64;
}
const SAMPLES = 40;
const ONE = 1 << 28;

/** In the opcode's block. */
const DAMPING = BLOCK_arguments + 48;
const CUTOFF = BLOCK_arguments + 56;
const IS_READY = BLOCK_arguments + 64;
const LINES = BLOCK_arguments + 68;

/** The scratch holds a row for each sample, with what each line gave out. */
const ROW = 64;

/** Each is there twice, since loading a pair is quicker than making one. */
const CONSTANTS = i32(
  memory.data<f64>([1, 1, 1 / 6.0, 1 / 6.0, 0.5, 0.5, 3, 3, TO_INDEX, TO_INDEX, 0.25, 0.25, 0.35, 0.35], 16),
);
const enum Constant {
  one,
  sixth,
  half,
  three,
  toIndex,
  share,
  gain,
}

function both(constant: Constant): v128 {
  return v128.load(CONSTANTS + 16 * constant);
}

function lineOf(block: i32, n: i32): ReverbLine {
  return changetype<ReverbLine>(load<i32>(block + 4 * n, LINES));
}

function placeOf(line: ReverbLine): f64 {
  const place = f64(line.reads) + f64(line.fraction) / ONE;
  return place < line.length ? place : place - line.length;
}

/** Whether its step holds for so many samples, and nothing that it reads in them is written in them first. */
function isSettled(line: ReverbLine, count: i32): bool {
  let behind = f64(line.writes) - placeOf(line);
  if (behind < 0) behind += line.length;
  const travel = (f64(count) * line.step) / ONE;
  const isClear = behind > travel + 4 && line.length - behind > 3 + max<f64>(0, count - travel);
  return isClear && line.steady > count && line.step > 0 && line.step < 2 * ONE && line.fraction >= 0;
}

/** The neighbours n and n + 1 samples from a place that is near an end of its line. */
function wrapped(line: ReverbLine, place: f64, n: i32): v128 {
  const samples = changetype<i32>(line) + SAMPLES;
  const first = (i32(place) + n + line.length) % line.length;
  return pair(load<f64>(samples + 8 * first), load<f64>(samples + 8 * ((first + 1) % line.length)));
}

function moveTo(line: ReverbLine, place: f64, count: i32): void {
  // Csound takes the whole part out of the fraction only as the next sample begins.
  let latest = place - f64(line.step) / ONE;
  if (latest < 0) latest += line.length;
  line.reads = i32(latest);
  line.fraction = i32((latest - floor(latest)) * ONE) + line.step;
  line.steady -= count;
}

/** The cubic through four samples in a row, at a fraction past the second. Each argument has two of them. */
function cubic(left: v128, leftAfter: v128, right: v128, rightAfter: v128, fraction: v128): v128 {
  const one = both(Constant.one);
  const sixth = multiply(subtract(multiply(fraction, fraction), one), both(Constant.sixth));
  const half = multiply(add(fraction, one), both(Constant.half));
  const thrice = multiply(sixth, both(Constant.three));
  const here = highs(left, right);
  let sum = multiply(subtract(subtract(half, one), sixth), lows(left, right));
  sum = add(sum, multiply(subtract(thrice, fraction), here));
  sum = add(sum, multiply(subtract(half, thrice), lows(leftAfter, rightAfter)));
  sum = add(sum, multiply(sixth, highs(leftAfter, rightAfter)));
  return add(multiply(sum, fraction), here);
}

function readLines(left: ReverbLine, right: ReverbLine, column: i32, count: i32): void {
  const lengths = pair(left.length, right.length);
  const steps = pair(f64(left.step) / ONE, f64(right.step) / ONE);
  const end = column + ROW * count;
  let places = pair(placeOf(left), placeOf(right));
  for (let at = column; at !== end;) {
    // A step is less than 2, so this many keep clear of the lines' ends.
    const room = subtract(lengths, places);
    let safe = low(places) < 1 || high(places) < 1 ? 0 : min(i32(min(low(room), high(room)) / 2) - 1, (end - at) / ROW);
    if (safe > 0) {
      do {
        const whole = f64x2.floor(places);
        const indexes = add(whole, both(Constant.toIndex));
        const a = lowSample(changetype<i32>(left), indexes);
        const b = highSample(changetype<i32>(right), indexes);
        const heard = cubic(
          v128.load(a, SAMPLES - 8),
          v128.load(a, SAMPLES + 8),
          v128.load(b, SAMPLES - 8),
          v128.load(b, SAMPLES + 8),
          subtract(places, whole),
        );
        v128.store(at, heard);
        places = add(places, steps);
        at += ROW;
      } while (--safe);
    } else {
      const heard = cubic(
        wrapped(left, low(places), -1),
        wrapped(left, low(places), 1),
        wrapped(right, high(places), -1),
        wrapped(right, high(places), 1),
        subtract(places, f64x2.floor(places)),
      );
      v128.store(at, heard);
      at += ROW;
      places = add(places, steps);
      places = subtract(places, v128.and(lengths, f64x2.ge(places, lengths)));
    }
  }
  moveTo(left, low(places), count);
  moveTo(right, high(places), count);
}

function latestOf(block: i32, n: i32): v128 {
  return pair(lineOf(block, n).latest, lineOf(block, n + 1).latest);
}

function setLatest(block: i32, n: i32, values: v128): void {
  lineOf(block, n).latest = low(values);
  lineOf(block, n + 1).latest = high(values);
}

/** Damps what two lines give out, and leaves in its place what goes into them: what all are fed, less their own. */
function exchange(cell: i32, latest: v128, fed: v128, feedback: v128, damping: v128): v128 {
  const heard = multiply(v128.load(cell), feedback);
  v128.store(cell, subtract(fed, latest));
  return add(multiply(subtract(latest, heard), damping), heard);
}

function scatter(block: i32, bytes: i32): void {
  const leftOut = argument(block, 0);
  const rightOut = argument(block, 1);
  const leftIn = argument(block, 2);
  const rightIn = argument(block, 3);
  const feedback = f64x2.splat(number(block, 4));
  const damping = v128.load64_splat(block, DAMPING);
  let a = latestOf(block, 0);
  let b = latestOf(block, 2);
  let c = latestOf(block, 4);
  let d = latestOf(block, 6);
  let sums = add(add(a, b), add(c, d));
  let at = 0;
  do {
    const row = SCRATCH + 8 * at;
    const share = multiply(add(sums, swap(sums)), both(Constant.share));
    const fed = add(share, pair(load<f64>(leftIn + at), load<f64>(rightIn + at)));
    a = exchange(row, a, fed, feedback, damping);
    b = exchange(row + 16, b, fed, feedback, damping);
    c = exchange(row + 32, c, fed, feedback, damping);
    d = exchange(row + 48, d, fed, feedback, damping);
    sums = add(add(a, b), add(c, d));
    const output = multiply(sums, both(Constant.gain));
    store<f64>(leftOut + at, low(output));
    store<f64>(rightOut + at, high(output));
  } while ((at += 8) !== bytes);
  setLatest(block, 0, a);
  setLatest(block, 2, b);
  setLatest(block, 4, c);
  setLatest(block, 6, d);
}

function writeLine(line: ReverbLine, column: i32, count: i32): void {
  for (let from = column, left = count; left > 0;) {
    const run = min(left, line.length - line.writes);
    let to = changetype<i32>(line) + SAMPLES + 8 * line.writes;
    const end = to + 8 * run;
    do {
      store<f64>(to, load<f64>(from));
      from += ROW;
    } while ((to += 8) !== end);
    line.writes = line.writes + run === line.length ? 0 : line.writes + run;
    left -= run;
  }
}

export function sc_reverb_perf(csound: i32, block: i32): i32 {
  const bytes = wholeCycle(noteOf(block));
  const count = i32(bytes >> 3);
  let suits: bool = count >= 8 && count <= SCRATCH_SAMPLES && load<i32>(block, IS_READY) > 0;
  suits = suits && number(block, 5) === load<f64>(block, CUTOFF);
  for (let n = 0; suits && n < 8; n++) suits = isSettled(lineOf(block, n), count);
  if (!suits) return original.opcode(csound, block);
  for (let n = 0; n < 8; n += 2) readLines(lineOf(block, n), lineOf(block, n + 1), SCRATCH + 8 * n, count);
  scatter(block, bytes);
  for (let n = 0; n < 8; n++) writeLine(lineOf(block, n), SCRATCH + 8 * n, count);
  return OK;
}
