/** Narrows a problem to the word at fault, and suggests what was meant. */

import type { Diagnostic } from '../../format/diagnostic.ts';
import { readCode } from '../../format/edits/orchestra.ts';
import { nearest } from '../../format/spelling.ts';
import type { Problem } from '../api.ts';

const UNKNOWN = /no opcode|used before defined|Syntax error/i;

/** `text` is the file that holds the line, and `opcodes` are the names that can be called. */
export function pinpoint(diagnostic: Diagnostic, text: string, opcodes: ReadonlySet<string>): Problem {
  const { line, message } = diagnostic;
  if (line === 0 || diagnostic.from !== undefined) return diagnostic;
  let start = 0;
  for (let n = 1; n < line; n++) start = text.indexOf('\n', start) + 1 || text.length;
  const end = text.indexOf('\n', start);
  const tokens = readCode('', text, start, end < 0 ? text.length : end).statements.flat();
  const named = /["'](\w+)["']/.exec(message)?.[1];
  const token = tokens.find((each) => each.text === named);
  if (!token) return diagnostic;
  const range = { from: token.from, to: token.from + token.text.length };
  if (!UNKNOWN.test(message)) return { ...diagnostic, ...range };

  const isVariable = /used before defined/i.test(message);
  const above = new Set(isVariable ? text.slice(Math.max(0, start - 4000), start).match(/[a-z_]\w*/gi) : []);
  const closest = opcodes.has(token.text) ? undefined : nearest(token.text, isVariable ? above : opcodes);
  // The message stays as it is, so that it is not shown twice after a Run.
  return { ...diagnostic, ...range, ...(closest && { fix: { title: `Change to "${closest}"`, insert: closest } }) };
}

/** The end of a message and the fix that goes with it, for a marked range that holds just the word. */
export function suggestion(message: string, closest: string | undefined): Pick<Problem, 'message' | 'fix'> {
  if (closest === undefined) return { message };
  return {
    message: `${message}. Did you mean "${closest}"?`,
    fix: { title: `Change to "${closest}"`, insert: closest },
  };
}
