import { findFile, mediaFolders, type FileTree } from '../files/files.ts';
import { dirname } from '../files/paths.ts';
import { decodeText } from '../files/text.ts';

/** Csound takes any character as the quotation mark, and expands macros in `#includestr`. */
const INCLUDE = /#[ \t]*include(?:str)?[ \t]*(\S)(.*?)(?:\1|>)/g;

/** Some code, then that of each file which it includes. Undefined stands for a file whose name is known only later. */
export function* withIncludes(text: string, main: string, files: FileTree): Generator<string | undefined> {
  const seen = new Set([main]);
  const waiting = [{ text, path: main }];
  for (let source = waiting.pop(); source; source = waiting.pop()) {
    yield source.text;
    for (const [, , name = ''] of source.text.matchAll(INCLUDE)) {
      if (name.includes('$')) yield undefined;
      const path = findFile(files, name, [dirname(source.path), ...mediaFolders(main), '']);
      const bytes = path === undefined || seen.has(path) ? undefined : files.read(path);
      if (path === undefined || !bytes) continue;
      seen.add(path);
      waiting.push({ text: decodeText(bytes), path });
    }
  }
}
