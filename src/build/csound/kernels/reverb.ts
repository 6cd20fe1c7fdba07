/**
 * `reverbsc`. Its eight delays are far longer than a k-cycle, so all that they give out is read first, a left one beside a
 * right one, and all that goes into them is written afterwards.
 */

import { argument, noteOf, number, OK, SCRATCH, SCRATCH_SAMPLES, wholeCycle } from './block';
import * as original from './original';
import { add, high, highs, highSample, low, lows, lowSample, multiply, pair, subtract, TO_INDEX } from './pairs';

/** Its samples follow it. It reads at a whole place and a fraction of 28 bits, whose `step` drifts from 1. */
@unmanaged
class Line {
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

/** The scratch holds a row for each sample and one before them, with what each line gave out. */
const ROW = 64;

function lineOf(block: i32, n: i32): Line {
  return changetype<Line>(load<i32>(block + 4 * n, LINES));
}

function placeOf(line: Line): f64 {
  const place = f64(line.reads) + f64(line.fraction) / ONE;
  return place < line.length ? place : place - line.length;
}

/** Whether its step holds for so many samples, and nothing that it reads in them is written in them first. */
function isSettled(line: Line, count: i32): bool {
  let behind = f64(line.writes) - placeOf(line);
  if (behind < 0) behind += line.length;
  const travel = (f64(count) * line.step) / ONE;
  const isClear = behind > travel + 4 && line.length - behind > 3 + max<f64>(0, count - travel);
  return isClear && line.steady > count && line.step > 0 && line.step < 2 * ONE && line.fraction >= 0;
}

/** The neighbours n and n + 1 samples from a place that is near an end of its line. */
function wrapped(line: Line, place: f64, n: i32): v128 {
  const samples = changetype<i32>(line) + SAMPLES;
  const first = (i32(place) + n + line.length) % line.length;
  return pair(load<f64>(samples + 8 * first), load<f64>(samples + 8 * ((first + 1) % line.length)));
}

function moveTo(line: Line, place: f64, count: i32): void {
  // Csound takes the whole part out of the fraction only as the next sample begins.
  let latest = place - f64(line.step) / ONE;
  if (latest < 0) latest += line.length;
  line.reads = i32(latest);
  line.fraction = i32((latest - floor(latest)) * ONE) + line.step;
  line.steady -= count;
}

/** The cubic through four samples in a row, at a fraction past the second. Each argument has two of them. */
function cubic(left: v128, leftAfter: v128, right: v128, rightAfter: v128, fraction: v128): v128 {
  const one = v128.load(FACTORS);
  const sixth = multiply(subtract(multiply(fraction, fraction), one), v128.load(FACTORS, 16));
  const half = multiply(add(fraction, one), v128.load(FACTORS, 32));
  const thrice = multiply(sixth, v128.load(FACTORS, 48));
  const here = highs(left, right);
  let sum = multiply(subtract(subtract(half, one), sixth), lows(left, right));
  sum = add(sum, multiply(subtract(thrice, fraction), here));
  sum = add(sum, multiply(subtract(half, thrice), lows(leftAfter, rightAfter)));
  sum = add(sum, multiply(sixth, highs(leftAfter, rightAfter)));
  return add(multiply(sum, fraction), here);
}
const FACTORS = i32(memory.data<f64>([1, 1, 1 / 6.0, 1 / 6.0, 0.5, 0.5, 3, 3], 16));

function readLines(left: Line, right: Line, column: i32, count: i32, feedback: v128, damping: v128): void {
  const lengths = pair(left.length, right.length);
  const steps = pair(f64(left.step) / ONE, f64(right.step) / ONE);
  const toIndex = f64x2.splat(TO_INDEX);
  const end = column + ROW * count;
  let places = pair(placeOf(left), placeOf(right));
  let latest = pair(left.latest, right.latest);
  v128.store(column, latest);
  for (let at = column; at !== end;) {
    const room = f64x2.div(subtract(subtract(lengths, f64x2.splat(3)), places), steps);
    const safe = min(low(places), high(places)) < 1 ? 0 : min(i32(min(low(room), high(room))), i32(end - at) / ROW);
    if (safe > 0) {
      const stop = at + ROW * safe;
      do {
        const whole = f64x2.floor(places);
        const indexes = add(whole, toIndex);
        const a = lowSample(changetype<i32>(left), indexes);
        const b = highSample(changetype<i32>(right), indexes);
        const heard = cubic(
          v128.load(a, SAMPLES - 8),
          v128.load(a, SAMPLES + 8),
          v128.load(b, SAMPLES - 8),
          v128.load(b, SAMPLES + 8),
          subtract(places, whole),
        );
        latest = damp(latest, multiply(heard, feedback), damping);
        v128.store(at, latest, ROW);
        places = add(places, steps);
      } while ((at += ROW) !== stop);
    } else {
      const heard = cubic(
        wrapped(left, low(places), -1),
        wrapped(left, low(places), 1),
        wrapped(right, high(places), -1),
        wrapped(right, high(places), 1),
        subtract(places, f64x2.floor(places)),
      );
      latest = damp(latest, multiply(heard, feedback), damping);
      v128.store((at += ROW), latest);
      places = add(places, steps);
      places = subtract(places, v128.and(lengths, f64x2.ge(places, lengths)));
    }
  }
  left.latest = low(latest);
  right.latest = high(latest);
  moveTo(left, low(places), count);
  moveTo(right, high(places), count);
}

function damp(latest: v128, heard: v128, damping: v128): v128 {
  return add(multiply(subtract(latest, heard), damping), heard);
}

/** Makes the output, and turns each row into what goes into the lines: the input and a share of all, less a line's own. */
function scatter(block: i32, bytes: i32): void {
  const leftOut = argument(block, 0);
  const rightOut = argument(block, 1);
  const leftIn = argument(block, 2);
  const rightIn = argument(block, 3);
  const gain = f64x2.splat(0.35);
  const quarter: f64 = 0.25;
  let at = 0;
  do {
    const row = SCRATCH + 8 * at;
    const a = v128.load(row);
    const b = v128.load(row, 16);
    const c = v128.load(row, 32);
    const d = v128.load(row, 48);
    const share = quarter * (low(a) + high(a) + low(b) + high(b) + low(c) + high(c) + low(d) + high(d));
    const fed = add(f64x2.splat(share), pair(load<f64>(leftIn + at), load<f64>(rightIn + at)));
    v128.store(row, subtract(fed, a));
    v128.store(row, subtract(fed, b), 16);
    v128.store(row, subtract(fed, c), 32);
    v128.store(row, subtract(fed, d), 48);
    const sums = add(
      add(add(v128.load(row, ROW), v128.load(row, ROW + 16)), v128.load(row, ROW + 32)),
      v128.load(row, ROW + 48),
    );
    store<f64>(leftOut + at, low(multiply(sums, gain)));
    store<f64>(rightOut + at, high(multiply(sums, gain)));
  } while ((at += 8) !== bytes);
}

function writeLine(line: Line, column: i32, count: i32): void {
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
  const feedback = f64x2.splat(number(block, 4));
  const damping = f64x2.splat(load<f64>(block, DAMPING));
  for (let n = 0; n < 8; n += 2)
    readLines(lineOf(block, n), lineOf(block, n + 1), SCRATCH + 8 * n, count, feedback, damping);
  scatter(block, bytes);
  for (let n = 0; n < 8; n++) writeLine(lineOf(block, n), SCRATCH + 8 * n, count);
  return OK;
}
