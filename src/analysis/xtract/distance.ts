export const Metric = { euclidean: 0, manhattan: 1 } as const;
export type Metric = (typeof Metric)[keyof typeof Metric];

/** Measures how far apart two buffers are: frame against frame, with the frames' distances added up. */
export class Distance {
  /** The latest result. It is kept here because passing a fraction between functions can allocate. */
  value = 0;
  /** Adding stops once the sum is past this. */
  limit = Infinity;
  readonly #width: number;
  readonly #squares: boolean;

  constructor(width: number, metric: Metric) {
    this.#width = width;
    this.#squares = metric === Metric.euclidean;
  }

  /** Between all of `frames` and as many of `others`, starting at `at`. */
  measure(frames: Float64Array, others: Float64Array, at: number): void {
    const width = this.#width;
    const squares = this.#squares;
    const { limit } = this;
    let total = 0;
    for (let start = 0; start < frames.length && total <= limit; start += width) {
      let sum = 0;
      for (let i = start; i < start + width; i++) {
        const difference = frames[i]! - others[at + i]!;
        sum += squares ? difference * difference : Math.abs(difference);
      }
      total += squares ? Math.sqrt(sum) : sum;
    }
    this.value = total;
  }
}
