/**
 * The spectrum that Vamp gives a plugin: of a Hann-windowed block, with phase measured from its centre. Long sounds spend
 * most of their time here, so the window is folded into a radix-4 transform of half the size.
 */
export class Spectrum {
  readonly size: number;
  /** Where each pair of samples comes from: in bit-reversed order, with the block's halves swapped. */
  readonly #order: Int32Array;
  readonly #window: Float64Array;
  /** The cosine and sine of −2πk/size, in turn. */
  readonly #turns: Float64Array;
  readonly #points: Float64Array;

  /** `size` is a power of two, 2 or more. */
  constructor(size: number) {
    const half = size / 2;
    const reversed = new Int32Array(half);
    for (let n = 1; n < half; n++) reversed[n] = (reversed[n >> 1]! >> 1) | (n & 1 ? half >> 1 : 0);
    this.size = size;
    this.#order = Int32Array.from({ length: size }, (_, n) => (2 * reversed[n >> 1]! + (n & 1) + half) % size);
    this.#window = Float64Array.from(this.#order, (n) => 0.5 - 0.5 * Math.cos((2 * Math.PI * n) / size));
    this.#turns = Float64Array.from({ length: 2 * size }, (_, i) =>
      (i & 1 ? Math.sin : Math.cos)((-2 * Math.PI * (i >> 1)) / size),
    );
    this.#points = new Float64Array(size);
  }

  /** Writes bins 0 to size/2, each as a real and an imaginary part. */
  take(block: Float32Array, bins: Float32Array): void {
    const order = this.#order;
    const hann = this.#window;
    const points = this.#points;
    for (let n = 0; n < points.length; n++) points[n] = block[order[n]!]! * hann[n]!;
    const startsWithPairs = Math.log2(this.size) % 2 === 0;
    if (startsWithPairs) this.#joinPairs();
    for (let span = startsWithPairs ? 4 : 2; span < this.size; span *= 4) this.#joinFours(span);
    this.#separate(bins);
  }

  #joinPairs(): void {
    const points = this.#points;
    for (let i = 0; i < points.length; i += 4) {
      const real = points[i + 2]!;
      const imaginary = points[i + 3]!;
      points[i + 2] = points[i]! - real;
      points[i + 3] = points[i + 1]! - imaginary;
      points[i]! += real;
      points[i + 1]! += imaginary;
    }
  }

  /** Makes one transform of each four neighbouring ones, which are `span` numbers long. */
  #joinFours(span: number): void {
    const points = this.#points;
    const turns = this.#turns;
    const stride = points.length / span / 2;
    for (let k = 0; k < span; k += 2) {
      const turn = (k * stride) | 0;
      const cos1 = turns[turn]!;
      const sin1 = turns[turn + 1]!;
      const cos2 = turns[2 * turn]!;
      const sin2 = turns[2 * turn + 1]!;
      const cos3 = turns[3 * turn]!;
      const sin3 = turns[3 * turn + 1]!;
      for (let a = k; a < points.length; a += 4 * span) {
        const b = a + span;
        const c = b + span;
        const d = c + span;
        const aReal = points[a]!;
        const aImaginary = points[a + 1]!;
        const bReal = points[b]! * cos2 - points[b + 1]! * sin2;
        const bImaginary = points[b]! * sin2 + points[b + 1]! * cos2;
        const cReal = points[c]! * cos1 - points[c + 1]! * sin1;
        const cImaginary = points[c]! * sin1 + points[c + 1]! * cos1;
        const dReal = points[d]! * cos3 - points[d + 1]! * sin3;
        const dImaginary = points[d]! * sin3 + points[d + 1]! * cos3;
        points[a] = aReal + bReal + (cReal + dReal);
        points[a + 1] = aImaginary + bImaginary + (cImaginary + dImaginary);
        points[b] = aReal - bReal + (cImaginary - dImaginary);
        points[b + 1] = aImaginary - bImaginary - (cReal - dReal);
        points[c] = aReal + bReal - (cReal + dReal);
        points[c + 1] = aImaginary + bImaginary - (cImaginary + dImaginary);
        points[d] = aReal - bReal - (cImaginary - dImaginary);
        points[d + 1] = aImaginary - bImaginary + (cReal - dReal);
      }
    }
  }

  /** The even samples went in as real parts and the odd ones as imaginary parts; this combines their spectra. */
  #separate(bins: Float32Array): void {
    const points = this.#points;
    const turns = this.#turns;
    const size = points.length;
    bins[0] = points[0]! + points[1]!;
    bins[size] = points[0]! - points[1]!;
    bins[1] = bins[size + 1] = 0;
    for (let low = 2, high = size - 2; low <= high; low += 2, high -= 2) {
      const evenReal = (points[low]! + points[high]!) / 2;
      const evenImaginary = (points[low + 1]! - points[high + 1]!) / 2;
      const oddReal = (points[low + 1]! + points[high + 1]!) / 2;
      const oddImaginary = (points[high]! - points[low]!) / 2;
      const real = oddReal * turns[low]! - oddImaginary * turns[low + 1]!;
      const imaginary = oddReal * turns[low + 1]! + oddImaginary * turns[low]!;
      bins[low] = evenReal + real;
      bins[low + 1] = evenImaginary + imaginary;
      bins[high] = evenReal - real;
      bins[high + 1] = imaginary - evenImaginary;
    }
  }
}
