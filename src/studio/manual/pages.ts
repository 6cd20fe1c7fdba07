/** The manual's pages: the README and all under `docs`. */

import type { MarkedToken, Token } from 'marked';
import { basename, stem } from '../../format/files/paths.ts';
import { anchorOf, plainText, readMarkdown } from './markdown.ts';

export interface Page {
  name: string;
  title: string;
  blocks: MarkedToken[];
}

const TEXTS = import.meta.glob<string>(['/README.md', '/docs/*.md'], { query: '?raw', import: 'default', eager: true });
const FILES = import.meta.glob<string>('/docs/images/*', { query: '?url', import: 'default', eager: true });

export const PAGES: ReadonlyMap<string, Page> = new Map(
  Object.entries(TEXTS).map(([path, text]) => {
    const blocks = readMarkdown(text);
    const title = plainText(blocks.find((block) => block.type === 'heading')!.tokens);
    return [stem(path), { name: stem(path), title, blocks }];
  }),
);
export const HOME = PAGES.get('README')!;

export function addressOf({ name }: Page, anchor?: string): string {
  return `?page=${name}${anchor ? `#${anchor}` : ''}`;
}

function pageAt(target: string): Page | undefined {
  return PAGES.get(/([\w-]+)\.md(?:#|$)/.exec(target)?.[1] ?? '');
}

/** Where a link that was written for the repository leads in the site, if it leads anywhere. */
export function resolve(target: string): string | undefined {
  if (/^(https?:|#)/.test(target)) return target;
  const page = pageAt(target);
  if (page) return addressOf(page, target.split('#')[1]);
  return Object.entries(FILES).find(([path]) => basename(path) === basename(target))?.[1];
}

/** The pages in the groups, the order and the short titles of the README's tables. */
export function contents(): { title: string; pages: Page[] }[] {
  const pagesIn = (token: Token): Page[] => {
    const page = token.type === 'link' ? pageAt(token.href as string) : undefined;
    return page ? [{ ...page, title: plainText([token]).replace(/^./, (first) => first.toUpperCase()) }] : [];
  };
  return HOME.blocks
    .filter((block) => block.type === 'table')
    .map(({ header, rows }) => ({
      title: plainText(header[0]!.tokens),
      pages: rows.flatMap(([first]) => first!.tokens.flatMap(pagesIn)),
    }))
    .filter(({ pages }) => pages.length > 0);
}

/** The sections that hold every word of a query. Those whose heading does come first, then those that say most of it. */
export function search(query: string): { page: Page; heading: string; address: string }[] {
  const words = query.toLowerCase().split(/\s+/);
  const holds = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word));
  const sections = [...PAGES.values()].flatMap((page) =>
    page.blocks.flatMap((block, index) => {
      if (block.type !== 'heading') return [];
      const next = page.blocks.findIndex(({ type }, at) => at > index && type === 'heading');
      const text = page.blocks
        .slice(index, next < 0 ? undefined : next)
        .map((each) => plainText([each]))
        .join(' ');
      const mentions = text.toLowerCase().split(words[0]!).length;
      return holds(text)
        ? { page, heading: plainText([block]), address: addressOf(page, anchorOf(block)), mentions }
        : [];
    }),
  );
  return sections.sort((a, b) => Number(holds(b.heading)) - Number(holds(a.heading)) || b.mentions - a.mentions);
}
