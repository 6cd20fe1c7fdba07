import { findLogins } from '../../format/csd/passwords.ts';
import { lineFinder } from '../../format/diagnostic.ts';
import { codeOf } from '../../format/edits/orchestra.ts';
import { extension } from '../../format/files/paths.ts';
import { decodeText } from '../../format/files/text.ts';
import { readInstrument } from '../../format/instrument.ts';
import type { Parcel } from './parcel.ts';

const CODE = /^\.(csd|orc|udo|inc|txt|bak)$/;
const HOLDS = 'This holds a database password, which anyone who receives it can read';
const MAY_HOLD = 'This logs in to a database. If a control or a file holds the password, the export may hold it too';

/** Warns of each login to a database server in the code that is about to leave. */
export function warnOfPasswords(parcel: Parcel): void {
  const { main, files, diagnostics } = parcel;
  const included = codeOf(readInstrument(parcel), files).map(({ path }) => path);
  const paths = [...new Set([...included, ...files.paths().filter((path) => CODE.test(extension(path)))])];
  const sources = paths.map((path) => decodeText(files.read(path)!));
  for (const [index, text] of sources.entries()) {
    const file = paths[index] === main ? {} : { file: paths[index] };
    for (const { at, passwords } of findLogins(text, sources)) {
      const message = passwords.length > 0 ? HOLDS : MAY_HOLD;
      diagnostics.push({ severity: 'warning', message, line: lineFinder(text)(at), ...file });
    }
  }
}
