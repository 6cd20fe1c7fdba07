import { format } from 'prettier';
import { expect, test } from 'vitest';
import { widgetReference } from './reference.ts';

test('docs/widgets.md is up to date (npm run docs:widgets writes it)', async () => {
  const page = await format(widgetReference(), { parser: 'markdown', printWidth: 120 });
  await expect(page).toMatchFileSnapshot('../../../docs/widgets.md');
});
