import type { Problem } from '../api.ts';

/** The end of a message and the fix that goes with it, for a marked range that holds just the word. */
export function suggestion(message: string, near: string | undefined): Pick<Problem, 'message' | 'fix'> {
  if (near === undefined) return { message };
  return { message: `${message}. Did you mean "${near}"?`, fix: { title: `Change to "${near}"`, insert: near } };
}
