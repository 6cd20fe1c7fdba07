import { readFileSync } from 'node:fs';
import { encodeWav } from '../files/wav.ts';
import { sine } from './measure.ts';

const wav = encodeWav({ sampleRate: 44100, channels: [sine(440, 0.1)] });
const data = Buffer.from(wav).indexOf('data') + 8;
const fixture = (name: string) => readFileSync(new URL(`../files/fixtures/${name}`, import.meta.url));

/** Files that are named like sounds, and hold none. Csound refuses the first three, and opens the rest. */
export const DAMAGED_SOUNDS = {
  'empty.wav': new Uint8Array(),
  'junk.wav': new TextEncoder().encode('This is no sound. '.repeat(200)),
  'half a header.wav': wav.slice(0, 20),
  'header.wav': wav.slice(0, data),
  'one sample.wav': wav.slice(0, data + 4),
  'no frames.wav': encodeWav({ sampleRate: 44100, channels: [new Float32Array()] }),
  'header.flac': fixture('tone.flac').subarray(0, 200),
  'cut.ogg': fixture('tone.ogg').subarray(0, -500),
};
