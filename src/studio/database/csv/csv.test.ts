import { expect, test } from 'vitest';
import { encodeText, PLAIN_TEXT } from '../../../format/files/text.ts';
import { writeCsv } from './exported.ts';
import { readCsv } from './read.ts';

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
  ['with a title of two cells', `Strings,Spring 2024\n${PLAIN}`],
  ['under labelled rows', `Author:,Ann\nTake:,3\n\n${PLAIN}`],
  ['with units', PLAIN.replace('\n', '\n,Hz,\n')],
  ['in Markdown', '```csv\n' + PLAIN + '```\n'],
  ['with a stray zero byte', PLAIN.replace('bell', 'bell\0')],
  ['with every cell quoted', '"name","hz","code"\n"Café, ""low""","1234.5","007"\n"bell","-2",""\n'],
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
  expect(read(summed.replace('3', '4')).notes).toEqual([expect.stringContaining('does not add up')]);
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

test('exported text never becomes a formula', () => {
  expect(
    writeCsv(
      ['=a', 'n'],
      [
        ['@SUM(1)', -1],
        ['-1', null],
        [' =1', Uint8Array.of(10)],
      ],
    ),
  ).toBe(`\ufeff"'=a","n"\r\n"'@SUM(1)",-1\r\n"'-1",\r\n"' =1",x'0a'\r\n`);
});

test.each([
  ['instrument,125,250,500\nviolin,0.1,0.2,0.4\ncello,3,1,2', 'instrument,125,250,500', 2],
  ['instrument,63,125,250,500\nviolin,61,70,72,68', 'instrument,63,125,250,500', 1],
  ['hz;250;500;1.000\nviolin;0,5;0,1;2', 'hz,250,500,1.000', 1],
  ['band,2023,2024\nUs,12,15\nThem,9,4', 'band,2023,2024', 2],
  ['2022,2023,2024\n5,1,7', '2022,2023,2024', 1],
  ['room,500,1k\nhall,2.1,1.9', 'room,500,1k', 1],
  [',7,3\na,1,2\nb,5,4', 'column1,7,3', 2],
  ['C,60,64,67\nD,62,65,69', 'column1,column2,column3,column4', 2],
  ['1,2,3\n4,5,6\n7,8,9', 'column1,column2,column3', 3],
  ['kick,36,n/a\nsnare,38,2\nhat,42,3', 'column1,column2,column3', 3],
])('a first row with numbers is judged, said, and can be taken the other way: %j', (text, names, count) => {
  const csv = read(text);
  expect([content(csv)[0].join(), csv.records.length]).toEqual([names, count]);
  expect(csv.notes[0]).toContain('Row 1 has numbers');
  expect(read(text, { header: !csv.options.header }).records).toHaveLength(count + (csv.options.header ? 1 : -1));
});

test('a title of two cells is left out, or pointed at where it could be the names', () => {
  const names = (text, options?) => content(read(text, options))[0].join();
  expect(names('Kit,Draft\nname,file,kind\nkick,k.wav,drum\nhat,h.wav,metal')).toBe('name,file,kind');
  expect(names('Absorption,2024\nroom,125,250,500\nhall,3,1,2\nbox,1,1,4')).toBe('room,125,250,500');
  for (const title of ['Tuning,2024', 'Author:,Ann', 'Tuning,Draft\n'])
    expect(names(`${title}\nname,hz\na,440\nb,220`)).toBe('name,hz');
  const unsure = 'Tuning,Draft\nname,hz\na,440\nb,220';
  expect(read(unsure).notes[0]).toBe('If the names are in row 2, “name, hz”, skip the rows above it.');
  expect(read(unsure, { skip: 1 }).records.map(({ values }) => values[1])).toEqual([440, 220]);
  expect(() => read(unsure, { skip: 9 })).toThrow('there is nothing below row 9');
});

test('odd numbers and quotation marks are read as they were meant', () => {
  expect(content(read('name,hz\n"Big" kick,440.\n12" ride,220.5\n"Low, dry" tom,110')).slice(1)).toEqual([
    ['"Big" kick', 440],
    ['12" ride', 220.5],
    ['"Low, dry" tom', 110],
  ]);
  const rates = 'name\trate\nCD\t44,100\nDAT\t48,000';
  expect(read(rates)).toMatchObject({
    records: [{ values: ['CD', 44100] }, {}],
    notes: [expect.stringContaining('read as 44100')],
  });
  expect(read(rates, { decimal: ',' }).records[0].values).toEqual(['CD', 44.1]);
  expect(content(read('"v","n"\n"1.10",1\n"1e3",2')).slice(1).flat()).toEqual(['1.10', 1, '1e3', 2]);
});

test("a column's type can be chosen", () => {
  const text = 'code,version\n007,1.1\n012,1.10';
  expect(read(text).notes).toEqual([expect.stringContaining('“1.1” and “1.10” in “version” become one number')]);
  const chosen = read(text, { typeOf: (name) => (name === 'code' ? 'INTEGER' : 'TEXT') });
  expect([content(chosen).slice(1).flat(), chosen.notes]).toEqual([[7, '1.1', 12, '1.10'], []]);
});
