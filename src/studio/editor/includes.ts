import { findFile, type Project } from '../../format/files/files.ts';
import { dirname, extension } from '../../format/files/paths.ts';
import type { Instrument } from '../../format/model.ts';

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
