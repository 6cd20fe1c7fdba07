/** Finds the passwords that Csound code gives to `dbconnect`, so that they can be hidden and warned of. */

import { readCode, type Token } from '../edits/orchestra.ts';

export interface Login {
  /** The offset of the opcode. */
  at: number;
  /** The texts that its password is, or is made of. There are none when it comes from outside the code. */
  passwords: string[];
}

const MAX_STATEMENT = 4000;
/** SQLite takes two. With any more, the last is taken for a password, even if one before it is missing. */
const LEAST_ARGUMENTS = 3;
const MAX_DEPTH = 4;
const MAX_LOGINS = 100;

function statementAt(text: string, from: number): Token[] {
  const [first = [], ...more] = readCode('', text, from, Math.min(text.length, from + MAX_STATEMENT)).statements;
  return first.length > 0 ? first : (more[0] ?? []);
}

function argumentsOf(tokens: readonly Token[]): Token[][] {
  const list: Token[][] = [[]];
  let depth = tokens[0]?.text === '(' ? -1 : 0;
  for (const token of tokens) {
    if (token.text === '(' || token.text === '[') depth++;
    if ((token.text === ')' || token.text === ']') && --depth < 0) break;
    // Two texts in a row are two arguments that lack their comma.
    if (depth === 0 && token.text.startsWith('"') && list.at(-1)!.at(-1)?.text.startsWith('"')) list.push([]);
    if (token.text === ',' && depth === 0) list.push([]);
    else list.at(-1)!.push(token);
  }
  return list;
}

/** The texts in an expression, following variables and macros to where any of the sources sets them. */
function textsOf(tokens: readonly Token[], sources: readonly string[], depth = 0): string[] {
  // The name of a channel or a file is not the password that is read from it.
  if (depth > MAX_DEPTH || tokens.some(({ text }) => /^(chnget|cabbageGet|readf|dbscalar)/.test(text))) return [];
  const macro = (name: string): string[] =>
    sources.flatMap((source) => {
      const body = new RegExp(String.raw`#\s*define\s+${name}\s*#([^#]*)#`).exec(source)?.[1]?.trim();
      if (body === undefined) return [];
      return /^["$]/.test(body) ? textsOf(statementAt(body, 0), sources, depth + 1) : [body];
    });
  const variable = (name: string): string[] =>
    sources.flatMap((source) => {
      const settings = new RegExp(
        String.raw`\b${name}(?:@global)?(?::S)?[ \t]*(?:=(?!=)|\b(?:init|str\w+|sprintf)\b)`,
        'g',
      );
      const [setting] = source.matchAll(settings);
      return setting ? textsOf(statementAt(source, setting.index + setting[0].length), sources, depth + 1) : [];
    });
  return tokens.flatMap(({ text }, index) => {
    if (/^\w+$/.test(text)) return tokens[index - 1]?.text === '$' ? macro(text) : variable(text);
    const written = /^"(.*?)"?$/s.exec(text)?.[1] ?? /^\{\{(.*?)(?:\}\})?$/s.exec(text)?.[1];
    if (written === undefined) return [];
    return [written, ...[...written.matchAll(/\$(\w+)/g)].flatMap(([, name]) => macro(name!))];
  });
}

/** Each connection to a server in a text, even in a comment. `sources` is all the code that belongs with it. */
export function findLogins(text: string, sources: readonly string[] = [text]): Login[] {
  return [...text.matchAll(/\bdbconnect\b(?::i)?|\bdb\w+(?=[ \t(]*"(?:mysql|postgresql)")/g)]
    .slice(0, MAX_LOGINS)
    .flatMap(({ 0: name, index: at }) => {
      const list = argumentsOf(statementAt(text, at + name.length));
      const namesType = /^("(mysql|postgres)|\$|g?S\w*$)/.test(
        list[0]!
          .map((token) => token.text)
          .join('')
          .replace('(', ''),
      );
      if (list.length < LEAST_ARGUMENTS || (!namesType && list.length < 5)) return [];
      const passwords = textsOf(list.slice(Math.min(4, list.length - 1)).flat(), sources);
      return passwords.length > 0 && passwords.every((each) => each === '')
        ? []
        : { at, passwords: passwords.filter(Boolean) };
    });
}
