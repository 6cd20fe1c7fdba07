/** Csound 6 works out `kr = 44100 / 32`, where Csound 7 wants a plain number. */

import type { Edit, Statement, Token } from './tokens.ts';

const CONSTANTS = ['sr', 'kr', 'ksmps', 'nchnls', 'nchnls_i', '0dbfs', 'A4'];
const MAX_TOKENS = 100;
const OPERATORS = new Map<string, [strength: number, apply: (left: number, right: number) => number]>([
  ['+', [1, (left, right) => left + right]],
  ['-', [1, (left, right) => left - right]],
  ['*', [2, (left, right) => left * right]],
  ['/', [2, (left, right) => left / right]],
  ['^', [3, (left, right) => left ** right]],
]);

/** NaN unless the tokens are arithmetic on numbers. */
function evaluate(tokens: readonly Token[]): number {
  let at = 0;
  const operand = (): number => {
    const token = tokens[at++];
    if (token?.text === '-') return -operand();
    if (token?.text !== '(') return token?.kind === 'number' ? Number(token.text) : NaN;
    const value = sum(0);
    return tokens[at++]?.text === ')' ? value : NaN;
  };
  const sum = (weakest: number): number => {
    let value = operand();
    for (let operator; (operator = OPERATORS.get(tokens[at]?.text ?? '')) && operator[0] > weakest;) {
      at++;
      value = operator[1](value, sum(operator[0]));
    }
    return value;
  };
  const value = sum(0);
  return at === tokens.length ? value : NaN;
}

export function repairConstant({ tokens }: Statement, code: string): Edit[] {
  if (!CONSTANTS.includes(tokens[0]?.text ?? '') || tokens[1]?.text !== '=' || tokens.length > MAX_TOKENS) return [];
  const expression = tokens.slice(2);
  const value = evaluate(expression);
  if (!Number.isFinite(value) || expression.filter(({ kind }) => kind === 'number').length < 2) return [];
  const [from, to] = [expression[0]!.from, expression.at(-1)!.to];
  return /[\n;\\]|\/[*/]/.test(code.slice(from, to)) ? [] : [{ from, to, text: String(value) }];
}
