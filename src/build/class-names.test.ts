import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { filesUnder } from './up-to-date.ts';

const CLASS = /^(?:export )?(?:default )?(?:abstract )?class (\w+)/gm;

test('no two classes share a name, so that a search finds one thing', () => {
  const paths = ['src', 'widgets', 'e2e'].flatMap((folder) => [...filesUnder(folder)]);
  const homes = new Map<string, string[]>();
  for (const path of paths.filter((each) => /(?<!\.(test|spec|d))\.ts$/.test(each))) {
    for (const [, name] of readFileSync(path, 'utf8').matchAll(CLASS))
      homes.set(name, [...(homes.get(name) ?? []), path]);
  }
  expect(homes.get('Session')).toHaveLength(1);
  expect([...homes].filter(([, files]) => files.length > 1)).toEqual([]);
});
