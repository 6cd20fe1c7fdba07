/** The Fourier transform alone, for src/analysis/fft.ts. A spectrum is whole there: its last bin follows the others. */

import { transformReal } from './fft';

export { makePlan, planSize } from './fft';

export function forward(plan: i32, data: i32, size: i32): void {
  transformReal(plan, data, size >> 1, false);
  store<f64>(data + 8 * size, load<f64>(data, 8));
  store<f64>(data + 8 * size, 0, 8);
  store<f64>(data, 0, 8);
}

export function inverse(plan: i32, data: i32, size: i32): void {
  store<f64>(data, load<f64>(data + 8 * size), 8);
  transformReal(plan, data, size >> 1, true);
}
