import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Diagnostic } from '../../format/diagnostic.ts';
import { sameBytes } from '../../format/files/files.ts';
import { projectPath } from '../../format/files/paths.ts';
import { encodeText } from '../../format/files/text.ts';
import { convertSkin } from '../../format/kuiml/convert.ts';
import { Folder } from '../files/folder.ts';
import { checkOutput, writeFile } from '../files/write-file.ts';

/** Writes the instrument, and copies the skin's pictures beside it. No file but `output` is replaced. */
export function convertSkinFile(file: string, output: string): Diagnostic[] {
  checkOutput(output, file);
  const real = realpathSync.native(file);
  const files = new Folder(dirname(real), { main: basename(real) });
  const { text, notes, pictures } = convertSkin(files, basename(real), file);
  writeFile(output, encodeText(text));
  if (realpathSync.native(dirname(output)) === files.root) return notes;
  for (const [name, path] of pictures) {
    const [bytes, copy] = [files.read(path)!, join(dirname(output), projectPath(name) ?? path)];
    if (!existsSync(copy)) writeFile(copy, bytes);
    else if (!sameBytes(readFileSync(copy), bytes)) {
      notes.push({
        severity: 'warning',
        line: 0,
        message: `"${copy}" is another picture, so the skin's was not copied`,
      });
    }
  }
  return notes;
}
