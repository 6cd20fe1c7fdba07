/** The lowest level of a peak pyramid. A first picture spends nearly all its time here, so it uses SIMD. */

import {
  codeSection,
  F32,
  F32x4,
  functionType,
  HEADER,
  I32,
  i32Constant,
  Kind,
  leb,
  Op,
  Section,
  section,
  text,
  Type,
  vector,
} from '../format/wasm-encoding.ts';

/** Frames in a bucket. */
export const BUCKET = 128;

/** Interleaved little-endian samples as a file holds them, which can be measured without being decoded. */
export interface StoredSamples {
  bytes: Uint8Array;
  /** The bytes in an integer. */
  width: 2 | 3 | 4 | 'float';
  channels: number;
  /** The only channel that is wanted, from 0. */
  only?: number | undefined;
}

type Format = Omit<StoredSamples, 'bytes'>;

const LANES = 4;
/** The module's memory, in bytes: the samples, room for a last vector to overrun, and then the results. */
const Place = { samples: 0, end: 2 ** 15, results: 2 ** 15 + 16 };
const Local = { at: 0, end: 1, out: 2, stop: 3, samples: 4, min: 5, max: 6, squares: 7 };

const simd = (code: number, ...rest: number[]): number[] => [0xfd, ...leb(code), ...rest];
const [LOAD_SHORTS, FROM_INTEGERS] = [simd(0x03, 0, 0), simd(0xfa)];
const shuffle = (...bytes: number[]): number[] => simd(0x0d, ...bytes);
const storeLane = (offset: number, lane: number): number[] => simd(0x5a, 2, offset, lane);
const filled = (value: number): number[] => [
  F32.constant,
  ...new Uint8Array(Float32Array.of(value).buffer),
  ...F32x4.splat,
];
export const bytesIn = ({ width }: Pick<Format, 'width'>): number => (width === 'float' ? 4 : width);

/** Turns an address into four samples at ±1. */
function loadFour({ width }: Format): number[] {
  const load = [...F32x4.load, 0, 0];
  if (width === 'float') return load;
  if (width === 2) return [...LOAD_SHORTS, ...FROM_INTEGERS, ...filled(2 ** -15), ...F32x4.multiply];
  // Three bytes become the upper three of four, above a zero from the second vector.
  const widen = [...filled(0), ...shuffle(16, 0, 1, 2, 16, 3, 4, 5, 16, 6, 7, 8, 16, 9, 10, 11)];
  return [...load, ...(width === 3 ? widen : []), ...FROM_INTEGERS, ...filled(2 ** -31), ...F32x4.multiply];
}

