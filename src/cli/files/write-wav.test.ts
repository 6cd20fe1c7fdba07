import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { render } from '../../bridge/render.ts';
import { encodeWav } from '../../engine/files/wav.ts';
import { csd } from '../../engine/testing/index.ts';
import { loadCsound } from '../../engine/wasm/load.ts';
import { projectOf } from '../../format/testing/projects.ts';
import { temporaryFolder } from '../testing/folders.ts';
import { WavWriter } from './write-wav.ts';

const project = projectOf(
  csd('instr 1\nout poscil:a(linseg:a(0.5, 3.00003, 0), 440)\nendin', { header: 'ksmps = 100\nnchnls = 1\n0dbfs = 1' }),
);

test.each([
  ['24', { duration: 3.00002 }],
  ['float', { duration: 0.5, tail: 'silence' }],
] as const)('a %s file that is written in pieces is the whole sound’s, byte for byte', async (format, options) => {
  const path = join(temporaryFolder({}, onTestFinished), 'a.wav');
  const wav = new WavWriter(path, format);
  let pieces = 0;
  await render(loadCsound, project, options, { onSound: (piece) => (pieces++, wav.add(piece)) });
  await wav.finish();
  const { sound } = await render(loadCsound, project, options);
  expect([pieces > 2, wav.frames, wav.peak]).toEqual([true, sound.channels[0].length, expect.closeTo(0.5, 2)]);
  expect(readFileSync(path).equals(encodeWav(sound, format))).toBe(true);
});

test('one that is not finished leaves the old file, and no other', async () => {
  const folder = temporaryFolder({}, onTestFinished);
  writeFileSync(join(folder, 'a.wav'), 'old');
  const wav = new WavWriter(join(folder, 'a.wav'), '16');
  wav.add({ sampleRate: 8000, channels: [new Float32Array(99)] });
  await wav.close();
  expect([readdirSync(folder), readFileSync(join(folder, 'a.wav'), 'utf8')]).toEqual([['a.wav'], 'old']);
});
