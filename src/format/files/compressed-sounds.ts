/** What the headers of FLAC, Ogg and MP3 files say, which a browser's decoder does not tell. */

import { id3Length } from './foreign-sounds.ts';
import { bigEndian, tagAt } from './sound-headers.ts';

export interface CompressedSound {
  sampleRate: number;
  /** Of all channels. For an MP3 it is an estimate. */
  samples: number;
}

const LARGEST_OGG_PAGE = 65_307;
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
  const channels = ((bytes[20]! >> 1) & 7) + 1;
  return { sampleRate: bigEndian(bytes, 18, 3) >> 4, samples: (bigEndian(bytes, 21, 5) % 2 ** 36) * channels };
}

function aboutOgg(bytes: Uint8Array): CompressedSound | undefined {
  const packet = bytes.subarray(27 + bytes[26]!);
  if (tagAt(packet, 1) !== 'vorb') return undefined;
  for (let at = bytes.length - 27; at >= Math.max(0, bytes.length - LARGEST_OGG_PAGE); at--) {
    if (bytes[at] === 0x4f && tagAt(bytes, at) === 'OggS')
      return { sampleRate: littleEndian(packet, 12, 4), samples: littleEndian(bytes, at + 6, 8) * packet[11]! };
  }
  return undefined;
}

function aboutMp3(bytes: Uint8Array): CompressedSound | undefined {
  const header = bigEndian(bytes, 0, 4);
  const [version, layer] = [(header >>> 19) & 3, (header >>> 17) & 3];
  const [isFirst, channels] = [version === 3, ((header >>> 6) & 3) === 3 ? 1 : 2];
  const sampleRate = MPEG_RATES[(header >>> 10) & 3]! / (isFirst ? 1 : version === 2 ? 2 : 4);
  const bitRate = 1000 * BIT_RATES[isFirst ? 0 : 1]![(header >>> 12) & 15]!;
  if (header >>> 21 !== 0x7ff || layer !== 1 || !bitRate) return undefined;
  // Where the bit rate varies, the first frame counts the others.
  const tag = [13, 21, 36].find((at) => tagAt(bytes, at) === 'Xing' && bytes[at + 7]! & 1);
  const frames = tag
    ? bigEndian(bytes, tag + 8, 4) * (isFirst ? 1152 : 576)
    : (8 * bytes.length * sampleRate) / bitRate;
  return { sampleRate, samples: Math.round(frames) * channels };
}

/** Undefined for any other file, and for one that does not give its length. */
export function compressedSound(file: Uint8Array): CompressedSound | undefined {
  const bytes = file.subarray(id3Length(file));
  const tag = tagAt(bytes, 0);
  const about = tag === 'fLaC' ? aboutFlac(bytes) : tag === 'OggS' ? aboutOgg(bytes) : aboutMp3(bytes);
  return about && about.sampleRate > 0 && about.samples > 0 ? about : undefined;
}
