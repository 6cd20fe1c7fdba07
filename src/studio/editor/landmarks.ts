/** The places in a file that are worth going straight to, and the files that it includes. */

import { findFile, type Project } from '../../format/files/files.ts';
import { dirname, extension } from '../../format/files/paths.ts';
import type { Instrument } from '../../format/model.ts';

export interface Landmark {
  kind: 'section' | 'instr' | 'opcode';
  title: string;
  from: number;
}

const SECTIONS: Record<string, string> = { Cabbage: 'Interface', CsInstruments: 'Orchestra', CsScore: 'Score' };
/** Comments are matched so that what is in them is passed over. */
const LANDMARK =
  /\/\*[^]*?\*\/|(?:;|\/\/).*|"[^"\n]*"|^([ \t]*)(?:<(Cabbage|CsInstruments|CsScore)\b|(instr[ \t]+[\w+, \t]+|opcode[ \t]+\w+))/gm;

export function landmarksIn(text: string): Landmark[] {
  return [...text.matchAll(LANDMARK)].flatMap(({ index, 1: indent = '', 2: section, 3: header }): Landmark[] => {
    const from = index + indent.length;
    if (section) return [{ kind: 'section', title: SECTIONS[section]!, from }];
    if (!header) return [];
    return [{ kind: header.startsWith('instr') ? 'instr' : 'opcode', title: header.replace(/\s+/g, ' ').trim(), from }];
  });
}

const INCLUDE = /^[ \t]*#include(?:str)?[ \t]+"([^"\n]+)"/gm;
const MAX_TABS = 12;

/** The files that are part of an instrument's text: its interface's JSON, and what it includes at any depth. */
export function includedFiles(
  { main, files }: Project,
  instrument: Instrument,
  text: (path: string) => string,
): string[] {
  const found = new Set([main, instrument.source?.file ?? main]);
  for (const path of found) {
    for (const [, name] of text(path).matchAll(INCLUDE)) {
      const file = findFile(files, name!, [dirname(path), dirname(main)]);
      if (file !== undefined && files.read(file) && found.size < MAX_TABS) found.add(file);
    }
  }
  return [...found].filter((path) => path !== main && extension(path) !== '.csd');
}
