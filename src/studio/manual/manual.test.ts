import { expect, test } from 'vitest';
import { readMarkdown } from './markdown.ts';
import { contents, PAGES, search } from './pages.ts';

test('Markdown is read as it is written', () => {
  const text = [
    '## The `k` forms, too',
    '1. **Run** a_b_c\n   \\* [`x[]`](a.md#b)\n   - _one_\n2. `` ` ``',
    '<!-- unseen -->',
    '| a |  |\n| - | - |\n| `x \\| y` | <b> |',
    '```csound\n# no\n\n- list\n```',
  ].join('\n\n');
  const code = (text) => ({ kind: 'code', text });
  const link = { kind: 'link', spans: [code('x[]')], target: 'a.md#b' };
  expect(readMarkdown(text)).toMatchObject([
    { level: 2, id: 'the-k-forms-too' },
    {
      ordered: true,
      items: [
        [
          { spans: [{ kind: 'strong', spans: ['Run'] }, ' a_b_c ', '*', ' ', link] },
          { ordered: false, items: [[{ spans: [{ kind: 'emphasis', spans: ['one'] }] }]] },
        ],
        [{ spans: [code('`')] }],
      ],
    },
    {
      rows: [
        [['a'], []],
        [[code('x | y')], ['<b>']],
      ],
    },
    { language: 'csound', text: '# no\n\n- list' },
  ]);
});

test('every page is in the contents, and every link between them leads to a heading', () => {
  const listed = contents().flatMap(({ pages }) => pages.map(({ name }) => name));
  expect(['README', ...listed].sort()).toEqual([...PAGES.keys()].sort());
  const broken = [...PAGES.values()].flatMap(({ name, blocks }) =>
    [...JSON.stringify(blocks).matchAll(/"target":"(?:docs\/|\.\.\/)?(?:([a-z\d-]+|README)\.md)?(?:#([^"]+))?"/g)]
      .filter(([, page = name, anchor]) => !PAGES.get(page)?.blocks.some(({ id }) => !anchor || id === anchor))
      .map(([link]) => `${name}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test('a search puts headings first', () => {
  expect(search('ENCRYPTION')[0].address).toBe('?page=databases#encryption');
});
