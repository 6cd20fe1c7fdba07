/** Tells sounds apart by their content, quickly and without keeping them. */

type Samples = Float32Array | Float64Array;

/** Takes a sound a piece at a time. */
export class Fingerprint {
  readonly #state = Int32Array.of(1, 0);
  #length = 0;

  add({ buffer, byteOffset, byteLength }: Samples): this {
    const words = new Int32Array(buffer, byteOffset, byteLength / 4);
    let [a, b] = [this.#state[0]!, this.#state[1]!];
    for (let i = 0; i < words.length; i++) {
      a = Math.imul((a ^ words[i]!) + (a >>> 15), 0x9e3779b1);
      b = (b + a) | 0;
    }
    this.#state.set([a, b]);
    this.#length += words.length;
    return this;
  }

  toString(): string {
    return `${this.#length},${this.#state.join()}`;
  }
}

export function fingerprintOf(samples: Samples): string {
  return new Fingerprint().add(samples).toString();
}
