import { LEAST_MEMORY_BYTES, MAX_MEMORY_BYTES } from '../limits.ts';

const PAGE_BYTES = 65_536;
/** No allocation lies below this. A build's own stack is small and overflows into its data, so ours ends here. */
export const HEAP_START = 16 * 2 ** 20;

/**
 * A memory that holds `bytes` now, and the size to which it can grow. A browser may set that whole size aside at once,
 * and a phone may refuse to, so each refusal halves it.
 */
export function claimMemory(bytes: number): { memory: WebAssembly.Memory; limit: number } {
  const initial = Math.floor(bytes / PAGE_BYTES) + 1;
  for (let limit = MAX_MEMORY_BYTES; limit >= LEAST_MEMORY_BYTES; limit /= 2) {
    try {
      return { memory: new WebAssembly.Memory({ initial, maximum: limit / PAGE_BYTES }), limit };
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  throw new Error(
    `The browser has not even ${LEAST_MEMORY_BYTES / 2 ** 20} MB of memory for Csound. Close some tabs, then reload the page.`,
  );
}

/** A limit in words, to follow "more than". */
export function describeLimit(limit: number): string {
  return limit === MAX_MEMORY_BYTES
    ? `Csound's ${limit / 2 ** 30} GB of memory`
    : `the ${limit / 2 ** 20} MB of memory that this browser gives Csound`;
}
