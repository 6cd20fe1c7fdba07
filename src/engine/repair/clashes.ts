/** Csound 7 has more keywords than Csound 6, and makes a variable of each instrument's name. What clashes is renamed. */

import { declaredBy, headOf } from './names.ts';
import type { Edit, Statement, Token } from './tokens.ts';

const NEW_KEYWORDS = 'break case continue declare default endsw false falsek for struct switch true truek void'.split(
  ' ',
);
/** Csound 6 takes even these as labels. */
const OLD_KEYWORDS = 'do else endif if in instr od then until while'.split(' ');
/** The opcodes whose last argument is a label. */
const JUMP = /^(?:(?:[ikr]|ti|c[ikgn]|c[ik]n|cng)?goto|reinit|timout|loop_[lg][te])$/;

function targetOf({ tokens }: Statement): Token[] {
  return tokens.slice(0, -1).some(({ text }) => JUMP.test(text)) ? [tokens.at(-1)!] : [];
}

function clashingLabels(statements: readonly Statement[], instruments: ReadonlySet<string>): Token[] {
  const labels = statements.flatMap(({ label }) => label ?? []);
  const defined = new Set(labels.map(({ text }) => text));
  const clashes = (text: string): boolean =>
    NEW_KEYWORDS.includes(text) || OLD_KEYWORDS.includes(text) || instruments.has(text) || /^\d\w*$/.test(text);
  const jumps = statements.flatMap(targetOf).filter(({ text }) => defined.has(text) && clashes(text));
  const refused = new Set(jumps.map(({ text }) => text));
  return [...jumps, ...labels.filter(({ text }) => refused.has(text))];
}

/** Opcodes named as keywords, and untyped variables named as instruments, wherever they are used. */
function clashingNames(statements: readonly Statement[], instruments: ReadonlySet<string>): Token[] {
  const opcodes = declaredBy('opcode', statements);
  const refused = new Set(NEW_KEYWORDS.filter((word) => opcodes.has(word)));
  const code = statements.filter(({ tokens }) => tokens[0]?.text !== 'instr');
  for (const { tokens } of instruments.size > 0 ? code : []) {
    const { names, next } = headOf(tokens);
    const isAssignment = tokens[next]?.kind === 'name' || tokens[next]?.text === '=';
    if (!isAssignment || tokens.slice(0, next).some(({ text }) => text === ':' || text === '@')) continue;
    for (const { text } of names) if (instruments.has(text) && /^g?[aikSf]/.test(text)) refused.add(text);
  }
  return code.flatMap(({ tokens }) => tokens.filter(({ text }) => refused.has(text)));
}

export function repairClashes(statements: readonly Statement[]): Edit[] {
  const instruments = declaredBy('instr', statements);
  const clashing = new Set([...clashingLabels(statements, instruments), ...clashingNames(statements, instruments)]);
  if (clashing.size === 0) return [];
  const taken = new Set(statements.flatMap(({ label, tokens }) => [label, ...tokens].map((each) => each?.text)));
  const free = (text: string): string => (taken.has(text) ? free(`${text}_`) : text);
  return [...clashing].map(({ from, to, text }) => ({ from, to, text: free(text.replace(/^\d/, '_$&')) }));
}
