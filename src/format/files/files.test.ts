import fc from 'fast-check';
import { expect, test } from 'vitest';
import { projectOf } from '../testing/projects.ts';
import { findFile, unusedPath, walk } from './files.ts';
import { nameFilter, projectPath } from './paths.ts';
import { decodeFile, encodeText } from './text.ts';

test('a file is found as Windows and macOS would find it', () => {
  const { files } = projectOf('', { 'Sounds/Café.WAV': 'x' });
  for (const name of ['sounds\\cafe\u0301.wav', './SOUNDS/../Sounds/Café.WAV', '/project/Sounds/café.wav']) {
    expect(findFile(files, name, [''])).toBe('Sounds/Café.WAV');
  }
  expect(findFile(files, '../Sounds/Café.WAV', [''])).toBeUndefined();
  expect(unusedPath(files, 'Sounds/café.wav')).toBe('Sounds/café 2.wav');
});

test('no name leads out of the project', () => {
  const name = fc.array(fc.constantFrom('..', '.', '/', '\\', 'a', 'C:', '/project')).map((parts) => parts.join(''));
  fc.assert(fc.property(name, (text) => !/^\/|(^|\/)\.\.?(\/|$)|\\/.test(projectPath(text, 'a/b') ?? '')));
});

test('a folder exists while it holds a file, and never shares a name with one', () => {
  const { files } = projectOf('', { 'a/b/c': 'x' });
  expect(() => files.write('a/b', new Uint8Array())).toThrow('is a folder');
  expect(() => files.write('a/b/c/d', new Uint8Array())).toThrow('is a file');
  files.remove('a/b/c');
  expect([files.stat('a'), [...walk(files)]]).toEqual([undefined, ['main.csd']]);
});

test.each(['*.wav;*.ogg', '.wav', 'WAV', 'k*.wav, *.aif'])('the filter %s takes a WAV and no text', (filter) => {
  expect(['a/Kick.Wav', 'kick.wav.txt'].map(nameFilter(filter))).toEqual([true, false]);
});

test('text saved in a format reads back the same, and saves again to the same bytes', () => {
  const format = fc.record({
    encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    byteOrderMark: fc.boolean(),
  });
  const words = fc.array(fc.constantFrom('instr 1', '\n', ' é ', '€', '音', '🎹'));
  fc.assert(
    fc.property(format, words, (saved, parts) => {
      const text = `<CsoundSynthesizer>\n<CsInstruments>\n${parts.join('')}`;
      const bytes = encodeText(text, saved);
      const read = decodeFile(bytes);
      expect([read.text, encodeText(read.text, read.format)]).toEqual([text, bytes]);
    }),
  );
});

test('a stray Windows-1252 byte does not spoil a UTF-8 file, nor a chance pair of bytes a Windows-1252 one', () => {
  const pasted = decodeFile(Buffer.concat([Buffer.from('Café 音 '), Buffer.of(0xa9, 0x20, 0x80)]));
  expect([pasted.text, pasted.format.encoding]).toEqual(['Café 音 © €', 'utf-8']);
  const windows = { encoding: 'windows-1252', lineEnd: '\n', byteOrderMark: false } as const;
  expect(decodeFile(encodeText('“CAFÉ” à Noël', windows))).toEqual({ text: '“CAFÉ” à Noël', format: windows });
});
