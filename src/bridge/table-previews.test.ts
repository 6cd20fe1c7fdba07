import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Peaks } from '../analysis/peaks.ts';
import { encodeWav } from '../engine/files/wav.ts';
import { csd, play } from '../engine/testing/index.ts';
import { nodesOf, projectOf } from '../format/testing/projects.ts';
import { InstrumentState } from '../state/instrument-state.ts';
import { TablePictures } from './table-pictures.ts';
import { previewOfSound, previewOfTable, wavSource } from './table-previews.ts';

const RATE = 44100;

/** Just long enough to be previewed. It grows louder, so its peak depends on where a table ends. */
function longWav(count: number, format: '16' | '24' | 'float'): Uint8Array {
  const length = Math.ceil(2 ** 20 / count / (format === '16' ? 2 : 3)) + 77;
  const channels = Array.from({ length: count }, (_, channel) => {
    const samples = new Float32Array(length);
    for (let i = 0; i < length; i++)
      samples[i] = ((((i * (37 + channel)) % 101) / 50 - 1) * (i + 9)) / length / (channel + 2);
    return samples;
  });
  return encodeWav({ sampleRate: RATE, channels }, format);
}

const SOUNDS = [longWav(1, '16'), longWav(2, '24'), longWav(2, '16'), longWav(3, 'float')];
const files = Object.fromEntries(SOUNDS.map((bytes, index) => [`${index}.wav`, bytes]));

describe.each([6, 7] as const)('on Csound %i', (csound) => {
  test('a preview is the picture of the table that GEN01 makes, whatever its channel, skip, size and scaling', async () => {
    const { run } = (await play(csd('', { header: '0dbfs = 4' }), { files, csound })).performance;
    const size = fc.constantFrom(0, 0, 256, 257, -300, -301, 4097, -700_000);
    const recipes = [fc.nat(3), size, fc.constantFrom(1, -1), fc.constantFrom(0, 0.5, 1.2345), fc.nat(3)] as const;
    let table = 0;
    fc.assert(
      fc.property(...recipes, (sound, size, gen, skip, channel) => {
        const source = wavSource(SOUNDS[sound]);
        let read;
        run.sounds.onRead = (heard) => (read = heard);
        run.tables.generate(++table, size, gen, [`${sound}.wav`, skip, 0, channel % (source.channels + 1)]);
        expect(run.sounds.readOf(table)).toEqual(read);
        const preview = previewOfTable(source, read);
        const [real, { channels }] = [new Float32Array(run.tables.samples(table)), run.tables.format(table)];
        expect([preview.length, preview.channels]).toEqual([real.length, channels]);
        const peaks = new Peaks(real, channels);
        peaks.extend(real.length);
        const edges = [0, 0.013, 0.3, 0.71, 0.99, 1].map((share) => Math.floor((share * real.length) / channels));
        for (const key of ['min', 'max', 'rms']) {
          const close = [...peaks.columns(channels - 1, edges)[key]].map((value) => expect.closeTo(value, 5));
          expect([...preview.peaks.columns(channels - 1, edges)[key]]).toEqual(close);
        }
        expect(preview.peaks.sample(200)).toBeCloseTo(real[200], 5);
      }),
      { numRuns: 15 },
    );
  });
});

/** A genTable on table 1, joined to a run. */
async function watching(orchestra: string) {
  const played = await play(csd(orchestra), { files });
  const store = new InstrumentState(nodesOf([{ type: 'genTable', id: 'wave', tableNumber: 1 }]), projectOf(''));
  const shown = [];
  const sources = {
    readTable: (table) => played.send({ type: 'readTable', table }),
    readSound: () => Promise.reject(new Error('not wanted')),
    findSound: (name) => name && { path: '0.wav', bytes: SOUNDS[0] },
  };
  const pictures = new TablePictures(store, sources, () => {
    const [table] = pictures.picture('wave').tables;
    if (table) shown.push(table.isPreview ? 'preview' : table.loaded < table.length ? 'part' : 'whole');
  });
  played.performance.run.sounds.onRead = (read) => pictures.reading(read);
  played.performance.subscribe((event) => event.type === 'tableSlice' && pictures.receive(event.slice));
  const read = () => {
    pictures.declare(true);
    played.render(0.15);
    return shown.splice(0);
  };
  return { read, table: () => pictures.picture('wave').tables[0], played, pictures };
}

const LOAD = 'i1 ftgen 1, 0, 0, 1, "0.wav", 0, 0, 0';

test('the preview stays until all of the table has come, and a second reading does not bring it back', async () => {
  const { read, table, played } = await watching(`instr 1\n${LOAD}\nendin`);
  expect(read()).toEqual(['preview', 'whole']);
  expect(table().samples.at(-1)).toBe(Math.fround(played.performance.run.tables.samples(1).at(-1)));
  expect(read()).toEqual(['whole']);
});

test('a preview whose run ends before its table has come is filled from the file', async () => {
  const { table, played, pictures } = await watching(`instr 1\n${LOAD}\nendin`);
  pictures.declare(true);
  played.performance.step();
  expect(table()).toMatchObject({ isPreview: true, loaded: 0 });
  pictures.stopped();
  await expect.poll(() => table().isPreview).toBe(false);
  expect([table().table, table().loaded]).toEqual([1, wavSource(SOUNDS[0]).length]);

  expect(table().samples[400_000]).toBeCloseTo(previewOfSound(wavSource(SOUNDS[0])).peaks.sample(400_000), 6);
});

test('a table that the orchestra has rewritten is not shown as its file', async () => {
  const { read } = await watching(`instr 1\n${LOAD}\nftset 1, 0.5, 100000, 200000\nendin`);
  expect(read().slice(0, 2)).toEqual(['preview', 'part']);
});
