/** FLAC, Ogg Vorbis and MP3 files: what their headers say, and how to cut one into files that can be decoded at once. */

import { id3Length } from './foreign-sounds.ts';
import { bigEndian, flacFrame, tagAt } from './sound-headers.ts';

/** Where a piece can begin: the byte, and the frame of sound where the format tells that. */
interface Cut {
  at: number;
  frame?: number;
}

export interface CompressedSound {
  sampleRate: number;
  channels: number;
  /** For an MP3 it is an estimate. */
  frames: number;
  /** The file from its first header on. */
  bytes: Uint8Array;
  /** The first cut from a byte on. */
  cutFrom(at: number): Cut | undefined;
  /** What a piece of this many frames must begin with. */
  header(frames: number): Uint8Array;
}

/** A file of its own. Its decoder may drop a moment at its start. */
export interface SoundPiece {
  bytes: Uint8Array<ArrayBuffer>;
  frames: number | undefined;
}

/** The signature, and the block that every FLAC begins with. */
const FLAC_HEADER_BYTES = 42;
const MPEG_RATES = [44100, 48000, 32000];
/** Of layer III in kbit/s, for MPEG-1 and for the later versions. */
const BIT_RATES = [
  [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
];

function littleEndian(bytes: Uint8Array, at: number, length: number): number {
  return bytes.subarray(at, at + length).reduceRight((value, byte) => value * 256 + byte, 0);
}

function aboutFlac(bytes: Uint8Array): CompressedSound {
  const frames = bigEndian(bytes, 21, 5) % 2 ** 36;
  return {
    sampleRate: bigEndian(bytes, 18, 3) >> 4,
    channels: ((bytes[20]! >> 1) & 7) + 1,
    frames,
    bytes,
    cutFrom(from) {
      for (let at = from; (at = bytes.indexOf(0xff, at)) >= 0; at++) {
        const frame = flacFrame(bytes, at)?.from ?? Infinity;
        if (frame < frames) return { at, frame };
      }
      return undefined;
    },
    header(length) {
      const header = new Uint8Array(bytes.subarray(0, FLAC_HEADER_BYTES));
      // No other block follows it.
      header[4]! |= 0x80;
      header[21]! &= 0xf0;
      new DataView(header.buffer).setUint32(22, length);
      return header;
    },
  };
}

function aboutOgg(bytes: Uint8Array): CompressedSound | undefined {
  const packet = bytes.subarray(27 + bytes[26]!);
  if (tagAt(packet, 1) !== 'vorb') return undefined;
  /** The end of each page that finishes a packet, with the frames so far. */
  const ends: Required<Cut>[] = [];
  for (let at = 0; at + 27 <= bytes.length && tagAt(bytes, at) === 'OggS';) {
    const [frame, sizes] = [littleEndian(bytes, at + 6, 8), bytes.subarray(at + 27, at + 27 + bytes[at + 26]!)];
    at += sizes.reduce((sum, size) => sum + size, 27 + sizes.length);
    if (sizes.at(-1) !== 255 || at >= bytes.length) ends.push({ at, frame });
  }
  const sound = ends.findLast(({ frame }) => frame === 0)?.at;
  return {
    sampleRate: littleEndian(packet, 12, 4),
    channels: packet[11]!,
    frames: ends.at(-1)?.frame ?? 0,
    bytes,
    cutFrom: (from) => ends.find(({ at, frame }) => at >= from && at < bytes.length && frame > 0),
    header: () => bytes.subarray(0, sound ?? 0),
  };
}

function mp3Frame(
  bytes: Uint8Array,
  at: number,
): Record<'sampleRate' | 'channels' | 'frames' | 'size', number> | undefined {
  const header = bigEndian(bytes, at, 4);
  const [version, layer] = [(header >>> 19) & 3, (header >>> 17) & 3];
  const sampleRate = MPEG_RATES[(header >>> 10) & 3]! / (version === 3 ? 1 : version === 2 ? 2 : 4);
  const bitRate = 1000 * BIT_RATES[version === 3 ? 0 : 1]![(header >>> 12) & 15]!;
  if (header >>> 21 !== 0x7ff || layer !== 1 || !bitRate || !sampleRate) return undefined;
  const frames = version === 3 ? 1152 : 576;
  const size = Math.floor((frames * bitRate) / 8 / sampleRate) + ((header >>> 9) & 1);
  return { sampleRate, channels: ((header >>> 6) & 3) === 3 ? 1 : 2, frames, size };
}

function aboutMp3(bytes: Uint8Array): CompressedSound | undefined {
  const first = mp3Frame(bytes, 0);
  if (!first) return undefined;
  const { sampleRate, channels, frames, size } = first;
  // Where the bit rate varies, the first frame counts the others.
  const tag = [13, 21, 36].find((at) => tagAt(bytes, at) === 'Xing' && bytes[at + 7]! & 1);
  const beginsRun = (at: number, count: number): boolean => {
    const frame = mp3Frame(bytes, at);
    return frame?.sampleRate === sampleRate && (count === 1 || beginsRun(at + frame.size, count - 1));
  };
  return {
    sampleRate,
    channels,
    frames: frames * (tag ? bigEndian(bytes, tag + 8, 4) : Math.round(bytes.length / size)),
    bytes,
    cutFrom(from) {
      // Sound can look like one header, but hardly like three in a row.
      for (let at = from; (at = bytes.indexOf(0xff, at)) >= 0; at++) if (beginsRun(at, 3)) return { at };
      return undefined;
    },
    header: () => new Uint8Array(0),
  };
}

/** Undefined for any other file, and for one that does not give its length. */
export function compressedSound(file: Uint8Array): CompressedSound | undefined {
  const bytes = file.subarray(id3Length(file));
  const tag = tagAt(bytes, 0);
  const about = tag === 'fLaC' ? aboutFlac(bytes) : tag === 'OggS' ? aboutOgg(bytes) : aboutMp3(bytes);
  return about && about.sampleRate > 0 && about.frames > 0 ? about : undefined;
}

/** At most `count` pieces of about one size. */
export function cutSound(sound: CompressedSound, count: number): SoundPiece[] {
  const { bytes } = sound;
  const cuts: Cut[] = [{ at: 0, frame: 0 }];
  for (let i = 1; i < count; i++) {
    const [last, cut] = [cuts.at(-1)!, sound.cutFrom(Math.floor((i * bytes.length) / count))];
    if (cut && cut.at > last.at && !(cut.frame! <= last.frame!)) cuts.push(cut);
  }
  return cuts.map(({ at, frame }, index) => {
    const next = cuts[index + 1] ?? { at: bytes.length, frame: index === 0 ? undefined : sound.frames };
    const frames = next.frame! - frame! || undefined;
    const header = index === 0 ? [] : sound.header(frames ?? 0);
    const piece = new Uint8Array(header.length + next.at - at);
    piece.set(header);
    piece.set(bytes.subarray(at, next.at), header.length);
    return { bytes: piece, frames };
  });
}
