/** Reads and draws the manual's Markdown with `marked`. */

import { Marked, type MarkedToken, type Token, type Tokens } from 'marked';

const COMMENT = /^<!--[^]*?-->\s*/;

const reader = new Marked({
  tokenizer: {
    // Comments are hidden. Other HTML is left for the rules of plain text, and so is a bare address.
    html: (text) => {
      const [raw] = COMMENT.exec(text) ?? [];
      return raw === undefined ? undefined : { type: 'html', raw, text: '', block: true, pre: false };
    },
    tag: () => undefined,
    url: () => undefined,
  },
});

export function readMarkdown(text: string): MarkedToken[] {
  return reader.lexer(text) as MarkedToken[];
}

/** The words of some tokens, without their marks. */
export function plainText(tokens: readonly Token[]): string {
  const wordsOf = (token: MarkedToken): string => {
    if (token.type === 'list')
      return token.items.map((item) => item.tokens.map((part) => plainText([part])).join(' ')).join(' ');
    if (token.type === 'table')
      return [token.header, ...token.rows]
        .flat()
        .map((cell) => plainText(cell.tokens))
        .join(' ');
    if ('tokens' in token && token.tokens) return plainText(token.tokens);
    return 'text' in token ? token.text : '';
  };
  return (tokens as MarkedToken[]).map(wordsOf).join('');
}

/** As GitHub makes them, so that a link works in both places. */
export function anchorOf({ tokens }: Tokens.Heading): string {
  return plainText(tokens)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, '')
    .replaceAll(' ', '-');
}

function escape(text: string): string {
  return text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** `resolve` gives the address of a link or picture. One that has none is shown as its words. */
export function toHtml(blocks: readonly Token[], resolve: (target: string) => string | undefined): string {
  return new Marked({
    renderer: {
      heading(token) {
        const id = token.depth > 1 ? ` id="${anchorOf(token)}"` : '';
        return `<h${token.depth}${id}>${this.parser.parseInline(token.tokens)}</h${token.depth}>`;
      },
      code: ({ text, lang = '' }) =>
        `<pre class="wide" tabindex="0" data-language="${escape(lang)}">${escape(text)}</pre>`,
      listitem({ tokens }) {
        const parts = tokens.map((token) => (token.type === 'text' ? { ...token, type: 'paragraph' } : token));
        return `<li>${this.parser.parse(parts)}</li>`;
      },
      table({ header, rows }) {
        const row = (cells: Tokens.TableCell[]): string =>
          // A heading without words is no heading to a screen reader.
          `<tr>${cells.map((cell) => this.tablecell({ ...cell, header: cell.header && cell.text !== '' })).join('')}</tr>`;
        return `<div class="wide" tabindex="0"><table><thead>${row(header)}</thead><tbody>${rows.map(row).join('')}</tbody></table></div>`;
      },
      link({ href, tokens }) {
        const [address, words] = [resolve(href), this.parser.parseInline(tokens)];
        return address === undefined ? words : `<a href="${escape(address)}">${words}</a>`;
      },
      image({ href, tokens }) {
        const [address, words] = [resolve(href), escape(plainText(tokens))];
        return address === undefined ? words : `<img src="${escape(address)}" alt="${words}">`;
      },
    },
  }).parser([...blocks]);
}
