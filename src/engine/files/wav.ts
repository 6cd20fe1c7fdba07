import type { Sound } from './sound.ts';
import { wavHeader } from './wav-header.ts';

export const WAV_FORMATS = ['16', '24', 'float'] as const;
export type WavFormat = (typeof WAV_FORMATS)[number];

/** The bytes in one sample. */
export function sampleWidth(format: WavFormat): number {
  return format === 'float' ? 4 : Number(format) / 8;
}

function putFloats(samples: Float32Array, view: DataView, to: number, stride: number): void {
  for (let i = 0; i < samples.length; i++, to += stride) view.setFloat32(to, samples[i]!, true);
}

function putIntegers(samples: Float32Array, view: DataView, to: number, stride: number, width: number): void {
  const full = 2 ** (8 * width - 1);
  for (let i = 0; i < samples.length; i++, to += stride) {
    const value = Math.max(-full, Math.min(full - 1, Math.round(samples[i]! * full)));
    view.setInt16(to, value, true);
    if (width === 3) view.setInt8(to + 2, value >> 16);
  }
}

/** Frames as a WAV file holds them, with room for this many bytes before and after. */
export function encodeFrames(channels: readonly Float32Array[], format: WavFormat, before = 0, after = 0): Uint8Array {
  const width = sampleWidth(format);
  const stride = width * channels.length;
  const view = new DataView(new ArrayBuffer(before + (channels[0]?.length ?? 0) * stride + after));
  const put = format === 'float' ? putFloats : putIntegers;
  channels.forEach((samples, channel) => put(samples, view, before + channel * width, stride, width));
  return new Uint8Array(view.buffer);
}

/** A WAV file. Floats are written as they are; integers are rounded, and clipped at full scale. */
export function encodeWav({ sampleRate, channels }: Sound, format: WavFormat = '24'): Uint8Array {
  const [frames, width] = [channels[0]?.length ?? 0, sampleWidth(format)];
  const header = wavHeader(frames, channels.length, sampleRate, width);
  const bytes = encodeFrames(channels, format, header.length, (frames * channels.length * width) % 2);
  bytes.set(header);
  return bytes;
}