/** `measure(at, end, out)` takes byte addresses. A NaN is neither lesser nor greater, so it is passed over. */
function moduleBytes(format: Format): Uint8Array<ArrayBuffer> {
  const { channels, only } = format;
  const get = (local: number): number[] => [Op.get, local];
  const add = (local: number, bytes: number): number[] => [...get(local), ...i32Constant(bytes), I32.add];
  const fold = (local: number, operand: number[], op: number[]): number[] => [
    ...get(local),
    ...operand,
    ...op,
    Op.set,
    local,
  ];
  const tallies = [
    [Local.min, F32x4.lesser],
    [Local.max, F32x4.greater],
    [Local.squares, F32x4.add],
  ] as const;
  /** Joins each lane with the one that lies so many further on. */
  const joinLanes = (distance: number): number[] => {
    const turned = shuffle(...Array.from({ length: 16 }, (_, byte) => (byte + 4 * distance) % 16));
    return tallies.flatMap(([local, op]) => fold(local, [...get(local), ...get(local), ...turned], op));
  };
  const wanted = only === undefined ? Array.from({ length: channels }, (_, lane) => lane) : [only];
  const samples = get(Local.samples);
  const code = [
    vector([
      [1, Type.i32],
      [4, Type.v128],
    ]),
    [Op.loop, Type.none, ...add(Local.at, BUCKET * channels * bytesIn(format)), Op.set, Local.stop],
    [
      ...filled(Infinity),
      Op.set,
      Local.min,
      ...filled(-Infinity),
      Op.set,
      Local.max,
      ...filled(0),
      Op.set,
      Local.squares,
    ],
    [Op.loop, Type.none, ...get(Local.at), ...loadFour(format), Op.set, Local.samples],
    fold(Local.min, samples, F32x4.lesser),
    fold(Local.max, samples, F32x4.greater),
    fold(Local.squares, [...samples, ...samples, ...F32x4.multiply], F32x4.add),
    [
      ...add(Local.at, LANES * bytesIn(format)),
      Op.tee,
      Local.at,
      ...get(Local.stop),
      I32.below,
      Op.branchIf,
      0,
      Op.end,
    ],
    ...[2, 1].filter((distance) => distance >= channels).map(joinLanes),
    // A sum that is NaN becomes 0.
    [...filled(0), ...get(Local.squares), ...F32x4.greater, Op.set, Local.squares],
    ...wanted.map((lane, index) =>
      tallies.flatMap(([local], i) => [...get(Local.out), ...get(local), ...storeLane(12 * index + 4 * i, lane)]),
    ),
    [...add(Local.out, 12 * wanted.length), Op.set, Local.out],
    [...get(Local.at), ...get(Local.end), I32.below, Op.branchIf, 0, Op.end, Op.end],
  ].flat();
  const exports = [
    [...text('measure'), Kind.function, 0],
    [...text('memory'), Kind.memory, 0],
  ];
  return Uint8Array.from([
    ...HEADER,
    ...section(Section.type, vector([functionType(3, false)])),
    ...section(Section.function, vector([[0]])),
    ...section(Section.memory, vector([[0, 1]])),
    ...section(Section.export, vector(exports)),
    ...codeSection([code]),
  ]);
}

interface Kernel {
  measure(at: number, end: number, out: number): void;
  memory: WebAssembly.Memory;
}

/** Undefined where the browser has no SIMD, or the page's policy allows no WebAssembly. */
const kernels = new Map<string, Kernel | undefined>();

function kernelFor(format: Format): Kernel | undefined {
  const key = [format.width, format.channels, format.only].join();
  // Each lane of a vector must always hold the same channel.
  if (!kernels.has(key) && LANES % format.channels === 0) {
    try {
      kernels.set(
        key,
        new WebAssembly.Instance(new WebAssembly.Module(moduleBytes(format))).exports as unknown as Kernel,
      );
    } catch {
      kernels.set(key, undefined);
    }
  }
  return kernels.get(key);
}

/** `fill` puts the bytes that begin at an offset into the kernel's memory. Returns the bucket at which it stopped. */
function measure(
  format: Format,
  fill: (offset: number, into: Uint8Array) => void,
  [from, to]: readonly [number, number],
  level: Float32Array,
): number {
  const kernel = from < to ? kernelFor(format) : undefined;
  if (!kernel) return from;
  const { buffer } = kernel.memory;
  const size = BUCKET * format.channels * bytesIn(format);
  const results = 3 * (format.only === undefined ? format.channels : 1);
  const room = Math.floor((Place.end - Place.samples) / size);
  for (let first = from; first < to; first += room) {
    const count = Math.min(room, to - first);
    fill(first * size, new Uint8Array(buffer, Place.samples, count * size));
    kernel.measure(Place.samples, Place.samples + count * size, Place.results);
    level.set(new Float32Array(buffer, Place.results, count * results), first * results);
  }
  return to;
}

/**
 * Writes the minimum, maximum and sum of squares of each channel of some buckets into `level`. Returns the first that it
 * could not do.
 */
export function measureBuckets(
  source: { channels: number; read(from: number, into: Float32Array): void; stored?: StoredSamples | undefined },
  from: number,
  to: number,
  level: Float32Array,
): number {
  const { channels, stored } = source;
  if (stored) {
    const { bytes } = stored;
    const last = Math.min(to, Math.floor(bytes.length / (BUCKET * stored.channels * bytesIn(stored))));
    from = measure(stored, (at, into) => into.set(bytes.subarray(at, at + into.length)), [from, last], level);
  }
  const decode = (at: number, { buffer, byteOffset, length }: Uint8Array): void =>
    source.read(at / 4, new Float32Array(buffer, byteOffset, length / 4));
  return measure({ width: 'float', channels }, decode, [from, to], level);
}
