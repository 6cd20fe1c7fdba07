/** The C library's hottest functions. Each is within a few units in the last place of the one that it replaces. */

import { exp } from './csound';
import * as original from './original';
import { add, high, low, multiply, pair, subtract, TO_INDEX } from './pairs';

/** π/2 in four parts. The first three have 24 bits, so their products with a number of quarter turns are exact. */
const QUARTER_TURN_1: f64 = 1.570796251296997;
const QUARTER_TURN_2: f64 = 7.549789415861596e-8;
const QUARTER_TURN_3: f64 = 5.390302529957765e-15;
const QUARTER_TURN_4: f64 = 3.2820035428735005e-22;
export const LARGEST_ANGLE: f64 = 8e8;
const NEGLIGIBLE: f64 = 1e-9;

/** Taylor's series after the first term, in pairs: the cosine's, then the sine's. */
// prettier-ignore
const SERIES = i32(memory.data<f64>([
  -1 / f64(2), -1 / f64(6),
  1 / f64(24), 1 / f64(120),
  -1 / f64(720), -1 / f64(5040),
  1 / f64(40320), 1 / f64(362880),
  -1 / f64(3628800), -1 / f64(39916800),
  1 / f64(479001600), 1 / f64(6227020800),
  -1 / f64(87178291200), -1 / f64(1307674368000),
  1 / f64(20922789888000), 1 / f64(355687428096000),
], 16));

/** For each number of quarter turns, the bytes that put a cosine and a sine in their places, and then their signs. */
// prettier-ignore
const TURNED = i32(memory.data<u32>([
  0x03020100, 0x07060504, 0x0b0a0908, 0x0f0e0d0c, 0, 0, 0, 0,
  0x0b0a0908, 0x0f0e0d0c, 0x03020100, 0x07060504, 0, 0x80000000, 0, 0,
  0x03020100, 0x07060504, 0x0b0a0908, 0x0f0e0d0c, 0, 0x80000000, 0, 0x80000000,
  0x0b0a0908, 0x0f0e0d0c, 0x03020100, 0x07060504, 0, 0, 0, 0x80000000,
], 16));

/** Terms n and n + 1 of two series that are stored in pairs. */
function twoTerms(series: i32, n: i32, z: v128): v128 {
  return add(v128.load(series + 16 * n), multiply(z, v128.load(series + 16 * n + 16)));
}

/** The first eight terms, grouped so that few steps wait for another. */
function eightTerms(series: i32, z: v128, z2: v128, z4: v128): v128 {
  const first = add(twoTerms(series, 0, z), multiply(z2, twoTerms(series, 2, z)));
  return add(first, multiply(z4, add(twoTerms(series, 4, z), multiply(z2, twoTerms(series, 6, z)))));
}

/** The cosine and the sine, with no branch, of an angle up to `LARGEST_ANGLE`. */
export function cosineAndSine(angle: f64): v128 {
  const shifted = angle * (2 / Math.PI) + TO_INDEX;
  const turns = shifted - TO_INDEX;
  const rest =
    angle - turns * QUARTER_TURN_1 - turns * QUARTER_TURN_2 - turns * QUARTER_TURN_3 - turns * QUARTER_TURN_4;
  const z = f64x2.splat(rest * rest);
  const z2 = multiply(z, z);
  const first = pair(1, rest);
  const near = add(first, multiply(multiply(first, z), eightTerms(SERIES, z, z2, multiply(z2, z2))));
  const turned = TURNED + ((i32(reinterpret<i64>(shifted)) & 3) << 5);
  return v128.xor(v128.swizzle(near, v128.load(turned)), v128.load(turned, 16));
}

export function sin(x: f64): f64 {
  if (abs(x) < NEGLIGIBLE) return x;
  return abs(x) < LARGEST_ANGLE ? high(cosineAndSine(x)) : original.sin(x);
}

export function cos(x: f64): f64 {
  return abs(x) < LARGEST_ANGLE ? low(cosineAndSine(x)) : original.cos(x);
}

