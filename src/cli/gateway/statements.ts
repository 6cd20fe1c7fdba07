/** Finds where the statements of a text begin and end, and where they take values, reading no more of each dialect than that takes. */

import type { ServerType } from '../../database/gateway/gateway.ts';

export interface Span {
  from: number;
  to: number;
  /** Its first words, in lower case. */
  words: string[];
  /** Where each `?` is that stands for a value. */
  marks: number[];
}

const WORD = String.raw`[\w\x80-\uffff][\w$\x80-\uffff]*`;
const closed = (quote: string): string => `${quote}[^${quote}]*${quote}?`;
const escaped = (quote: string): string => String.raw`${quote}(?:[^${quote}\\]+|\\[^]|${quote}${quote})*${quote}?`;
const tokens = (...kinds: string[]): RegExp => new RegExp([...kinds, WORD, String.raw`\S`].join('|'), 'gi');

const TOKENS: Record<ServerType, RegExp> = {
  postgresql: tokens(
    String.raw`--[^\n]*|/\*`,
    String.raw`(\$(?:[a-z_\x80-\uffff][\w\x80-\uffff]*)?\$)`,
    `e${escaped("'")}`,
    closed("'"),
    closed('"'),
  ),
  mysql: tokens(String.raw`(?:#|--(?=\s|$))[^\n]*|/\*[^]*?(?:\*/|$)`, escaped("'"), escaped('"'), closed('`')),
};
/** MySQL runs what is in a comment that starts with an exclamation mark. */
const COMMENT = { postgresql: /^(--|\/\*)/, mysql: /^(--|#|\/\*(?!M?!))/ };
const KEPT_WORDS = 4;

const BEFORE_VALUE = new RegExp(
  `(?<!\\.) (${[
    'select|distinct|all|where|having|on|returning|limit|offset|and|or|not|case|when|then|else|like|ilike|in|from|for',
    'between|symmetric|placing|both|leading|trailing|variadic|escape|default',
    '(order|group|partition) by|similar to|time zone|fetch (first|next)',
  ].join('|')}|[^\\w\\x80-\\uffff)\\]@])$`,
);
const FRAME_BOUND = /\s*(preceding|following)\b/iy;

/** In PostgreSQL, a `?` that follows an operand is an operator, as in `tags ? 'bass'`, and so is that of `@?`. */
function isValue(sql: string, at: number, before: string): boolean {
  FRAME_BOUND.lastIndex = at + 1;
  return BEFORE_VALUE.test(before) || (/\s@$/.test(before) && sql[at - 1] !== '@') || FRAME_BOUND.test(sql);
}

/** PostgreSQL's comments nest. */
function commentEnd(sql: string, from: number): number {
  const marks = Object.assign(/\/\*|\*\//g, { lastIndex: from });
  for (let depth = 1, mark = marks.exec(sql); mark; mark = marks.exec(sql)) {
    if ((depth += mark[0] === '/*' ? 1 : -1) === 0) return marks.lastIndex;
  }
  return sql.length;
}

/** Empty ones are left out. The parts of a MySQL `BEGIN … END` count as statements. */
export function findStatements(sql: string, type: ServerType): Span[] {
  const token = new RegExp(TOKENS[type]);
  const spans: Span[] = [];
  let open: Span | undefined;
  let [brackets, blocks, previous] = [0, 0, ''];
  /** The last two tokens, with any literal or value as a plain operand. */
  let recent = ['', ''];
  for (let match = token.exec(sql); match; match = token.exec(sql)) {
    const [text, dollars] = match;
    if (text === '/*' && type === 'postgresql') token.lastIndex = commentEnd(sql, token.lastIndex);
    if (dollars) token.lastIndex = (sql + dollars).indexOf(dollars, token.lastIndex) + dollars.length;
    if (COMMENT[type].test(text)) continue;
    if (text === ';' && brackets <= 0 && blocks === 0) {
      [open, brackets] = [undefined, 0];
      continue;
    }
    if (!open) spans.push((open = { from: match.index, to: 0, words: [], marks: [] }));
    const word = text.slice(0, 16).toLowerCase();
    open.to = Math.min(token.lastIndex, sql.length);
    if (open.words.length < KEPT_WORDS) open.words.push(word);
    if (word === '(' || word === ')') brackets += word === '(' ? 1 : -1;
    if ((previous === 'begin' && word === 'atomic') || (blocks > 0 && word === 'case')) blocks++;
    if (blocks > 0 && word === 'end') blocks--;
    const isMark = text === '?' && (type === 'mysql' || isValue(sql, match.index, ` ${recent.join(' ')}`));
    if (isMark) open.marks.push(match.index);
    recent = [recent[1]!, isMark || dollars || /['"]/.test(text) ? 'operand' : word];
    previous = word;
  }
  return spans;
}

/** A part of a text, with each of its marks replaced. */
export function fillMarks(
  sql: string,
  { from, to, marks }: Omit<Span, 'words'>,
  fill: (index: number) => string,
): string {
  const ends = [...marks, to];
  return marks.reduce(
    (text, at, index) => `${text} ${fill(index)} ${sql.slice(at + 1, ends[index + 1])}`,
    sql.slice(from, ends[0]),
  );
}
