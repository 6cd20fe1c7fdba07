/** The kernels for Csound 6. Its C library was compiled without optimising, so more of that is replaced. */

import { number, OK } from './block';
import * as original from './original';

export * from './both';
export { memmove as memcpy, memmove, memset } from './bytes';
export { butter_filter } from './filters';
export { make_interleave, spoutsf } from './output';

export function acos(x: f64): f64 {
  return NativeMath.acos(x);
}

export function asin(x: f64): f64 {
  return NativeMath.asin(x);
}

export function atan(x: f64): f64 {
  return NativeMath.atan(x);
}

export function exp(x: f64): f64 {
  return NativeMath.exp(x);
}

export function log(x: f64): f64 {
  return NativeMath.log(x);
}

export function log10(x: f64): f64 {
  return NativeMath.log10(x);
}

export function log2(x: f64): f64 {
  return NativeMath.log2(x);
}

export function tan(x: f64): f64 {
  return NativeMath.tan(x);
}

export function exp2(x: f64): f64 {
  return NativeMath.exp2(x);
}

export function pow(x: f64, y: f64): f64 {
  // C differs from JavaScript in these.
  return x === 1 || (x === -1 && abs(y) === Infinity) ? 1 : NativeMath.pow(x, y);
}

export function modf(x: f64, whole: i32): f64 {
  store<f64>(whole, trunc(x));
  return copysign(abs(x) === Infinity ? 0 : x - trunc(x), x);
}

export function lrint(x: f64): i32 {
  return abs(nearest(x)) < 2147483648.0 ? i32(nearest(x)) : i32.MIN_VALUE;
}

/** In `schedkwhen`'s block: the k-cycles until it may start another note. */
const WAITS = 8040;

/** `schedkwhen` would clear a 16 kB event in every k-cycle, before it looks at its trigger. */
export function ktriginstr_(csound: i32, block: i32, isNamed: i32): i32 {
  if (number(block, 0) !== 0) return original.ktriginstr_(csound, block, isNamed);
  if (load<i32>(block, WAITS) > 0) store<i32>(block, load<i32>(block, WAITS) - 1, WAITS);
  return OK;
}
