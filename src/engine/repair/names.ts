/** Tells variables from opcodes by how one file uses them, so that no list of opcodes is needed. */

import { closes, opens, touch, type Statement, type Token } from './tokens.ts';

/** Names that a file can read without having made them. */
const GIVEN = /^(?:g[aikSfw]\w*|p\d+|sr|kr|ksmps|nchnls|nchnls_i|0dbfs|A4|true|false|truek|falsek)$|\$/;
/** The names that follow these are made by them. */
const DECLARING = new Set(['instr', 'for', 'opcode']);
const RATE = /^[aikS]$/;

/** Whether the token at an index is the `k` of `name:k(`. */
export function isRate(tokens: readonly Token[], index: number): boolean {
  return RATE.test(tokens[index]?.text ?? '') && tokens[index + 1]?.text === '(';
}

export interface Head {
  /** The names that a statement starts with: its outputs, or an opcode that has none. */
  names: Token[];
  /** The index of the token after them, which is past the end when the statement is nothing but a list. */
  next: number;
}

export function headOf(tokens: readonly Token[]): Head {
  const names: Token[] = [];
  let next = 0;
  while (tokens[next]?.kind === 'name') {
    names.push(tokens[next++]!);
    for (let depth = 0, token; (token = tokens[next]); next++) {
      if (depth === 0 && ['@', ':', '.'].includes(token.text)) next++;
      else if (depth > 0 || token.text === '[') depth += opens(token) ? 1 : closes(token) ? -1 : 0;
      else break;
    }
    if (tokens[next]?.text !== ',') break;
    next++;
  }
  return { names, next };
}

/** The names that follow a word at the start of a statement, as those of instruments follow `instr`. */
export function declaredBy(word: string, statements: readonly Statement[]): Set<string> {
  const headers = statements.filter(({ tokens }) => tokens[0]?.text === word);
  const names = headers.flatMap(({ tokens }) => tokens.slice(1, word === 'instr' ? undefined : 2));
  return new Set(names.filter(({ kind }) => kind === 'name').map(({ text }) => text));
}

export class Symbols {
  readonly #written = new Set<string>();
  readonly #read = new Set<string>();
  readonly #opcodes = new Set<string>();

  constructor(statements: readonly Statement[]) {
    for (const { tokens } of statements) {
      const { names, next } = headOf(tokens);
      const declares = DECLARING.has(tokens[0]?.text ?? '');
      if (tokens[0]?.text === 'opcode') this.#opcodes.add(tokens[1]?.text ?? '');
      if (tokens[next]?.text !== '(') for (const { text } of names) this.#written.add(text);
      tokens.forEach(({ kind, text }, index) => {
        if (kind !== 'name' || index < next) return;
        const after = tokens[index + 1];
        const called = (after?.text === '(' && touch(tokens[index], after)) || this.#isTyped(tokens, index);
        if (!called) (declares ? this.#written : this.#read).add(text);
      });
    }
  }

  /** The file gives it a value, or need not. */
  canBeRead(name: string): boolean {
    return (this.#written.has(name) && !this.#opcodes.has(name)) || GIVEN.test(name);
  }

  /** It is an argument somewhere, and has a Csound 6 variable's first letter. */
  isVariable(name: string): boolean {
    return /^g?[aikSfw]/.test(name) && !this.#opcodes.has(name) && (this.#read.has(name) || name.startsWith('g'));
  }

  #isTyped(tokens: readonly Token[], index: number): boolean {
    return tokens[index + 1]?.text === ':' && isRate(tokens, index + 2);
  }
}
