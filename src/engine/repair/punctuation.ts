/** Csound 6 passes over a comma straight after an opcode, and a backslash in the middle of a line. */

import { headOf, type Symbols } from './names.ts';
import type { Edit, Statement, Token } from './tokens.ts';

function blank({ from, to }: Token): Edit {
  return { from, to, text: ' ' };
}

/** Whether a statement that starts with a list has no opcode or `=` after it, so that it cannot be a list of outputs. */
function lacksOpcode(tokens: readonly Token[]): boolean {
  const { next } = headOf(tokens);
  const [before, token] = [tokens[next - 1], tokens[next]];
  if (!token) return !tokens.at(-1)!.text.startsWith('$');
  return before?.text === ',' || (token.kind === 'sign' && !/^[-+*/]?=$/.test(token.text));
}

export function repairComma({ tokens, fragment }: Statement, names: Symbols): Edit[] {
  const [first, second] = tokens;
  if (first?.kind !== 'name') return [];
  if (second?.text === ',' && lacksOpcode(tokens)) {
    return fragment || first.text.includes('$') || names.isVariable(first.text) ? [] : [blank(second)];
  }
  const { names: outputs, next } = headOf(tokens);
  const [opcode, comma] = [tokens[next], tokens[next + 1]];
  if (opcode?.kind !== 'name' || comma?.text !== ',' || opcode.text.includes('$')) return [];
  // `a1 oscil, 1` and `outs a1, a2` have the same shape.
  const hasOutputs = outputs.length > 1 || (names.isVariable(first.text) && !names.canBeRead(opcode.text));
  return hasOutputs ? [blank(comma)] : [];
}

export function repairBackslashes({ tokens }: Statement): Edit[] {
  // In a macro, a backslash keeps a # from ending it.
  return tokens.filter(({ text }, at) => text === '\\' && tokens[at + 1]?.text !== '#').map(blank);
}
