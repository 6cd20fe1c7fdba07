import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeSound } from './sound.ts';
import { loadCsound } from '../wasm/load.ts';
import { compressedSound, cutSound } from '../../format/files/compressed-sounds.ts';

const fixture = (name: string) => new Uint8Array(readFileSync(`src/engine/files/fixtures/${name}`));

test('the headers give the rate and about the length, and other files give nothing', () => {
  const about = (name: string) => compressedSound(fixture(name));
  const samples = (name: string) => about(name).frames * about(name).channels;
  for (const name of ['tone.flac', 'tone.ogg']) expect([about(name).sampleRate, samples(name)]).toEqual([22050, 11024]);
  expect([about('tone.mp3').sampleRate, samples('tone.mp3')]).toEqual([22050, expect.closeTo(13000, -4)]);
  for (const name of ['no-length.flac', 'tone.m4a', 'tone.aac', 'tone.opus']) expect(about(name)).toBeUndefined();
});

test('the pieces of a FLAC are files that hold its samples between them', async () => {
  const [bytes, csound] = [fixture('tone.flac'), await loadCsound()];
  const [first, second] = cutSound(compressedSound(bytes), 2);
  const { samples, channels } = decodeSound(csound, bytes, 'a.flac');
  expect((first.frames + second.frames) * channels).toBe(samples.length);
  expect(decodeSound(csound, second.bytes, 'a.flac').samples).toEqual(samples.subarray(first.frames * channels));
});

test('a file that is cut short or overwritten anywhere is cut without a throw, and loses no byte', () => {
  for (const name of ['tone.flac', 'tone.ogg', 'tone.mp3']) {
    const whole = fixture(name);
    for (let at = 0; at < whole.length; at += at < 64 ? 1 : 211) {
      for (const bytes of [whole.subarray(0, at), whole.slice().fill(0xff, at, at + 3)]) {
        const sound = compressedSound(bytes);
        const size = sound && cutSound(sound, 3).reduce((sum, piece) => sum + piece.bytes.length, 0);
        expect(size ?? 0).toBeGreaterThanOrEqual(sound?.bytes.length ?? 0);
      }
    }
  }
});
