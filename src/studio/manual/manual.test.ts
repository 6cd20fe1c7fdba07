import { expect, test } from 'vitest';
import { anchorOf, readMarkdown, toHtml } from './markdown.ts';
import { contents, PAGES, resolve, search } from './pages.ts';

const draw = (text) => toHtml(readMarkdown(text), resolve).replaceAll('\n', '');

test('Markdown is read as it is written', () => {
  const text = [
    '## The `k` forms, too',
    '1. **Run** a_b_c\n   \\* [`x[]`](scripts.md#b)\n   - _one_\n2. `` ` ``',
    '<!-- unseen -->',
    '| a |  |\n| - | - |\n| `x \\| y` | <b> |',
    '```csound\n# no\n\n- list\n```',
  ].join('\n\n');
  const page = draw(text);
  expect(page).toContain('<h2 id="the-k-forms-too">');
  expect(page).toMatch(
    /<ol><li><p><strong>Run<\/strong> a_b_c\s*\* <a href="\?page=scripts#b"><code>x\[]<\/code><\/a>/,
  );
  expect(page).toContain('<ul><li><p><em>one</em></p></li></ul></li><li><p><code>`</code></p></li></ol>');
  expect(page).toContain('<th>a</th><td></td></tr></thead><tbody><tr><td><code>x | y</code></td><td>&lt;b&gt;</td>');
  expect(page).toContain('data-language="csound"># no- list</pre>');
  expect(page).not.toContain('unseen');
});

test('HTML stays text, and a link that leads nowhere in the site is only its words', () => {
  const page = draw(
    '<script>\nx\n</script>\n\nA <code><img src=x> [b](javascript:c) ![<i>](d.png)\n\n```"><u>\n<Cabbage>\n```',
  );
  expect(page.match(/<\w+/g)).toEqual(['<p', '<p', '<pre']);
  expect(page).toContain('&lt;code&gt;&lt;img src=x&gt; b ');
});

test('every page is in the contents, and every link between them leads to a heading', () => {
  const listed = contents().flatMap(({ pages }) => pages.map(({ name }) => name));
  expect(['README', ...listed].sort()).toEqual([...PAGES.keys()].sort());
  const broken = [];
  for (const { name, blocks } of PAGES.values()) {
    toHtml(blocks, (target) => {
      const [link, page = name, anchor] =
        /^(?:docs\/|\.\.\/)?(?:([a-z\d-]+|README)\.md)?(?:#(.+))?$/.exec(target) ?? [];
      const headings = PAGES.get(page)?.blocks.filter(({ type }) => type === 'heading');
      if (link && !headings?.some((heading) => !anchor || anchorOf(heading) === anchor))
        broken.push(`${name}: ${link}`);
    });
  }
  expect(broken).toEqual([]);
});

test('a search puts headings first', () => {
  expect(search('ENCRYPTION')[0].address).toBe('?page=databases#encryption');
});
