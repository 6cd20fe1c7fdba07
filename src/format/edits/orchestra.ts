/** Finds an instrument's Csound code and reads it just closely enough to edit it. */

import { findSections } from '../csd/sections.ts';
import { findFile, type FileTree } from '../files/files.ts';
import { dirname } from '../files/paths.ts';
import { decodeText } from '../files/text.ts';
import type { Instrument } from '../model.ts';

export interface Token {
  /** A word, a quoted string, a line end or one sign. */
  text: string;
  from: number;
}

export interface Code {
  path: string;
  /** The whole file. */
  text: string;
  /** Where the code ends in it. */
  to: number;
  /** Each statement's tokens, less comments. */
  statements: Token[][];
}

const TOKEN = /\/\*[^]*?(?:\*\/|$)|(?:;|\/\/)[^\n]*|\{\{[^]*?(?:\}\}|$)|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|\w+|\n|\S/g;

export function readCode(path: string, text: string, from = 0, to = text.length): Code {
  const statements: Token[][] = [[]];
  for (const match of text.slice(from, to).matchAll(TOKEN)) {
    const statement = statements.at(-1)!;
    if (/^(;|\/[/*])/.test(match[0])) continue;
    if (match[0] !== '\n') statement.push({ text: match[0], from: from + match.index });
    else if (statement.length > 0 && !',\\(['.includes(statement.at(-1)!.text)) statements.push([]);
  }
  return { path, text, to, statements: statements.filter(({ length }) => length > 0) };
}

/** The orchestra, then the files that it includes, each once. */
export function codeOf({ path, text }: Instrument, files: FileTree): Code[] {
  const { orchestra } = findSections(text);
  const all = orchestra ? [readCode(path, text, orchestra.from, orchestra.to)] : [];
  for (const code of all) {
    for (const [hash, word, name] of code.statements) {
      if (hash?.text !== '#' || !/^include(str)?$/.test(word?.text ?? '') || !name) continue;
      const file = findFile(files, name.text.slice(1, -1), [dirname(code.path), dirname(path)]);
      const bytes = file === undefined || all.some((other) => other.path === file) ? undefined : files.read(file);
      if (file !== undefined && bytes) all.push(readCode(file, decodeText(bytes)));
    }
  }
  return all;
}

/** Text as a Csound string. */
export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
}
