import type { EngineCommand } from './protocol.ts';

/**
 * Lets commands through in order. One that rewrites a channel written since the last k-cycle waits for the next, so that
 * the orchestra sees both a quick press and its release.
 */
export class CommandQueue {
  /** How many commands may wait. Past that they go through together, so that a control never lags far behind. */
  patience = 8;
  readonly #apply: (command: EngineCommand) => void;
  readonly #waiting: EngineCommand[] = [];
  /** The k-cycle before which each channel was last written. */
  readonly #written = new Map<string, number>();
  #cycle = 0;

  constructor(apply: (command: EngineCommand) => void) {
    this.#apply = apply;
  }

  push(command: EngineCommand): void {
    if (this.#waiting.length === 0 && !this.#mustWait(command)) return this.#run(command);
    this.#waiting.push(command);
    if (this.#waiting.length <= this.patience) return;
    this.#run(this.#waiting.shift()!);
    this.#drain();
  }

  /** A k-cycle has been performed. */
  advance(): void {
    this.#cycle = (this.#cycle + 1) & 0x3fffffff;
    if (this.#waiting.length > 0) this.#drain();
  }

  #drain(): void {
    while (this.#waiting.length > 0 && !this.#mustWait(this.#waiting[0]!)) this.#run(this.#waiting.shift()!);
  }

  #mustWait(command: EngineCommand): boolean {
    return command.type === 'channels' && command.values.some(([name]) => this.#written.get(name) === this.#cycle);
  }

  #run(command: EngineCommand): void {
    if (command.type === 'channels') for (const [name] of command.values) this.#written.set(name, this.#cycle);
    this.#apply(command);
  }
}
