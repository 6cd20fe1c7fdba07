/** Csound 7 reads `b:c` as a name with a type, so it loses the colon of `a?b:c`, and it needs `oscil:k(…)` unspaced. */

import { isRate, type Symbols } from './names.ts';
import { closes, opens, touch, type Edit, type Statement, type Token } from './tokens.ts';

/** One argument, or what stands between two brackets. */
interface Expression {
  opener?: Token;
  /** It is an argument of a macro. */
  ofMacro?: boolean;
  questions: number;
  /** The indexes of the colons that Csound 7 sees, and of those that it takes into a name. */
  loose: number[];
  tight: number[];
}

function expression(opener?: Token, ofMacro?: boolean): Expression {
  return { opener, ofMacro, questions: 0, loose: [], tight: [] };
}

export function repairColons({ tokens }: Statement, names: Symbols, code: string): Edit[] {
  if (['opcode', 'declare', 'struct'].includes(tokens[0]?.text ?? '')) return [];
  const edits: Edit[] = [];
  /** How much a tight colon looks like the one in `oscil:k(`. */
  const likeness = (at: number): number =>
    !isRate(tokens, at + 1) ? 0 : names.canBeRead(tokens[at - 1]!.text) ? 1 : 2;
  const finish = ({ opener, questions, loose, tight }: Expression): void => {
    const lacking = questions - loose.length;
    for (const at of tight.sort((a, b) => likeness(a) - likeness(b)).slice(0, Math.max(0, lacking))) {
      edits.push({ ...tokens[at]!, text: ' : ' });
    }
    if (questions > 0 || opener?.text === '[') return;
    for (const at of loose.filter((each) => tokens[each - 1]?.kind === 'name' && isRate(tokens, each + 1))) {
      const [from, to] = [tokens[at - 1]!.to, tokens[at + 1]!.from];
      if (/^[ \t:]+$/.test(code.slice(from, to))) edits.push({ from, to, text: ':' });
    }
  };

  const outer: Expression[] = [];
  let current = expression();
  let endsInName = false;
  tokens.forEach((token, at) => {
    const [before, after] = [tokens[at - 1], tokens[at + 1]];
    const wasName = endsInName;
    endsInName = token.kind === 'name';
    if (opens(token)) {
      outer.push(current);
      current = expression(token, touch(before, token) && /\$\w+$/.test(before!.text));
    } else if (closes(token) && outer.length > 0) {
      // What a macro stands for may end in a name.
      endsInName = current.ofMacro === true;
      finish(current);
      current = outer.pop()!;
    } else if (token.text === ',' || token.text === "'") {
      finish(current);
      current = expression(current.opener, current.ofMacro);
    } else if (token.text === '?') current.questions++;
    else if (token.text === ':') {
      const isTight = wasName && touch(before, token) && after?.kind === 'name' && touch(token, after);
      if (!isTight) current.loose.push(at);
      else if (current.questions > 0) current.tight.push(at);
    }
  });
  [...outer, current].forEach(finish);
  return edits;
}
