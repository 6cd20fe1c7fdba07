import { withIncludes } from '../../../format/csd/includes.ts';
import type { FileTree } from '../../../format/files/files.ts';
import type { Instrument } from '../../../format/model.ts';

/** Declares `gisounddb`, as the first line of the orchestra. */
const PRELUDE = 'gisounddb[][] sounddb_open\n';

function mentions({ text, path }: Instrument, files: FileTree, pattern: RegExp): boolean {
  return [...withIncludes(text, path, files)].some((code = '') => pattern.test(code));
}

/** Whether an instrument brings the opcodes with it, as one that includes an extract does. */
export function hasOwnOpcodes(instrument: Instrument, files: FileTree): boolean {
  return mentions(instrument, files, /^[ \t]*opcode[ \t]+sounddb_(get|mel_nearestnote)/m);
}

/** What goes above the orchestra of an instrument that uses the project's sound library. */
export function libraryPrelude(instrument: Instrument, files: FileTree): string {
  return mentions(instrument, files, /\bsounddb_|\bgisounddb\b/) && !hasOwnOpcodes(instrument, files) ? PRELUDE : '';
}
