import type { Sound } from './sound.ts';

export const WAV_FORMATS = ['16', '24', 'float'] as const;
export type WavFormat = (typeof WAV_FORMATS)[number];

const Encoding = { integer: 1, float: 3 };
const MAX_WAV_BYTES = 2 ** 32 - 1;

/** A WAV file. Floats are written as they are; integers are rounded, and clipped at full scale. */
export function encodeWav({ sampleRate, channels }: Sound, format: WavFormat = '24'): Uint8Array {
  const float = format === 'float';
  const width = float ? 4 : Number(format) / 8;
  const frames = channels[0]?.length ?? 0;
  const frameBytes = width * channels.length;
  const dataBytes = frames * frameBytes;
  // A file of floats has a longer format chunk, and a chunk with its length.
  const headerBytes = float ? 58 : 44;
  const size = headerBytes + dataBytes + (dataBytes % 2);
  if (size > MAX_WAV_BYTES) throw new Error('The sound is too long for a WAV file, which holds 4 GB');

  const bytes = new Uint8Array(size);
  const view = new DataView(bytes.buffer);
  let at = 0;
  const put = (count: number, value: number): void => {
    for (let i = 0; i < count; i++) bytes[at++] = value >>> (8 * i);
  };
  const tag = (name: string): void => [...name].forEach((letter) => put(1, letter.charCodeAt(0)));
  const chunk = (name: string, length: number): void => {
    tag(name);
    put(4, length);
  };
  chunk('RIFF', size - 8);
  tag('WAVE');
  chunk('fmt ', float ? 18 : 16);
  put(2, float ? Encoding.float : Encoding.integer);
  put(2, channels.length);
  put(4, sampleRate);
  put(4, sampleRate * frameBytes);
  put(2, frameBytes);
  put(2, 8 * width);
  if (float) {
    put(2, 0);
    chunk('fact', 4);
    put(4, frames);
  }
  chunk('data', dataBytes);

  const full = 2 ** (8 * width - 1);
  channels.forEach((samples, channel) => {
    for (let frame = 0, to = headerBytes + channel * width; frame < frames; frame++, to += frameBytes) {
      if (float) view.setFloat32(to, samples[frame]!, true);
      else {
        const value = Math.max(-full, Math.min(full - 1, Math.round(samples[frame]! * full)));
        view.setInt16(to, value, true);
        if (width === 3) bytes[to + 2] = value >> 16;
      }
    }
  });
  return bytes;
}
