/** Rewrites the Csound 6 text that Csound 7 rejects. Lines, strings, comments and valid Csound 7 stay as they are. */

import { repairColons } from './colons.ts';
import { repairLabels } from './labels.ts';
import { Names } from './names.ts';
import { repairBackslashes, repairComma } from './punctuation.ts';
import { readStatements } from './tokens.ts';

export function repairCode(code: string): string {
  const statements = readStatements(code);
  const names = new Names(statements);
  const edits = statements
    .flatMap((each) => [...repairColons(each, names, code), ...repairComma(each, names), ...repairBackslashes(each)])
    .concat(repairLabels(statements))
    .sort((a, b) => a.from - b.from);
  let repaired = '';
  let at = 0;
  for (const { from, to, text } of edits) {
    repaired += code.slice(at, from) + text;
    at = to;
  }
  return repaired + code.slice(at);
}
