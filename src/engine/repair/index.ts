/** Rewrites the Csound 6 text that Csound 7 rejects. Lines, strings, comments and valid Csound 7 stay as they are. */

import { repairClashes } from './clashes.ts';
import { repairColons } from './colons.ts';
import { repairConstant } from './constants.ts';
import { Symbols } from './names.ts';
import { repairBackslashes, repairComma } from './punctuation.ts';
import { applyEdits, readStatements } from './tokens.ts';

export function repairCode(code: string): string {
  const statements = readStatements(code);
  const names = new Symbols(statements);
  const edits = statements.flatMap((statement) => [
    ...repairColons(statement, names, code),
    ...repairComma(statement, names),
    ...repairBackslashes(statement),
    ...repairConstant(statement, code),
  ]);
  return applyEdits(code, [...edits, ...repairClashes(statements)]);
}
