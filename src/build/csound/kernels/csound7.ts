/** The kernels for Csound 7. `copy` and `fill` take the place of the instructions that it has for those. */

export * from './both';
export { copy, fill } from './bytes';
export { spout_interleave } from './output';
