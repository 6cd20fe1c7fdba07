/** Reads plain WAV files a piece at a time, which is quicker than starting Csound and needs no room for the whole. */

import { findWavChunks, type ByteSource } from '../format/files/sound-headers.ts';
import type { StoredSamples } from './buckets.ts';
import type { SampleSource } from './peaks.ts';

export interface SoundPieces {
  sampleRate: number;
  channels: number;
  /** Whole frames, interleaved. A piece is good only until the next is taken. */
  pieces: Iterable<Float32Array>;
}

interface PlainWav extends SampleSource {
  /** Where its samples begin in the file. */
  start: number;
  width: StoredSamples['width'];
}

const PIECE_FRAMES = 2 ** 15;
const [INTEGER, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];

type Decoder = (view: DataView, into: Float32Array) => void;

/** By format and bits. Each has its own loop, so that the compiler sees one kind of read in it. */
const DECODERS: Record<string, Decoder | undefined> = {
  [`${INTEGER} 16`](view, into) {
    for (let i = 0; i < into.length; i++) into[i] = view.getInt16(2 * i, true) / 2 ** 15;
  },
  [`${INTEGER} 24`](view, into) {
    for (let i = 0; i < into.length; i++)
      into[i] = (view.getUint16(3 * i, true) | (view.getInt8(3 * i + 2) << 16)) / 2 ** 23;
  },
  [`${INTEGER} 32`](view, into) {
    for (let i = 0; i < into.length; i++) into[i] = view.getInt32(4 * i, true) / 2 ** 31;
  },
  [`${FLOAT} 32`](view, into) {
    for (let i = 0; i < into.length; i++) into[i] = view.getFloat32(4 * i, true);
  },
};

/** Undefined for anything but a WAV file of 16-, 24- or 32-bit integers or 32-bit floats. One cut short ends early. */
export function openPlainWav(file: ByteSource): PlainWav | undefined {
  const viewAt = (start: number, length: number): DataView => {
    const bytes = file.read(start, length);
    return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  };
  const { format, data } = findWavChunks(file) ?? {};
  if (!format || format.size < 16 || !data?.size) return undefined;
  const header = viewAt(format.start, Math.min(format.size, 26));
  const short = (offset: number): number => header.getUint16(offset, true);
  const [channels, sampleRate, width] = [short(2), header.getUint32(4, true), short(14) / 8];
  const encoding = short(0) === EXTENSIBLE && format.size >= 26 ? short(24) : short(0);
  const decode = DECODERS[`${encoding} ${short(14)}`];
  if (!decode || channels === 0 || sampleRate === 0 || short(12) !== channels * width) return undefined;
  const length = Math.floor(data.size / width / channels) * channels;
  const read = (from: number, into: Float32Array): void =>
    decode(viewAt(data.start + from * width, into.length * width), into);
  return {
    sampleRate,
    channels,
    length,
    read,
    start: data.start,
    width: encoding === FLOAT ? 'float' : (width as 2 | 3 | 4),
  };
}

/** The same, from start to end. */
export function readPlainWav(file: ByteSource): SoundPieces | undefined {
  function* pieces({ length, channels, read }: SampleSource): Generator<Float32Array> {
    const buffer = new Float32Array(Math.min(length, PIECE_FRAMES * channels));
    for (let from = 0; from < length; from += buffer.length) {
      const piece = buffer.subarray(0, length - from);
      read(from, piece);
      yield piece;
    }
  }
  const wav = openPlainWav(file);
  return wav && { sampleRate: wav.sampleRate, channels: wav.channels, pieces: pieces(wav) };
}
