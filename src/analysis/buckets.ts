/** The lowest level of a peak pyramid. A first picture spends nearly all its time here, so it uses SIMD. */

import { section, text, vector } from '../format/wasm-encoding.ts';

/** Frames in a bucket. */
export const BUCKET = 128;

const LANES = 4;
/** The module's memory, in floats: a vector each of minimum, maximum and sum of squares, then the samples. */
const Place = { min: 0, max: LANES, squares: 2 * LANES, samples: 4 * LANES, end: 2 ** 14 };

const [I32, V128, SIMD] = [0x7f, 0x7b, 0xfd];
const Op = { loop: 3, end: 0x0b, branchIf: 0x0d, get: 0x20, set: 0x21, tee: 0x22, i32: 0x41, f32: 0x43 };
const Op32 = { below: 0x49, add: 0x6a };
const Vector = { load: 0, store: 0x0b, splat: 0x13, add: 0xe4, multiply: 0xe6, lesser: 0xea, greater: 0xeb };
const Local = { at: 0, end: 1, samples: 2, min: 3, max: 4, squares: 5 };
const Section = { type: 1, function: 3, memory: 5, export: 7, code: 10 };

/** `measure(at, end)` takes byte addresses. A NaN is neither lesser nor greater, so it is passed over. */
function moduleBytes(): Uint8Array<ArrayBuffer> {
  const filled = (value: number): number[] => [
    Op.f32,
    ...new Uint8Array(Float32Array.of(value).buffer),
    SIMD,
    Vector.splat,
  ];
  const samples = [Op.get, Local.samples];
  const fold = (local: number, operand: number[], op: number): number[] => [
    Op.get,
    local,
    ...operand,
    SIMD,
    op,
    1,
    Op.set,
    local,
  ];
  const store = (local: number, place: number): number[] => [
    Op.i32,
    4 * place,
    Op.get,
    local,
    SIMD,
    Vector.store,
    4,
    0,
  ];
  const code = [
    vector([[4, V128]]),
    [...filled(Infinity), Op.set, Local.min, ...filled(-Infinity), Op.set, Local.max],
    [Op.loop, 0x40, Op.get, Local.at, SIMD, Vector.load, 4, 0, Op.set, Local.samples],
    fold(Local.min, samples, Vector.lesser),
    fold(Local.max, samples, Vector.greater),
    fold(Local.squares, [...samples, ...samples, SIMD, Vector.multiply, 1], Vector.add),
    [Op.get, Local.at, Op.i32, 4 * LANES, Op32.add, Op.tee, Local.at, Op.get, Local.end, Op32.below],
    [Op.branchIf, 0, Op.end],
    [...store(Local.min, Place.min), ...store(Local.max, Place.max), ...store(Local.squares, Place.squares), Op.end],
  ].flat();
  return Uint8Array.from([
    ...[0, ...text('asm').slice(1), 1, 0, 0, 0],
    ...section(Section.type, vector([[0x60, 2, I32, I32, 0]])),
    ...section(Section.function, vector([[0]])),
    ...section(Section.memory, vector([[0, 1]])),
    ...section(
      Section.export,
      vector([
        [...text('measure'), 0, 0],
        [...text('memory'), 2, 0],
      ]),
    ),
    ...section(Section.code, vector([vector(code.map((byte) => [byte]))])),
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
