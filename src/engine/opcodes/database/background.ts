import { Query, type Connection } from '../../../database/connection.ts';

/** A trigger held at 1 starts no more queries than the native plugin's worker takes. */
const HELD_STARTS_PER_SECOND = 100;

/** The query of one `_k` opcode in one note, and the rules by which its trigger starts it. Time counts in k-cycles. */
export class BackgroundQuery {
  readonly query = new Query();
  readonly #connection: Connection;
  readonly #pace: number;
  #running = false;
  #spent = false;
  #startedAt = -Infinity;
  #highAt = -Infinity;

  constructor(connection: Connection, controlRate: number) {
    this.#connection = connection;
    this.#pace = controlRate / HELD_STARTS_PER_SECOND;
  }

  /** True once for each query, on a later cycle than it started in. */
  finishes(now: number): boolean {
    if (!this.#running || now === this.#startedAt || !this.#connection.poll(this.query)) return false;
    this.#running = false;
    return true;
  }

  /** Whether this trigger is to start a query now. */
  accepts(trigger: number, now: number): boolean {
    const held = now - this.#highAt <= 1;
    this.#highAt = trigger === 1 ? now : -Infinity;
    if (this.#running || this.#spent) return false;
    if (trigger === -1) return (this.#spent = true);
    return trigger === 1 && (!held || now - this.#startedAt >= this.#pace);
  }

  start(now: number): void {
    this.#running = true;
    this.#startedAt = now;
    this.#connection.start(this.query);
  }
}
