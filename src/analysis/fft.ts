/** The Fourier transform of real samples, by the same kernel that Csound is given. */

import bytes from 'virtual:fft-wasm';

interface Kernel {
  planSize(points: number): number;
  makePlan(plan: number, points: number): void;
  forward(plan: number, data: number, size: number): void;
  inverse(plan: number, data: number, size: number): void;
}

const PAGE_BYTES = 65_536;
/** Transforms up to this size share one memory, since a browser allows a page few of them. A larger one has its own. */
const SHARED_SIZE = 2 ** 16;

let module: WebAssembly.Module | undefined;
let shared: FftMemory | undefined;

/** A memory that never grows: the kernel's own page, the data, and a plan for each size as it is asked for. */
class FftMemory {
  readonly kernel: Kernel;
  readonly data: Float64Array;
  readonly #plans = new Map<number, number>();
  #end: number;

  constructor(largest: number, isShared: boolean) {
    this.#end = PAGE_BYTES + 8 * (largest + 2);
    // A plan has 20 bytes for each sample and a few more, and all the smaller ones together have as many again.
    const pages = Math.ceil((this.#end + (isShared ? 40 : 20) * largest) / PAGE_BYTES) + 1;
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    module ??= new WebAssembly.Module(bytes);
    this.kernel = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernel;
    this.data = new Float64Array(memory.buffer, PAGE_BYTES, largest + 2);
  }

  planFor(size: number): number {
    if (!this.#plans.has(size)) {
      this.#plans.set(size, this.#end);
      this.kernel.makePlan(this.#end, size / 2);
      this.#end += this.kernel.planSize(size / 2);
    }
    return this.#plans.get(size)!;
  }
}

export class Fft {
  readonly size: number;
  /**
   * `size` samples, or the bins from 0 Hz to half the sample rate, each as a real and an imaginary part. Other transforms
   * use it too, so fill it, transform it and read it in one go.
   */
  readonly data: Float64Array;
  readonly #kernel: Kernel;
  readonly #plan: number;

  constructor(size: number) {
    if (!(size >= 2) || !Number.isInteger(Math.log2(size)))
      throw new Error(`A Fourier transform's size must be a power of two, not ${size}`);
    const space = size > SHARED_SIZE ? new FftMemory(size, false) : (shared ??= new FftMemory(SHARED_SIZE, true));
    this.size = size;
    this.data = space.data.subarray(0, size + 2);
    this.#kernel = space.kernel;
    this.#plan = space.planFor(size);
  }

  /** From samples to bins. */
  forward(): void {
    this.#kernel.forward(this.#plan, PAGE_BYTES, this.size);
  }

  /** And back. */
  inverse(): void {
    this.#kernel.inverse(this.#plan, PAGE_BYTES, this.size);
  }
}