/** (atan t − t) / t³ in powers of t², fitted at Chebyshev's points for t up to tan(π/8). Each is there twice. */
// prettier-ignore
const ARCTANGENT = i32(memory.data<f64>([
  -0.3333333333333333, -0.3333333333333333,
  0.19999999999995519, 0.19999999999995519,
  -0.14285714284666184, -0.14285714284666184,
  0.11111111015227572, 0.11111111015227572,
  -0.09090904576954117, -0.09090904576954117,
  0.07692183163650894, 0.07692183163650894,
  -0.06664511064599371, -0.06664511064599371,
  0.05858145587628202, 0.05858145587628202,
  -0.050854323376990765, -0.050854323376990765,
  0.0392311556198723, 0.0392311556198723,
  -0.01917627151752634, -0.01917627151752634,
], 16));
const TAN_EIGHTH: f64 = 0.41421356237309503;

/** The angles of two points, with no branch. A point must pass `isOrdinary`. */
export function angles(y: v128, x: v128): v128 {
  const isSteep = f64x2.gt(f64x2.abs(y), f64x2.abs(x));
  const less = f64x2.pmin(f64x2.abs(x), f64x2.abs(y));
  const more = f64x2.pmax(f64x2.abs(x), f64x2.abs(y));
  // Past a sixteenth of a turn, the angle is measured back from the diagonal.
  const isFar = f64x2.gt(less, multiply(more, f64x2.splat(TAN_EIGHTH)));
  const t = f64x2.div(subtract(less, v128.and(more, isFar)), add(more, v128.and(less, isFar)));
  const z = multiply(t, t);
  const z2 = multiply(z, z);
  const z4 = multiply(z2, z2);
  const last = add(twoTerms(ARCTANGENT, 8, z), multiply(z2, v128.load(ARCTANGENT, 160)));
  const series = add(eightTerms(ARCTANGENT, z, z2, z4), multiply(multiply(z4, z4), last));
  let angle = add(add(t, multiply(multiply(t, z), series)), v128.and(f64x2.splat(Math.PI / 4), isFar));
  angle = v128.bitselect(subtract(f64x2.splat(Math.PI / 2), angle), angle, isSteep);
  angle = v128.bitselect(subtract(f64x2.splat(Math.PI), angle), angle, f64x2.lt(x, f64x2.splat(0)));
  return v128.or(angle, v128.xor(y, f64x2.abs(y)));
}

/** Whether x² + y² is far from overflow and underflow. NaN is not. */
function isOrdinary(squares: f64): bool {
  return squares > 1e-280 && squares < 1e280;
}

export function atan2(y: f64, x: f64): f64 {
  return isOrdinary(x * x + y * y) ? low(angles(f64x2.splat(y), f64x2.splat(x))) : original.atan2(y, x);
}

export function hypot(x: f64, y: f64): f64 {
  const squares = x * x + y * y;
  return isOrdinary(squares) || (x === 0 && y === 0) ? sqrt(squares) : original.hypot(x, y);
}

export function tanh(x: f64): f64 {
  const z = x * x;
  if (z < 2.5) {
    // Lambert's continued fraction, eleven deep. Its terms are whole numbers, which doubles hold exactly.
    const z2 = z * z;
    const above = 13749310575.0 + 1964187225 * z + z2 * (64324260 + 675675 * z) + z2 * z2 * (2145 + z);
    const below = 13749310575.0 + 6547290750.0 * z + z2 * (413513100 + 7567560 * z) + z2 * z2 * (45045 + 66 * z);
    return x * (above / below);
  }
  if (z > 400) return copysign<f64>(1, x);
  return copysign<f64>(1 - 2 / (exp(2 * abs(x)) + 1), x);
}

/** Exact, as the library's is. The divisor is split so that each half's product with the quotient is. */
export function fmod(x: f64, y: f64): f64 {
  const dividend = abs(x);
  const divisor = abs(y);
  if (dividend < divisor) return x;
  const quotient = floor(dividend / divisor);
  if (!(quotient < f64(1 << 26) && divisor > 1e-280 && divisor < 1e280)) return original.fmod(x, y);
  const top = reinterpret<f64>(reinterpret<i64>(divisor) & (-1 << 27));
  const rest = dividend - quotient * top - quotient * (divisor - top);
  return copysign(rest < 0 ? rest + divisor : rest, x);
}
