/** Prepares a project's script to run from a blob, which has no folder for its imports to be relative to. */

import { parse } from 'es-module-lexer/js';

export interface Rewritten {
  text: string;
  /** The addresses that it imports before it runs. */
  imports: string[];
}

type Edit = readonly [from: number, to: number, insert: string];

function isRelative(specifier: string): boolean {
  return /^(\.{1,2}\/|\/(?!\/))/.test(specifier);
}

/** Makes every import of the script at `address` absolute. No line moves, so errors name the lines as written. */
export function rewriteScript(text: string, address: string, resolve: (specifier: string) => string): Rewritten {
  const edits: Edit[] = [];
  const imports: string[] = [];
  const here = JSON.stringify(address);
  try {
    for (const found of parse(text)[0]) {
      const { start, end } = found;
      if (found.type === 'import-meta') {
        edits.push([start, end, `({url:${here},resolve:s=>savoyResolve(${here},s)})`]);
      } else if (found.type === 'dynamic') {
        edits.push([start, start, `savoyResolve(${here},`], [end, end, ')']);
      } else if (isRelative(found.specifier)) {
        const target = resolve(found.specifier);
        imports.push(target);
        edits.push([start - 1, end + 1, JSON.stringify(target)]);
      }
    }
  } catch {
    // The browser has a better message for a script that does not parse.
    return { text, imports: [] };
  }
  let done = '';
  let at = 0;
  for (const [from, to, insert] of edits.sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    done += text.slice(at, from) + insert;
    at = to;
  }
  return { text: done + text.slice(at), imports };
}
