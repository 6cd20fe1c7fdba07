/** Which language each stretch of a file is in. */

import type { Text } from '@codemirror/state';
import { isCabbage2 } from '../../format/cabbage2/read.ts';
import { findSections } from '../../format/csd/sections.ts';
import { extension } from '../../format/files/paths.ts';
import { own } from '../../format/json/json.ts';
import { textOf } from '../editor/text-file.ts';

export const SYNTAXES = ['json', 'cabbage2', 'options', 'orchestra', 'score'] as const;
export type Syntax = (typeof SYNTAXES)[number];

export interface Region {
  syntax: Syntax;
  from: number;
  to: number;
}

const BY_EXTENSION: Record<string, Syntax> = {
  '.json': 'json',
  '.orc': 'orchestra',
  '.udo': 'orchestra',
  '.inc': 'orchestra',
  '.h': 'orchestra',
  '.sco': 'score',
};

export function syntaxOfFile(path: string): Syntax | undefined {
  return own(BY_EXTENSION, extension(path));
}

/** The bodies of a `.csd`'s sections, in the order of the text. */
export function csdRegions(text: string): Region[] {
  const { cabbage, options, orchestra, score } = findSections(text);
  const sections = [
    [cabbage && isCabbage2(text.slice(cabbage.from, cabbage.to)) ? 'cabbage2' : 'json', cabbage],
    ['options', options],
    ['orchestra', orchestra],
    ['score', score],
  ] as const;
  return sections
    .flatMap(([syntax, section]) => (section ? { syntax, from: section.from, to: section.to } : []))
    .sort((a, b) => a.from - b.from);
}

const found = new WeakMap<Text, Region[]>();

export function regionAt(path: string, doc: Text, offset: number): Region | undefined {
  if (extension(path) !== '.csd') {
    const syntax = syntaxOfFile(path);
    return syntax && { syntax, from: 0, to: doc.length };
  }
  if (!found.has(doc)) found.set(doc, csdRegions(textOf(doc)));
  return found.get(doc)!.find(({ from, to }) => from <= offset && offset <= to);
}
