/** The functions that are applied to each member of an array, by opcode. */

export const OF_ONE: Record<string, (value: number) => number> = {
  abs: Math.abs,
  cbrt: Math.cbrt,
  ceil: Math.ceil,
  cos: Math.cos,
  cosh: Math.cosh,
  cosinv: Math.acos,
  exp: Math.exp,
  floor: Math.floor,
  frac: (value) => value - Math.trunc(value),
  int: Math.trunc,
  limit1: (value) => Math.min(1, Math.max(0, value)),
  log: Math.log,
  log10: Math.log10,
  log2: Math.log2,
  powoftwo: (value) => 2 ** value,
  // Halves go away from zero.
  round: (value) => Math.sign(value) * Math.round(Math.abs(value)),
  sin: Math.sin,
  sinh: Math.sinh,
  sininv: Math.asin,
  sqrt: Math.sqrt,
  tan: Math.tan,
  tanh: Math.tanh,
  taninv: Math.atan,
};

export const OF_TWO: Record<string, (first: number, second: number) => number> = {
  fmax: Math.max,
  fmin: Math.min,
  fmod: (first, second) => first % second,
  hypot: Math.hypot,
  pow: Math.pow,
  taninv: Math.atan2,
  taninv2: Math.atan2,
};
