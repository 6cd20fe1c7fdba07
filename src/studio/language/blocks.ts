/** Indents and folds by the words and brackets that open and close blocks. */

import { foldService, indentService, type IndentContext } from '@codemirror/language';
import type { EditorState, Extension } from '@codemirror/state';
import { regionAt, type Syntax } from './regions.ts';

interface Blocks {
  opens: RegExp;
  closes: RegExp;
  /** What is not code. */
  noise: RegExp;
}

const BRACKETED = { opens: /[[{]$/, closes: /^[\]}]/ };
const BLOCKS: Partial<Record<Syntax, Blocks>> = {
  json: { ...BRACKETED, noise: /"(?:[^"\\]|\\.)*"|\/\/.*/g },
  cabbage2: { ...BRACKETED, noise: /"[^"]*"|;.*/g },
  orchestra: {
    opens: /^(?:instr|opcode|switch)\b|\b(?:[ik]?then|do|else)$/,
    closes: /^(?:endin|endop|endif|endsw|enduntil|fi|od|else|elseif)\b/,
    noise: /"(?:[^"\\]|\\.)*"|(?:;|\/\/).*/g,
  },
};

/** Every line on screen is asked whether it folds, so the search for a block's end is kept short. */
const MAX_FOLD_LINES = 3000;

function codeIn(line: string, { noise }: Blocks): string {
  return line.replace(noise, (found) => (found.startsWith('"') ? '""' : '')).trim();
}

function indentation(path: string, context: IndentContext, position: number): number | undefined {
  const region = regionAt(path, context.state.doc, position);
  const blocks = region && BLOCKS[region.syntax];
  if (!blocks) return undefined;
  const { from } = context.lineAt(position, 1);
  let above = context.lineAt(context.simulatedBreak === from ? from : Math.max(0, from - 1), -1);
  while (above.text.trim() === '' && above.from > region.from) above = context.lineAt(above.from - 1, -1);
  const opens = blocks.opens.test(codeIn(above.text, blocks));
  const closes = blocks.closes.test(codeIn(context.textAfterPos(position), blocks));
  return Math.max(0, context.lineIndent(above.from, -1) + (Number(opens) - Number(closes)) * context.unit);
}

function fold(path: string, { doc }: EditorState, start: number): { from: number; to: number } | null {
  const first = doc.lineAt(start);
  const region = regionAt(path, doc, first.to);
  if (!region) return null;
  if (region.from > first.from) {
    const last = doc.lineAt(region.to);
    return last.number > first.number + 1 ? { from: first.to, to: last.from } : null;
  }
  const blocks = BLOCKS[region.syntax];
  if (!blocks?.opens.test(codeIn(first.text, blocks))) return null;
  const limit = Math.min(doc.lineAt(region.to).number, first.number + MAX_FOLD_LINES);
  for (let number = first.number + 1, depth = 1; number <= limit; number++) {
    const line = doc.line(number);
    const code = codeIn(line.text, blocks);
    if (blocks.closes.test(code) && --depth === 0) {
      // A line that opens the next block keeps a row of its own.
      const to = blocks.opens.test(code) ? line.from - 1 : line.from + line.text.search(/\S/);
      return number > first.number + 1 ? { from: first.to, to } : null;
    }
    if (blocks.opens.test(code)) depth++;
  }
  return null;
}

export function blocks(path: string): Extension {
  return [
    indentService.of((context, position) => indentation(path, context, position)),
    foldService.of((state, start) => fold(path, state, start)),
  ];
}
