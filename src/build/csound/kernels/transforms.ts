/** Csound's Fourier transforms, which every spectral opcode and `vco2`'s tables use. */

import { malloc } from './csound';
import { makePlan, planSize, transformComplex, transformReal } from './fft';
import * as original from './original';

/** Csound has written-out code for fewer points, and a plan for more would hold much memory for one use. */
const FEWEST_POINTS = 16;
const MOST_POINTS = 1 << 16;
/** By the logarithm of the size. Like Csound's own tables, each is made when its size is first used. */
const PLANS = i32(memory.data(4 * 32, 4));

/** 0 when the transform is left to Csound. */
function planFor(points: i32): i32 {
  if (points < FEWEST_POINTS || points > MOST_POINTS || popcnt(points) !== 1) return 0;
  const slot = PLANS + 4 * ctz(points);
  if (load<i32>(slot) === 0) {
    store<i32>(slot, malloc(planSize(points)));
    if (load<i32>(slot) !== 0) makePlan(load<i32>(slot), points);
  }
  return load<i32>(slot);
}

export function csoundComplexFFT(csound: i32, data: i32, size: i32): void {
  const plan = planFor(size);
  if (plan === 0) original.csoundComplexFFT(csound, data, size);
  else transformComplex(plan, data, size, false);
}

export function csoundInverseComplexFFT(csound: i32, data: i32, size: i32): void {
  const plan = planFor(size);
  if (plan === 0) original.csoundInverseComplexFFT(csound, data, size);
  else transformComplex(plan, data, size, true);
}

export function csoundRealFFT(csound: i32, data: i32, size: i32): void {
  const plan = size & 1 ? 0 : planFor(size >> 1);
  if (plan === 0) original.csoundRealFFT(csound, data, size);
  else transformReal(plan, data, size >> 1, false);
}

export function csoundInverseRealFFT(csound: i32, data: i32, size: i32): void {
  const plan = size & 1 ? 0 : planFor(size >> 1);
  if (plan === 0) original.csoundInverseRealFFT(csound, data, size);
  else transformReal(plan, data, size >> 1, true);
}
