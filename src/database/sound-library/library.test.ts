import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as changes from './changes.ts';
import { candidatesFor, NO_LIBRARY } from './library.ts';
import { changed, libraryFiles, libraryIn, tone } from './testing/library.ts';

const FIRST_FORMAT = new Uint8Array(readFileSync(new URL('fixtures/library-1.db', import.meta.url)));
const summary = ({ collections }) =>
  collections.map(({ id, name, sounds }) => [
    id,
    name,
    sounds.map((sound) => `${sound.id} ${sound.path} ${sound.note}`),
  ]);

test('a library of the first format opens, and takes changes', async () => {
  const library = await libraryIn(FIRST_FORMAT);
  expect(summary(library)).toEqual([
    [1, 'Bells', ['1 sounds/C4.wav 60', '2 sounds/high.wav 72']],
    [2, 'Water.Droplet', ['3 sounds/drop.wav undefined']],
  ]);
  const [bells] = library.collections;
  expect(bells.sounds[1]).toMatchObject({ channels: 2, duration: 0.2, sampleRate: 16000, noteSource: 'detected' });
  expect(bells.sounds.map(({ rmsNormal }) => rmsNormal)).toEqual([expect.closeTo(0.5, 2), 1]);

  const edits = [...changes.setNotes([[bells.sounds[0], 59.5]]), ...changes.renameCollection(bells, "'; DROP --")];
  const edited = await changed(FIRST_FORMAT, [...edits, ...changes.removeCollection(library.collections[1])]);
  expect(summary(await libraryIn(edited))).toEqual([
    [1, "'; DROP --", ['1 sounds/C4.wav 59.5', '2 sounds/high.wav 72']],
  ]);
});

test('adding a sound again keeps its id and an edited note, and one put back has its old id', async () => {
  const library = await libraryIn(FIRST_FORMAT);
  const [first, second] = library.collections[0].sounds;
  const bytes = await changed(FIRST_FORMAT, [
    ...changes.setNotes([[second, undefined]]),
    ...changes.removeSound(first),
    ...changes.addSounds(library, 'Bells', [{ ...second, id: undefined, duration: 9 }, first]),
  ]);
  const { sounds } = (await libraryIn(bytes)).collections[0];
  expect(sounds.map(({ id, note, duration }) => [id, note, duration])).toEqual([
    [1, 60, 0.2],
    [2, undefined, 9],
  ]);
});

test('sounds follow their files, as far as the folder of the .csd', async () => {
  const library = await libraryIn(FIRST_FORMAT);
  const after = async (...move) =>
    summary(await libraryIn(await changed(FIRST_FORMAT, changes.followMove(library, ...move))))[0][2];
  expect(await after('', 'sounds/C4.wav', 'low.wav')).toEqual(['1 low.wav 60', '2 sounds/high.wav 72']);
  expect(await after('a', 'a/sounds', 'a/b/c')).toEqual(['1 b/c/C4.wav 60', '2 b/c/high.wav 72']);
  for (const move of [
    ['a', 'a/sounds', 'sounds'],
    ['', 'sound', 'x'],
    ['b', 'a', 'b'],
  ])
    expect(changes.followMove(library, ...move)).toEqual([]);
});

test('a silent sound does not silence its collection', async () => {
  const files = await libraryFiles({ Kit: { 'a.wav': tone(60, 0), 'b.wav': tone(60, 0.2), 'c.wav': tone(60, 0.8) } });
  const [{ sounds }] = (await libraryIn(files['sounds.db'])).collections;
  expect(sounds.map(({ rmsNormal }) => rmsNormal)).toEqual([1, 1, expect.closeTo(0.25, 6)]);
});

test('candidates are all the nearest tuned sounds, from both sides on a tie', () => {
  const sounds = [64, undefined, 60, 64, 69.7, 70.3].map((note, id) => ({ id, note }));
  const ids = (note) => candidatesFor({ sounds }, note).map(({ id }) => id);
  expect([0, 61, 62, 63, 70, 127].map(ids)).toEqual([[2], [2], [0, 2, 3], [0, 3], [4, 5], [5]]);
  expect(candidatesFor({ sounds }, 48)).toEqual([{ id: 2, ratio: 0.5 }]);
  expect(candidatesFor({ sounds: [sounds[1]] }, 60)).toEqual([]);
});

test('a later format and a file that is no database are named as such; other tables are no library yet', async () => {
  const later = await changed(FIRST_FORMAT, [{ sql: 'UPDATE sounddb_format SET version = 2' }]);
  await expect(libraryIn(later)).rejects.toThrow('it has format 2, and this version of Savoy reads format 1');
  await expect(libraryIn(new TextEncoder().encode('words'))).rejects.toThrow('not a SQLite database');
  expect(await libraryIn(await changed(undefined, [{ sql: 'CREATE TABLE mine(a)' }]))).toEqual(NO_LIBRARY);
});
