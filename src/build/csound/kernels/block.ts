/** An opcode's block: a header, a pointer for each output and input, and then what the opcode remembers. */

export const OK = 0;

/** The longest k-cycle for which a kernel has room to work. */
export const SCRATCH_SAMPLES = 2048;
/** Eight signals. A kernel keeps nothing here from one call to the next. */
export const SCRATCH = i32(memory.data(8 * 8 * SCRATCH_SAMPLES, 16));

export function noteOf(block: i32): i32 {
  return load<i32>(block, BLOCK_note);
}

/** The address of an output or an input, counted together from 0. */
export function argument(block: i32, n: i32): i32 {
  return load<i32>(block + 4 * n, BLOCK_arguments);
}

export function number(block: i32, n: i32): f64 {
  return load<f64>(argument(block, n));
}

/** The size of a note's signals in bytes, or 0 when it starts late or ends early in this k-cycle. */
export function wholeCycle(note: i32): i32 {
  const isCut = load<i32>(note, NOTE_lateStart) | load<i32>(note, NOTE_earlyEnd);
  return isCut ? 0 : load<i32>(note, NOTE_ksmps) << 3;
}

export function samplesOf(table: i32): i32 {
  return load<i32>(table, TABLE_samples);
}
