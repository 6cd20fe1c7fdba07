/** The pieces of WebAssembly's binary format. */

/** The magic number and the version. */
export const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

export const Section = {
  custom: 0,
  type: 1,
  import: 2,
  function: 3,
  table: 4,
  memory: 5,
  global: 6,
  export: 7,
  start: 8,
  element: 9,
  code: 10,
  data: 11,
};
/** What an import or an export is. */
export const Kind = { function: 0, table: 1, memory: 2, global: 3 };
/** `none` is the type of a block with no result. */
export const Type = { i32: 0x7f, i64: 0x7e, v128: 0x7b, none: 0x40 };

/** Control, and variables. `get`, `set` and `tee` are of locals. */
export const Op = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  try: 0x06,
  end: 0x0b,
  branch: 0x0c,
  branchIf: 0x0d,
  branchTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  delegate: 0x18,
  drop: 0x1a,
  select: 0x1b,
  get: 0x20,
  set: 0x21,
  tee: 0x22,
  getGlobal: 0x23,
  setGlobal: 0x24,
};
export const I32 = {
  load: 0x28,
  loadByte: 0x2d,
  store: 0x36,
  constant: 0x41,
  isZero: 0x45,
  differs: 0x47,
  less: 0x48,
  below: 0x49,
  greater: 0x4a,
  add: 0x6a,
  subtract: 0x6b,
  and: 0x71,
  rotateRight: 0x78,
  fromI64: 0xa7,
};
/** `shiftRight` and `fromU32` take their operand as unsigned. */
export const I64 = {
  constant: 0x42,
  less: 0x53,
  greater: 0x55,
  add: 0x7c,
  subtract: 0x7d,
  multiply: 0x7e,
  shiftRight: 0x88,
  fromU32: 0xad,
};
export const F32 = { constant: 0x43 };
export const F64 = { constant: 0x44, load: 0x2b, store: 0x39, nearest: 0x9e, multiply: 0xa2, divide: 0xa3 };

const simd = (code: number): number[] => [0xfd, ...leb(code)];
/** Instructions on four floats at once. Each takes several bytes. */
export const F32x4 = {
  load: simd(0x00),
  store: simd(0x0b),
  splat: simd(0x13),
  add: simd(0xe4),
  multiply: simd(0xe6),
  lesser: simd(0xea),
  greater: simd(0xeb),
};

export function leb(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...leb(value >>> 7)];
}

/** The same for a number that has a sign, and fits in 32 bits with it. */
export function signedLeb(value: number): number[] {
  return value >= -64 && value < 64 ? [value & 127] : [(value & 127) | 128, ...signedLeb(value >> 7)];
}

export const i32Constant = (value: number): number[] => [I32.constant, ...signedLeb(value)];
export const i64Constant = (value: number): number[] => [I64.constant, ...signedLeb(value)];
export const f64Constant = (value: number): number[] => [
  F64.constant,
  ...new Uint8Array(Float64Array.of(value).buffer),
];

export function vector(items: readonly (readonly number[])[]): number[] {
  return [...leb(items.length), ...items.flat()];
}

/** An ASCII name. */
export function text(name: string): number[] {
  return vector([...name].map((letter) => [letter.charCodeAt(0)]));
}

export function section(id: number, body: readonly number[]): number[] {
  return [id, ...leb(body.length), ...body];
}

/** The type of a function whose parameters, and result if it has one, are all 32-bit integers. */
export function functionType(parameters: number, returns: boolean): number[] {
  return [
    0x60,
    ...vector(Array.from({ length: parameters }, () => [Type.i32])),
    ...vector(returns ? [[Type.i32]] : []),
  ];
}

/** Each body is a function's locals and then its instructions. */
export function codeSection(bodies: readonly (readonly number[])[]): number[] {
  return section(Section.code, vector(bodies.map((body) => [...leb(body.length), ...body])));
}
