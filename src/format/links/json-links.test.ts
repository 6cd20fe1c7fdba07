import { expect, test } from 'vitest';
import { readCheckedLinks } from './json-links.ts';
import { formulaProblem } from './links.ts';

test.each([
  ['', 'No widget or Csound code has a channel "macro"'],
  ['kMacro cabbageGetValue "macro"', 'the Csound code only reads it'],
  ['kMacro = chnget:k("macro")', 'the Csound code only reads it'],
  ['cabbageSetValue "macro", chnget:k("macro") + 1', undefined],
])('a source that no widget has is reported at its link, with the code %j', (code, message) => {
  const said = [];
  readCheckedLinks([{ from: ['macro'], to: ['out'] }], [], `${code}\nk1 chnget "out"`, (...each) => said.push(each));
  expect(said).toEqual(message ? [[[0, 'from', 0], expect.stringContaining(message)]] : []);
});

test('a formula says when a name needs its quotes', () => {
  expect(formulaProblem("'dry mix' * x", ['dry mix'])).toBeUndefined();
  expect(formulaProblem('dry mix * x', ['dry mix'])).toContain("Write 'dry mix' with its quotes");
  expect(formulaProblem('dry-mix', ['dry-mix'])).toContain("Write 'dry-mix' with its quotes");
});
