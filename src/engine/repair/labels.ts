/** Csound 6 takes any word as a label. Csound 7 cannot jump to one of its keywords, or to a word that starts with a digit. */

import type { Edit, Statement, Token } from './tokens.ts';

const KEYWORDS = new Set(
  `break case continue declare default do else endif endsw false falsek for if in instr od struct switch then true truek
  until void while`.split(/\s+/),
);
/** The opcodes whose last argument is a label. */
const JUMP = /^(?:(?:[ikr]|ti|c[ikgn]|c[ik]n|cng)?goto|reinit|timout|loop_[lg][te])$/;

function targetOf({ tokens }: Statement): Token[] {
  return tokens.slice(0, -1).some(({ text }) => JUMP.test(text)) ? [tokens.at(-1)!] : [];
}

export function repairLabels(statements: readonly Statement[]): Edit[] {
  const labels = statements.flatMap(({ label }) => label ?? []);
  const taken = new Set(labels.map(({ text }) => text));
  const jumps = statements.flatMap(targetOf).filter(({ text }) => taken.has(text));
  const refused = new Set(jumps.map(({ text }) => text).filter((text) => KEYWORDS.has(text) || /^\d\w*$/.test(text)));
  const renamed = (text: string): string => (taken.has(text) ? renamed(`_${text}`) : text);
  return [...labels, ...jumps]
    .filter(({ text }) => refused.has(text))
    .map(({ from, to, text }) => ({ from, to, text: renamed(text) }));
}
