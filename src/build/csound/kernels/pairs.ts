/** Two doubles at once. */

export function pair(low: f64, high: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(low), 1, high);
}

export function low(values: v128): f64 {
  return f64x2.extract_lane(values, 0);
}

export function high(values: v128): f64 {
  return f64x2.extract_lane(values, 1);
}

export function lows(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

export function highs(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

export function swap(values: v128): v128 {
  return v128.shuffle<f64>(values, values, 1, 0);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function subtract(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function multiply(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** Added to a whole number, this leaves it in the low 32 bits: much quicker than a conversion, which checks its range. */
export const TO_INDEX: f64 = 6755399441055744.0;

/** Where the samples lie that a pair of whole numbers, with `TO_INDEX` added, stand for. */
export function lowSample(table: i32, indexes: v128): i32 {
  return table + (i32x4.extract_lane(indexes, 0) << 3);
}

export function highSample(table: i32, indexes: v128): i32 {
  return table + (i32x4.extract_lane(indexes, 2) << 3);
}

/** Reads two tables, each at its own place, between neighbouring samples. The places must be inside the tables. */
export function interpolate(lowTable: i32, highTable: i32, places: v128, toIndex: v128): v128 {
  const whole = f64x2.floor(places);
  const indexes = add(whole, toIndex);
  const first = v128.load(lowSample(lowTable, indexes));
  const second = v128.load(highSample(highTable, indexes));
  const before = lows(first, second);
  return add(before, multiply(subtract(highs(first, second), before), subtract(places, whole)));
}
