import { STALL_LIMIT_SECONDS } from '../../engine/limits.ts';

const TICK_MS = 1_000;

/**
 * Notices a thread that has gone silent. One that is working says so, however slowly it gets on. Ticks are counted and
 * the clock is not read, so the time for which a machine was asleep or a process was stopped counts as one second.
 */
export class Watchdog {
  readonly #timer: ReturnType<typeof setInterval>;
  #ticks = 0;

  /** `onStall` is called once. Silence counts only while `isOwed` says that the thread should be heard from. */
  constructor(onStall: () => void, { isOwed = (): boolean => true, seconds = STALL_LIMIT_SECONDS } = {}) {
    this.#timer = setInterval(() => {
      this.#ticks = isOwed() ? this.#ticks + 1 : 0;
      if (this.#ticks < seconds) return;
      this.stop();
      onStall();
    }, TICK_MS);
  }

  heard(): void {
    this.#ticks = 0;
  }

  stop(): void {
    clearInterval(this.#timer);
  }
}
