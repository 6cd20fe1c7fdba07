import { QUERY_STEPS_IN_MS, SLOW_STEPS_FACTOR } from '../limits.ts';
import { STEPS_BETWEEN_CHECKS } from './sqlite.ts';

/**
 * The work that a query may do, counted in steps of SQLite's virtual machine so that a busy machine reaches the same
 * verdict. One step can take any time, as when it makes a huge blob, so the clock ends what counting does not.
 */
export class Allowance {
  readonly #limitMs: number;
  #steps = 0;
  #elapsed = 0;
  #checkedAt = Date.now();

  /** `limitMs` is the time that the work takes an ordinary computer. */
  constructor(limitMs: number) {
    this.#limitMs = limitMs;
  }

  /** Call it from each of SQLite's progress checks. It says whether the allowance is used up. */
  spend(): boolean {
    const now = Date.now();
    this.#steps += STEPS_BETWEEN_CHECKS;
    // One long gap may be a machine that slept.
    this.#elapsed += Math.max(0, Math.min(now - this.#checkedAt, this.#limitMs));
    this.#checkedAt = now;
    return this.#steps > this.#limitMs * QUERY_STEPS_IN_MS || this.#elapsed >= this.#limitMs * SLOW_STEPS_FACTOR;
  }
}
