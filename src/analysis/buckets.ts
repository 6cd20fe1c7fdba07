/** The lowest level of a peak pyramid. A first picture spends nearly all its time here, so it uses SIMD. */

import {
  codeSection,
  F32,
  F32x4,
  functionType,
  HEADER,
  I32,
  Kind,
  Op,
  Section,
  section,
  text,
  Type,
  vector,
} from '../format/wasm-encoding.ts';

/** Frames in a bucket. */
export const BUCKET = 128;

const LANES = 4;
/** The module's memory, in floats: a vector each of minimum, maximum and sum of squares, then the samples. */
const Place = { min: 0, max: LANES, squares: 2 * LANES, samples: 4 * LANES, end: 2 ** 14 };

const Local = { at: 0, end: 1, samples: 2, min: 3, max: 4, squares: 5 };

/** `measure(at, end)` takes byte addresses. A NaN is neither lesser nor greater, so it is passed over. */
function moduleBytes(): Uint8Array<ArrayBuffer> {
  const filled = (value: number): number[] => [
    F32.constant,
    ...new Uint8Array(Float32Array.of(value).buffer),
    ...F32x4.splat,
  ];
  const samples = [Op.get, Local.samples];
  const fold = (local: number, operand: number[], op: number[]): number[] => [
    Op.get,
    local,
    ...operand,
    ...op,
    Op.set,
    local,
  ];
  const store = (local: number, place: number): number[] => [
    I32.constant,
    4 * place,
    Op.get,
    local,
    ...F32x4.store,
    4,
    0,
  ];
  const code = [
    vector([[4, Type.v128]]),
    [...filled(Infinity), Op.set, Local.min, ...filled(-Infinity), Op.set, Local.max],
    [Op.loop, Type.none, Op.get, Local.at, ...F32x4.load, 4, 0, Op.set, Local.samples],
    fold(Local.min, samples, F32x4.lesser),
    fold(Local.max, samples, F32x4.greater),
    fold(Local.squares, [...samples, ...samples, ...F32x4.multiply], F32x4.add),
    [Op.get, Local.at, I32.constant, 4 * LANES, I32.add, Op.tee, Local.at, Op.get, Local.end, I32.below],
    [Op.branchIf, 0, Op.end],
    [...store(Local.min, Place.min), ...store(Local.max, Place.max), ...store(Local.squares, Place.squares), Op.end],
  ].flat();
  const exports = [
    [...text('measure'), Kind.function, 0],
    [...text('memory'), Kind.memory, 0],
  ];
  return Uint8Array.from([
    ...HEADER,
    ...section(Section.type, vector([functionType(2, false)])),
    ...section(Section.function, vector([[0]])),
    ...section(Section.memory, vector([[0, 1]])),
    ...section(Section.export, vector(exports)),
    ...codeSection([code]),
  ]);
}

interface Kernel {
  measure(at: number, end: number): void;
  floats: Float32Array;
}

/** Null where the browser has no SIMD, or the page's policy allows no WebAssembly. */
let kernel: Kernel | null | undefined;

function loadKernel(): Kernel | null {
  try {
    const { measure, memory } = new WebAssembly.Instance(new WebAssembly.Module(moduleBytes())).exports;
    return { measure: measure as Kernel['measure'], floats: new Float32Array((memory as WebAssembly.Memory).buffer) };
  } catch {
    return null;
  }
}

/**
 * Writes the minimum, maximum and sum of squares of each channel of some buckets into `level`. Returns false, having
 * done nothing, when it cannot: each lane of a vector must always hold the same channel.
 */
export function measureBuckets(
  samples: Float32Array,
  channels: number,
  from: number,
  to: number,
  level: Float32Array,
): boolean {
  if (kernel === undefined) kernel = loadKernel();
  if (!kernel || LANES % channels !== 0) return false;
  const { measure, floats } = kernel;
  const size = BUCKET * channels;
  const room = Math.floor((Place.end - Place.samples) / size);
  for (let first = from; first < to; first += room) {
    const count = Math.min(room, to - first);
    floats.set(samples.subarray(first * size, (first + count) * size), Place.samples);
    for (let bucket = 0; bucket < count; bucket++) {
      const start = Place.samples + bucket * size;
      measure(4 * start, 4 * (start + size));
      for (let channel = 0; channel < channels; channel++) {
        let min = Infinity;
        let max = -Infinity;
        let squares = 0;
        for (let lane = channel; lane < LANES; lane += channels) {
          min = Math.min(min, floats[Place.min + lane]!);
          max = Math.max(max, floats[Place.max + lane]!);
          squares += floats[Place.squares + lane]!;
        }
        const at = ((first + bucket) * channels + channel) * 3;
        level[at] = min;
        level[at + 1] = max;
        level[at + 2] = squares || 0;
      }
    }
  }
  return true;
}
