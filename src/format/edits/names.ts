import type { Instrument } from '../model.ts';

/** Hands out names that are not in use. */
export class Names {
  readonly #taken: Set<string>;
  /** The last number given to each stem, so that pasting thousands of widgets does not count from 1 each time. */
  readonly #counts = new Map<string, number>();

  constructor(taken: Iterable<string>) {
    this.#taken = new Set(taken);
  }

  /** Opcodes find a widget by its id or by a channel, so the two share one space of names. */
  static of({ widgets }: Instrument): Names {
    return new Names(widgets.flatMap(({ props }) => [props.id, ...props.channels.map(({ id }) => id)]));
  }

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  /** Takes a name, or else the next that is free along with its suffixed forms: `gain2` after `gain`. */
  claim(wanted: string, suffixes: readonly string[] = []): string {
    const [digits = ''] = /\d{1,9}$/.exec(wanted) ?? [];
    const stem = wanted.slice(0, wanted.length - digits.length);
    const forms = (name: string): string[] => [name, ...suffixes.map((suffix) => name + suffix)];
    let name = wanted;
    let count = Math.max(Number(digits || 1), this.#counts.get(stem) ?? 0);
    while (forms(name).some((form) => this.#taken.has(form))) {
      name = stem + String(++count).padStart(digits.length, '0');
      this.#counts.set(stem, count);
    }
    for (const form of forms(name)) this.#taken.add(form);
    return name;
  }
}

/** `cut off` and `cut-off` become `CutOff`; only what Csound allows in a variable's name is kept. */
export function capitalised(name: string): string {
  const words =
    name
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .match(/[a-z\d]+/gi) ?? [];
  return words.map((word) => word[0]!.toUpperCase() + word.slice(1)).join('');
}
