import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MemoryFiles } from '../format/files/files.ts';
import { addFile, addFolder } from './file-intake.ts';
import { layersOf, SHEET_SIZE } from './sheets.ts';

const project = () => ({ main: 'synth/a.csd', files: new MemoryFiles([['synth/a.csd', new Uint8Array()]]) });
const converter = { notify: () => undefined };
const folder = (name, contents) => ({
  name,
  files: Object.entries(contents).map(([path, text]) => [path, new File([text], path.split('/').at(-1))]),
});

test('a file joins media/ once, and never replaces another of its name', async () => {
  const p = project();
  const add = (name, text) => addFile(p, new File([text], name), '*.wav');
  expect(await add('Kick é.WAV', 'one')).toBe('synth/media/Kick é.WAV');
  expect(await add('kick é.wav', 'two')).toBe('synth/media/kick é 2.wav');
  expect(await add('kick é.wav', 'two')).toBe('synth/media/kick é 2.wav');
  expect(await add('kick é.wav', 'one')).toBe('synth/media/Kick é.WAV');
  expect(await add('a\\b.wav', 'three')).toBe('synth/media/a_b.wav');
  expect(p.files.list('synth/media')).toHaveLength(3);
  expect(new TextDecoder().decode(p.files.read('synth/media/Kick é.WAV'))).toBe('one');
});

test('a file that is filtered out, too large or unreadable is refused by name, and nothing is added', async () => {
  const p = project();
  const unreadable = (size) => ({ name: 'long.wav', size, arrayBuffer: () => Promise.reject(new Error('gone')) });
  await expect(addFile(p, new File([''], 'notes.txt'), '*.wav;*.ogg')).rejects.toThrow(
    '"notes.txt" is not one of *.wav',
  );
  await expect(addFile(p, unreadable(2 ** 31), '*')).rejects.toThrow(/"long.wav".*the limit is/);
  await expect(addFile(p, unreadable(1), '*')).rejects.toThrow('"long.wav" could not be read');
  await expect(addFolder(p, folder('kit', { 'a.txt': '' }), '*.wav')).rejects.toThrow('"kit" holds no *.wav files');
  expect(p.files.paths()).toEqual(['synth/a.csd']);
});

test('a folder keeps its shape, less what is hidden or filtered out, and is reused until it differs', async () => {
  const p = project();
  const add = (contents) => addFolder(p, folder('kit', contents), '*.wav', converter);
  const kit = { 'a.wav': '1', 'toms/b.wav': '2', 'notes.txt': '', '._a.wav': '' };
  expect(await add(kit)).toBe('synth/media/kit');
  expect(p.files.paths().slice(1)).toEqual(['synth/media/kit/a.wav', 'synth/media/kit/toms/b.wav']);
  expect(await add({ ...kit, 'c.wav': '3' })).toBe('synth/media/kit');
  expect(p.files.list('synth/media/kit')).toContain('c.wav');
  expect(await add({ ...kit, 'a.wav': 'changed' })).toBe('synth/media/kit 2');
});

/** CSS's rule: by z-index, then in written order, with what a layer holds painted together. */
const paint = (items) => items.toSorted((a, b) => a.z - b.z).flatMap((item) => item.inside ?? item.index);

test("a folder's recordings become WAVs beside those of the same name, and one that fails is named", async () => {
  const [p, notices] = [project(), []];
  const decodeSound = async (_bytes, name) => {
    if (name === 'c.m4a') throw new Error('"c.m4a" cannot be decoded');
    return { sampleRate: 8000, channels: 1, samples: Float32Array.of(0.5) };
  };
  const kit = folder('kit', { 'a.wav': 'mine', 'a.m4a': '', 'b.webm': '', 'c.m4a': '' });
  await addFolder(p, kit, '*.wav', { decodeSound, notify: (_severity, message) => notices.push(message) });
  expect(p.files.list('synth/media/kit')).toEqual(['a.wav', 'a.m4a.wav', 'b.wav']);
  expect(p.files.read('synth/media/kit/a.wav')).toHaveLength(4);
  expect(notices).toEqual(['2 sounds were converted to WAV for Csound.', '"c.m4a" cannot be decoded']);
});

test('layers never change what lies over what', () => {
  const exceptions = fc.array(fc.tuple(fc.nat(399), fc.integer({ min: -3, max: 12 })), { maxLength: 6 });
  fc.assert(
    fc.property(fc.constantFrom(0, 0.01, 1), exceptions, (slope, changes) => {
      const zIndexes = Array.from({ length: 400 }, (_, index) => Math.round(1 + slope * index));
      for (const [index, z] of changes) zIndexes[index] = z;
      const widgets = zIndexes.map((z, index) => ({ z, index }));
      const sheets = layersOf(zIndexes).flatMap((z, sheet) => {
        const own = widgets.slice(sheet * SHEET_SIZE, (sheet + 1) * SHEET_SIZE);
        return z === undefined ? own : { z, inside: paint(own) };
      });
      expect(paint(sheets)).toEqual(paint(widgets));
    }),
  );
});

test('a small form has no layers, and a raised widget costs only its own sheet one', () => {
  expect(layersOf(Array(100).fill(1))).toEqual([undefined, undefined]);
  expect(layersOf(Array(256).fill(1).with(70, 5))).toEqual([1, undefined, 1, 1]);
});
