import type { Problem } from '../api.ts';

/** The end of a message and the fix that goes with it, for a marked range that holds just the word. */
export function suggestion(message: string, closest: string | undefined): Pick<Problem, 'message' | 'fix'> {
  if (closest === undefined) return { message };
  return {
    message: `${message}. Did you mean "${closest}"?`,
    fix: { title: `Change to "${closest}"`, insert: closest },
  };
}
