import { withIncludes } from '../../../format/csd/includes.ts';
import type { FileTree } from '../../../format/files/files.ts';

const DATABASE_OPCODE = /\bdb(?:connect|exec|scalar|array)|sounddb/;
const RUNTIME_CODE = /\bcompile(?:orc|csd)\b/;

/**
 * Whether a run needs databases: the `.csd`, or a file that it includes, names a database opcode. It errs towards yes
 * when code comes from a file whose name is known only later.
 */
export function usesDatabases(text: string, main: string, files: FileTree): boolean {
  for (const code of withIncludes(text, main, files)) {
    if (code === undefined || DATABASE_OPCODE.test(code) || RUNTIME_CODE.test(code)) return true;
  }
  return false;
}
