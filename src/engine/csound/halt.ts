import type { EndReason } from '../protocol.ts';

/** Thrown through Csound's stack to end a run on the spot. Its instance cannot perform afterwards. */
export class Halt extends Error {
  readonly reason: EndReason;
  /** The opcode block that was running, if that is known. */
  readonly block: number;

  /** An empty message means that Csound has printed the cause. */
  constructor(reason: EndReason, message = '', block = 0) {
    super(message);
    this.reason = reason;
    this.block = block;
  }
}

/** Browsers name it differently, and Firefox has a class of its own for it. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack|too much recursion/i.test(error.message);
}

/** Whether something thrown has left Csound in the middle of its work. */
export function isFatal(error: unknown): boolean {
  return error instanceof Halt || error instanceof WebAssembly.RuntimeError || isStackOverflow(error);
}
