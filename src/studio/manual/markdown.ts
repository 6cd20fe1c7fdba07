/** Reads the Markdown that the manual is written in, as Prettier lays it out. */

export type Span =
  | string
  | { kind: 'code'; text: string }
  | { kind: 'strong' | 'emphasis'; spans: Span[] }
  | { kind: 'link' | 'image'; spans: Span[]; target: string };

export type Block =
  | { kind: 'heading'; level: number; id: string; spans: Span[] }
  | { kind: 'paragraph'; spans: Span[] }
  | { kind: 'code'; language: string; text: string }
  | { kind: 'list'; ordered: boolean; items: Block[][] }
  | { kind: 'table'; rows: Span[][][] };

const SPAN = new RegExp(
  [
    /\\(?<escaped>[!-/:-@[-`{-~])/,
    /(?<ticks>`+)(?<code>.+?)\k<ticks>(?!`)/,
    /\*\*(?<strong>.+?)\*\*/,
    /\b_(?<emphasis>.+?)_\b/,
    /(?<image>!)?\[(?<words>(?:`[^`]+`|[^\]`])+)\]\((?<target>[^)\s]+)\)/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);
const MARKER = /^(?:-|\d+\.) +/;

function readSpans(text: string): Span[] {
  const spans: Span[] = [];
  let at = 0;
  for (const { 0: whole, index, groups } of text.matchAll(SPAN)) {
    const { escaped, code, strong, emphasis, image, words, target } = groups!;
    spans.push(text.slice(at, index));
    at = index + whole.length;
    if (escaped) spans.push(escaped);
    else if (code) spans.push({ kind: 'code', text: code.replace(/^ (.+) $/, '$1') });
    else if (target) spans.push({ kind: image ? 'image' : 'link', spans: readSpans(words!), target });
    else spans.push({ kind: strong ? 'strong' : 'emphasis', spans: readSpans(strong ?? emphasis!) });
  }
  return [...spans, text.slice(at)].filter((span) => span !== '');
}

export function plainText(spans: readonly Span[]): string {
  return spans
    .map((span) => (typeof span === 'string' ? span : 'text' in span ? span.text : plainText(span.spans)))
    .join('');
}

/** As GitHub makes them, so that a link works in both places. */
function anchorOf(spans: readonly Span[]): string {
  return plainText(spans)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, '')
    .replaceAll(' ', '-');
}

function readRow(line: string): Span[][] {
  return line
    .split(/(?<!\\)\|/)
    .slice(1, -1)
    .map((cell) => readSpans(cell.trim().replaceAll('\\|', '|')));
}

function readItem(text: string): Block[] {
  const [marker] = MARKER.exec(text)!;
  return readMarkdown(text.slice(marker.length).replace(new RegExp(`\n {1,${marker.length}}`, 'g'), '\n'));
}

/** Each kind of block by the text that it takes from the start of what is left. The first that matches is used. */
const BLOCKS: readonly [RegExp, (whole: string, ...parts: string[]) => Block | undefined][] = [
  [/^(?:\s+|<!--[^]*?-->)/, () => undefined],
  [/^(`{3,})(.*)\n([^]*?)\n\1/, (_, _fence, language, text) => ({ kind: 'code', language, text })],
  [
    /^(#+) (.+)/,
    (_, marks, text) => ({
      kind: 'heading',
      level: marks.length,
      id: anchorOf(readSpans(text)),
      spans: readSpans(text),
    }),
  ],
  [/^(?:\|.*\n?)+/, (text) => ({ kind: 'table', rows: text.trim().split('\n').toSpliced(1, 1).map(readRow) })],
  [
    /^(-|\d+\.) .*(?:\n+(?: +|- |\d+\. ).*)*/,
    (text, marker) => ({ kind: 'list', ordered: marker !== '-', items: text.split(/\n(?=- |\d+\. )/).map(readItem) }),
  ],
  [/^.+(?:\n(?!- |1\. |```).+)*/, (text) => ({ kind: 'paragraph', spans: readSpans(text.replaceAll('\n', ' ')) })],
];

export function readMarkdown(text: string): Block[] {
  const blocks: Block[] = [];
  for (let rest = text.replaceAll('\r', ''); rest !== '';) {
    for (const [pattern, read] of BLOCKS) {
      const match = pattern.exec(rest);
      if (!match) continue;
      const block = read(match[0], ...match.slice(1));
      if (block) blocks.push(block);
      rest = rest.slice(match[0].length);
      break;
    }
  }
  return blocks;
}
