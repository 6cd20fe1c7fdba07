/**
 * Fourier transforms whose size is a power of two, with a complex number in each vector. Stockham's method goes back and
 * forth between the data and a spare, four points at a time, and needs no reordering.
 */

import { cosineAndSine } from './maths';
import { add, high, highs, low, lows, multiply, pair, subtract, swap } from './pairs';

/** The bytes of the plan for `points` complex numbers: a spare, then three quarters of a turn, then a quarter in half steps. */
export function planSize(points: i32): i32 {
  return 16 * (points + points + points / 2 + 1);
}

export function makePlan(plan: i32, points: i32): void {
  const turns = plan + 16 * points;
  for (let n = 0; 4 * n < 3 * points; n++) v128.store(turns + 16 * n, cosineAndSine((-2 * Math.PI * n) / points));
  for (let n = 0; 2 * n <= points; n++) v128.store(turns + 16 * (points + n), cosineAndSine((-Math.PI * n) / points));
}

/** A turn is used as its cosine twice, and as its sine with these signs. */
function signsOf(isInverse: bool): v128 {
  return isInverse ? pair(1, -1) : pair(-1, 1);
}

function rotate(point: v128, cosine: v128, sine: v128): v128 {
  return add(multiply(point, cosine), multiply(swap(point), sine));
}

/** One pass over `bytes` of points, in which `run` bytes at a time share their turns. */
function joinFours(to: i32, from: i32, bytes: i32, run: i32, turns: i32, signs: v128): void {
  const quarter = bytes >> 2;
  for (let start = 0; start !== quarter; start += run) {
    const cosine1 = v128.load64_splat(turns + start);
    const cosine2 = v128.load64_splat(turns + 2 * start);
    const cosine3 = v128.load64_splat(turns + 3 * start);
    const sine1 = multiply(v128.load64_splat(turns + start, 8), signs);
    const sine2 = multiply(v128.load64_splat(turns + 2 * start, 8), signs);
    const sine3 = multiply(v128.load64_splat(turns + 3 * start, 8), signs);
    const end = from + start + run;
    let out = to + 4 * start;
    let at = from + start;
    do {
      const a = v128.load(at);
      const b = v128.load(at + quarter);
      const c = v128.load(at + 2 * quarter);
      const d = v128.load(at + 3 * quarter);
      const across = multiply(swap(subtract(b, d)), signs);
      v128.store(out, add(add(a, c), add(b, d)));
      v128.store(out + run, rotate(subtract(subtract(a, c), across), cosine1, sine1));
      v128.store(out + 2 * run, rotate(subtract(add(a, c), add(b, d)), cosine2, sine2));
      v128.store(out + 3 * run, rotate(add(subtract(a, c), across), cosine3, sine3));
      out += 16;
    } while ((at += 16) !== end);
  }
}

/** The last pass has no turns, and may work in place. It joins four points or two, whichever are left, and scales them. */
function finish(to: i32, from: i32, bytes: i32, run: i32, signs: v128, scale: v128): void {
  let at = 0;
  if (run === bytes) return;
  if (2 * run === bytes) {
    do {
      const a = v128.load(from + at);
      const b = v128.load(from + at + run);
      v128.store(to + at, multiply(add(a, b), scale));
      v128.store(to + at + run, multiply(subtract(a, b), scale));
    } while ((at += 16) !== run);
  } else {
    do {
      const a = v128.load(from + at);
      const b = v128.load(from + at + run);
      const c = v128.load(from + at + 2 * run);
      const d = v128.load(from + at + 3 * run);
      const across = multiply(swap(subtract(b, d)), signs);
      v128.store(to + at, multiply(add(add(a, c), add(b, d)), scale));
      v128.store(to + at + run, multiply(subtract(subtract(a, c), across), scale));
      v128.store(to + at + 2 * run, multiply(subtract(add(a, c), add(b, d)), scale));
      v128.store(to + at + 3 * run, multiply(add(subtract(a, c), across), scale));
    } while ((at += 16) !== run);
  }
}

/** In place. The inverse divides by the number of points. */
export function transformComplex(plan: i32, data: i32, points: i32, isInverse: bool): void {
  const bytes = i32(16 * points);
  const signs = signsOf(isInverse);
  let from = data;
  let run: i32 = 16;
  for (; 4 * run < bytes; run <<= 2) {
    const to = from === data ? plan : data;
    joinFours(to, from, bytes, run, plan + bytes, signs);
    from = to;
  }
  finish(data, from, bytes, run, signs, f64x2.splat(isInverse ? 1 / f64(points) : 1));
}

/**
 * Real samples are transformed as half as many complex ones. This sorts that spectrum into theirs, or back. The first
 * pair holds the bins at 0 Hz and at half the sample rate, which have no imaginary part.
 */
function untangle(plan: i32, data: i32, points: i32, isInverse: bool): void {
  const turns = plan + 32 * points;
  const signs = signsOf(isInverse);
  const conjugate = pair(1, -1);
  const half = f64x2.splat(0.5);
  const ends = v128.load(data);
  v128.store(data, multiply(pair(low(ends) + high(ends), low(ends) - high(ends)), f64x2.splat(isInverse ? 0.5 : 1)));
  for (let at: i32 = 16, mirror: i32 = 16 * points - 16; at <= mirror; at += 16, mirror -= 16) {
    const a = v128.load(data + at);
    const b = multiply(v128.load(data + mirror), conjugate);
    const turn = v128.load(turns + at);
    const odd = rotate(multiply(swap(subtract(a, b)), signs), lows(turn, turn), multiply(highs(turn, turn), signs));
    v128.store(data + at, multiply(subtract(add(a, b), odd), half));
    v128.store(data + mirror, multiply(multiply(add(add(a, b), odd), half), conjugate));
  }
}

/** In place, on twice as many real samples as the plan has points. */
export function transformReal(plan: i32, data: i32, points: i32, isInverse: bool): void {
  if (isInverse) untangle(plan, data, points, true);
  transformComplex(plan, data, points, isInverse);
  if (!isInverse) untangle(plan, data, points, false);
}
