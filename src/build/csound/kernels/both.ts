/** The kernels for both Csounds. Each export replaces the function of that name. */

export { pvadsyn } from './additive';
export {
  addaa,
  addak,
  addina,
  addka,
  divaa,
  divak,
  divka,
  gaassign,
  mulaa,
  mulak,
  mulka,
  outall,
  subaa,
  subak,
  subka,
} from './arithmetic';
export { strcmp, strlen, strncmp } from './bytes';
export { ftconv_perf } from './convolution';
export { hilbert } from './filters';
export { syncgrain_process } from './grains';
export { sbrk } from './heap';
export { atan2, cos, fmod, hypot, sin, tanh } from './maths';
export { Inlined, INLINED_BY_POINTER, performNote } from './notes';
export { oscaai, oscaki, osckai, osckki, poscaa, poscak, poscka, posckk } from './oscillators';
export { sc_reverb_perf } from './reverb';
export { csoundComplexFFT, csoundInverseComplexFFT, csoundInverseRealFFT, csoundRealFFT } from './transforms';
export { pvsanal, pvsynth } from './vocoder';
