import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formulaName, parseFormula, renameSources } from './formula.ts';

test.each([
  ['1 + x * 2', 7],
  ['2 ^ x ^ 2', 512],
  ['-x ^ 2', -9],
  ['(-x) ^ 2', 9],
  ['2 ^ -1 * .4', 0.2],
  ['8 / 2 / 2 - 1 - 1', 0],
  ['7 % x', 1],
  ['x > 2 and x <= 3', 1],
  ['x == 1 or false || !x', 0],
  ['x != 3 ? 1 : x >= 3 && true ? 2 : 4', 2],
  ['log(e) + ln(1) + log2(8) + log10(100)', 6],
  ['max(1, x, 2) + min(x, 0) + pow(2, x) + round(-2.5)', 8],
  ['abs(cos(pi)) + ceil(.1) + floor(1.9) + sign(-x) + sqrt(16)', 6],
  ['order.level + android', 6],
])('%s is %d when every name is 3', (text, value) => {
  expect(parseFormula(text).evaluate(() => 3)).toBeCloseTo(value, 12);
});

test.each([
  ['x +', /expected expression/],
  ['2 x', /operator is missing/],
  ['constructor(1)', /no function "constructor"/],
  ['x.constructor.constructor("alert(1)")()', /only numbers and names/],
  ['pow(2)', /takes 2 values/],
  ['"a"', /not a number/],
  ['('.repeat(1500), /more than 64 deep/],
  ['1+'.repeat(5000), /longer than 2000/],
])('fault %# is explained', (text, message) => {
  expect(() => parseFormula(text)).toThrow(message);
});

test('a source can be renamed to anything, and back', () => {
  const signs = fc.string({ unit: fc.constantFrom(...`a1 -+.'"\\()é$`), minLength: 1 });
  fc.assert(
    fc.property(fc.oneof(signs, fc.constantFrom('x', 'e', 'pi', 'or', 'true', 'this.a', 'max', 'a.1')), (name) => {
      const swap = (from, to) => (each) => (each === from ? to : each);
      const renamed = renameSources('max(größe, 1e1) * x + größe + 0 * e', swap('größe', name));
      const { sources, evaluate } = parseFormula(renamed);
      expect([sources, evaluate((each, isQuoted) => (each === 'x' && !isQuoted ? 2 : 30))]).toEqual([[name], 90]);
      expect(renameSources(renamed, swap(name, 'b'))).toBe('max(b, 1e1) * x + b + 0 * e');
    }),
    { numRuns: 500 },
  );
  expect(['lamp.style.opacity', "Rory's gain"].map(formulaName)).toEqual(['lamp.style.opacity', "'Rory\\'s gain'"]);
});

test('any text gives a number or a plain error', () => {
  const piece = fc.constantFrom(
    ...'x 1 .5 ( ) + - ^ ? : , . ! ~ [ ] min( and this null " __proto__ == e'.split(' '),
    ' ',
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
      let formula;
      try {
        formula = parseFormula(pieces.join(''));
      } catch (error) {
        return !(error.cause instanceof TypeError) && error.message.startsWith('The formula');
      }
      return typeof formula.evaluate(() => 2) === 'number';
    }),
    { numRuns: 3000 },
  );
});
