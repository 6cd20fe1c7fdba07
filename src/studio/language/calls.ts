/** Works out which argument of which opcode a piece of a statement is. */

import type { Text } from '@codemirror/state';
import { readCode, type Token } from '../../format/edits/orchestra.ts';
import { DESCRIBED } from './words.ts';

export interface Call {
  name: string;
  /** Where the name is written. */
  from: number;
  /** The first token of each argument so far, the present one included. */
  starts: string[];
}

const isWord = (token: Token | undefined): token is Token => token !== undefined && /^[a-z_]/i.test(token.text);

/** The name before a bracket that calls it: `name(` or `name:k(`. */
function calledAt(statement: readonly Token[], bracket: number): Token | undefined {
  const before = statement[bracket - 1];
  if (!isWord(before) || before.from + before.text.length !== statement[bracket]!.from) return undefined;
  const name = statement[bracket - 2]?.text === ':' ? statement[bracket - 3] : undefined;
  return isWord(name) && name.from + name.text.length + 1 === before.from ? name : before;
}

/** Each token's place in the statement, with the innermost call of which it is an argument. */
export function* argumentsIn(
  statement: readonly Token[],
  isOpcode: (name: string) => boolean,
): Generator<[index: number, call: Call | undefined]> {
  /** One entry for the statement and one for each open bracket. */
  const open: (Call | undefined)[] = [undefined];
  let assigned = false;
  for (const [index, token] of statement.entries()) {
    const { text } = token;
    const call = open.at(-1);
    if (call?.starts.at(-1) === '') call.starts[call.starts.length - 1] = text;
    yield [index, open.findLast(Boolean)];
    if (text === '(' || text === '[') {
      const name = text === '(' ? calledAt(statement, index) : undefined;
      open.push(name && name.text !== 'if' ? { name: name.text, from: name.from, starts: [''] } : undefined);
    } else if (text === ')' || text === ']') {
      if (open.length > 1) open.pop();
    } else if (text === ',') call?.starts.push('');
    else if (open.length === 1 && !call && !assigned) {
      const next = statement[index + 1];
      const stands = next && next.from > token.from + text.length && !',='.includes(next.text);
      assigned = /^(=|if|elseif|while|until|instr|opcode)$/.test(text);
      if (stands && statement[index - 1]?.text !== ':' && isOpcode(text)) {
        open[0] = { name: text, from: token.from, starts: [''] };
      }
    }
  }
}

export function isText(start: string | undefined): boolean {
  return /^(["]|\{\{|g?S|sprintf|str[a-z])/.test(start ?? '');
}

const READS = /^(chnget(ks)?|invalue)$/;
const DECLARES = /^(chn_?[kaS]|chnexport|chnparams|outvalue)$/;
const WRITES = /^(chnset(ks)?|chnmix)$/;

/** What the present argument names, if anything. `own` is a channel that the code itself provides. */
export function roleOf({ name, starts }: Call): 'channel' | 'own' | 'widget' | 'property' | undefined {
  const index = starts.length - 1;
  if (READS.test(name)) return index === 0 ? 'channel' : undefined;
  if (name === 'chnclear' || (DECLARES.test(name) && index === 0) || (WRITES.test(name) && index === 1)) return 'own';
  const signature = DESCRIBED.get(name)?.signatures[0] ?? '';
  const [, trigger, first, path] = /\b\w+ (\[ktrigger,\] )?S(channel|widget)\b(, Spath)?/.exec(signature) ?? [];
  if (first === undefined || !signature.includes(`${name} ${trigger ?? ''}S${first}`)) return undefined;
  const place = trigger && !isText(starts[0]) ? index - 1 : index;
  if (place === 0) return first as 'channel' | 'widget';
  return place === 1 && path ? 'property' : undefined;
}

export interface Cursor {
  /** The statement as far as the cursor, less the word or string that is being typed. */
  before: Token[];
  call: Call | undefined;
  /** Where the text of the string that holds the cursor starts. */
  stringFrom?: number;
}

const MARK = '\0';
const LINES_BACK = 12;
const MAX_STATEMENT = 4000;

/** What the cursor is in the middle of. It is undefined in a comment. */
export function cursorAt(
  doc: Text,
  start: number,
  position: number,
  isOpcode: (name: string) => boolean,
): Cursor | undefined {
  const firstLine = doc.line(Math.max(1, doc.lineAt(position).number - LINES_BACK));
  const from = Math.max(start, firstLine.from, position - MAX_STATEMENT);
  const statement = readCode('', doc.sliceString(from, position) + MARK).statements.at(-1) ?? [];
  const last = statement.at(-1);
  if (!last?.text.endsWith(MARK) || last.text.startsWith('{{')) return undefined;
  const [, call] = [...argumentsIn(statement, isOpcode)].at(-1)!;
  const previous = statement.at(-2);
  const typing = last.text === MARK && isWord(previous) && previous.from + previous.text.length === last.from;
  return {
    before: statement.slice(0, typing ? -2 : -1),
    call: call && { ...call, from: from + call.from },
    ...(last.text.startsWith('"') && { stringFrom: from + last.from + 1 }),
  };
}
