import { findFile, type FileTree, mediaFolders } from '../../../format/files.ts';
import { dirname } from '../../../format/paths.ts';
import { decodeText } from '../../../format/text.ts';

const DATABASE_OPCODE = /\bdb(?:connect|exec|scalar|array)/;
/** Csound takes any character as the quotation mark, and expands macros in `#includestr`. */
const INCLUDE = /#[ \t]*include(?:str)?[ \t]*(\S)(.*?)(?:\1|>)/g;
const RUNTIME_CODE = /\bcompile(?:orc|csd)\b/;

/**
 * Whether a run needs databases: the `.csd`, or a file that it includes, names a database opcode. It errs towards yes
 * when code comes from a file whose name is known only later.
 */
export function usesDatabases(text: string, main: string, files: FileTree): boolean {
  const seen = new Set([main]);
  const waiting = [{ text, path: main }];
  for (let source = waiting.pop(); source; source = waiting.pop()) {
    if (DATABASE_OPCODE.test(source.text) || RUNTIME_CODE.test(source.text)) return true;
    for (const [, , name = ''] of source.text.matchAll(INCLUDE)) {
      if (name.includes('$')) return true;
      const path = findFile(files, name, [dirname(source.path), ...mediaFolders(main), '']);
      const bytes = path === undefined || seen.has(path) ? undefined : files.read(path);
      if (path === undefined || !bytes) continue;
      seen.add(path);
      waiting.push({ text: decodeText(bytes), path });
    }
  }
  return false;
}
