import { allAtOnce, makeCall, type Steps } from '../../engine/csound/steps.ts';
import { callWithPauses, CAN_PAUSE } from './pausing-call.ts';

/** Does long work in the audio thread a piece at a time, so that blocks of sound can be made in between. */
export class PacedWork<Result> {
  /** Set once the work is done. */
  result: Result | undefined;
  readonly #steps: Steps<Result>;
  #isFinishing = false;
  #resume: (() => void) | undefined;
  /** Whoever is waiting for the present piece. */
  #waiting: { resolve(): void; reject(error: unknown): void } | undefined;

  constructor(steps: Steps<Result>) {
    this.#steps = steps;
  }

  /** Does the next piece. Work that is not asked to go on is simply dropped. */
  advance(): Promise<void> {
    if (this.result !== undefined) return Promise.resolve();
    return new Promise((resolve, reject) => {
      this.#waiting = { resolve, reject };
      if (this.#resume) this.#resume();
      else this.#work().catch((error: unknown) => this.#waiting!.reject(error));
    });
  }

  /** Does all that is left. */
  async finish(): Promise<Result> {
    this.#isFinishing = true;
    if (!this.#waiting) this.result ??= allAtOnce(this.#steps);
    while (this.result === undefined) await this.advance();
    return this.result;
  }

  async #work(): Promise<void> {
    const steps = this.#steps;
    let step = steps.next();
    while (!step.done) {
      await this.#pause();
      if (!step.value || !CAN_PAUSE || this.#isFinishing) step = makeCall(steps, step.value);
      else {
        step = await callWithPauses(step.value, this.#pause).then(
          (answer) => steps.next(answer),
          (error: unknown) => steps.throw(error),
        );
      }
    }
    this.result = step.value;
    this.#waiting!.resolve();
  }

  readonly #pause = (): Promise<void> =>
    new Promise((resume) => {
      this.#resume = resume;
      this.#waiting!.resolve();
    });
}
