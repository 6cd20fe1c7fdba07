import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeText, PLAIN_TEXT } from '../../format/files/text.ts';
import { readCsv, writeCsv } from './csv.ts';

const read = (text, options?, format?) => readCsv(encodeText(text, { ...PLAIN_TEXT, ...format }), options);
const content = ({ columns, records }) => [columns.map(({ name }) => name), ...records.map(({ values }) => values)];

const PLAIN = 'name,hz,code\n"Café, ""low""",1234.5,007\nbell,-2,\n';
const EXPECTED = [
  ['name', 'hz', 'code'],
  ['Café, "low"', 1234.5, '007'],
  ['bell', -2, null],
];

test.each([
  ['plainly', PLAIN],
  ['with a mark and CRLF', PLAIN, { byteOrderMark: true, lineEnd: '\r\n' }],
  ['in Windows-1252 with CR', PLAIN, { encoding: 'windows-1252', lineEnd: '\r' }],
  [
    'as Unicode text',
    'name\thz\tcode\n"Café, ""low"""\t1234.5\t007\nbell\t-2\t\n',
    { encoding: 'utf-16le', byteOrderMark: true },
  ],
  ['in Germany', 'name;hz;code\n"Café, ""low""";1.234,5;007\nbell;-2;\n'],
  ['in France', 'sep=;\nname;hz;code\n"Café, ""low""";1\u202f234,5;="007"\nbell;−2;\n\x1a'],
  ['by an accountant', 'name,hz,code\n"Café, ""low""",１２３４．５,007\nbell,(2),\nTotal,"1,232.50",\n'],
  ['with the sign last', PLAIN.replace('-2', '2-')],
  [
    'with a title and empty cells',
    'Strings,,,\n,,,\nname ,hz,code,\n"Café, ""low""","1,234.50",007,\n,,,\n\n bell, -2\n',
  ],
])('a table reads the same when saved %s', (_, text, format?) => {
  const csv = read(text, {}, format);
  expect(content(csv)).toEqual(EXPECTED);
  expect(csv.columns.map(({ type }) => type)).toEqual(['TEXT', 'REAL', 'TEXT']);
});

test('a guess is said, and can be corrected', () => {
  const unsure = 'name;hz\nbell;1,234';
  expect(read(unsure).notes).toEqual([expect.stringContaining('“1,234” is read as 1.234')]);
  expect(read(unsure, { decimal: '.' })).toMatchObject({ notes: [], records: [{ values: ['bell', 1234] }] });
  const gap = read('name;hz\na;1,5\nb;n/a\nc;2');
  expect(gap.records.map(({ values }) => values[1])).toEqual([1.5, 'n/a', 2]);
  expect(gap.notes).toEqual(['“n/a” in row 3 of “hz” is not a number, and is kept as text.']);
  const summed = 'name,n\na,1\nb,2\nsum,3';
  expect(read(summed).notes).toEqual(['Row 4 is the total of the others, and is left out.']);
  expect([read(summed, { total: true }), read(summed.replace('3', '4'))].map(({ records }) => records.length)).toEqual([
    3, 3,
  ]);
  const stray = readCsv(Uint8Array.of(...Buffer.from('name\nFlûte à bec\n'), 0xe9));
  expect(content(stray)).toEqual([['name'], ['Flûte à bec'], ['é']]);
  expect(stray.notes).toEqual([expect.stringContaining('Line 3 has a byte that is not UTF-8')]);
  const marked = readCsv(Uint8Array.of(...Buffer.from('name\r\n\ufffd\rFlûte\r\n'), 0xe9));
  expect(marked.notes).toEqual([expect.stringContaining('Line 4 has a byte that is not UTF-8')]);
  const cyrillic = Uint8Array.of(0x61, 0x0a, 0xe4, 0xee);
  expect(readCsv(cyrillic).notes).toEqual([expect.stringContaining('not Unicode')]);
  expect(content(readCsv(cyrillic, { encoding: 'windows-1251' }))).toEqual([['a'], ['до']]);
});

test('odd shapes lose nothing', () => {
  expect(content(read('60,261.6\n62,293.7'))).toEqual([
    ['column1', 'column2'],
    [60, 261.6],
    [62, 293.7],
  ]);
  expect(content(read(',a,A\n0,x,y,z\n1,x,y')).map(String)).toEqual(['column1,a,A_2,column4', '0,x,y,z', '1,x,y,']);
  expect(content(read('hz\n1,5\n2\n2,25'))).toEqual([['hz'], [1.5], [2], [2.25]]);
  expect(content(read('take\n(1)\n(2)'))).toEqual([['take'], ['(1)'], ['(2)']]);
  expect(content(read('id\n9007199254740993'))).toEqual([['id'], [9007199254740993n]]);
  expect(() => read('a,b\n1,2\n3,"4\n5,6')).toThrow('quotation marks in row 3');
  expect(() => read(' \n,,\n')).toThrow('it is empty');
  expect(() => read('PK\x03\x04\x14\0\0\0\x08')).toThrow('save it as CSV first');
});

test('exported text never becomes a formula, and comes back as it was', () => {
  expect(
    writeCsv(
      ['=a', 'n'],
      [
        ['@SUM(1)', -1],
        ['-1', null],
        [' =1', Uint8Array.of(10)],
      ],
    ),
  ).toBe(`\ufeff"'=a","n"\r\n"'@SUM(1)",-1\r\n"'-1",\r\n"' =1","x'0a'"\r\n`);
  const start = fc.string({ unit: fc.constantFrom(...`=+-@'"\t\n,;é1`), maxLength: 5 });
  const row = fc.tuple(
    start.map((text) => `${text}x`),
    fc.double({ noNaN: true, min: 1e-9, max: 1e15 }),
  );
  fc.assert(
    fc.property(fc.array(row, { minLength: 1 }), (rows) => {
      fc.pre(rows.every(([text]) => !text.startsWith('\n')));
      expect(content(read(writeCsv(['text', 'n'], rows)))).toEqual([['text', 'n'], ...rows]);
    }),
  );
});
