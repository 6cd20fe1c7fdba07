/** Reads the zip container. Nothing that its headers say is trusted, and nothing is unpacked until it is asked for. */

import { Inflate } from 'fflate';

export interface ZipEntry {
  /** As stored, with `\` turned into `/`. A folder's name ends in `/`. */
  name: string;
  /** What the headers claim; `unpack` throws as soon as it proves untrue. */
  size: number;
  modified: number;
  isLink: boolean;
  unpack(): Uint8Array;
}

export const SIGNATURE = {
  local: 0x04034b50,
  entry: 0x02014b50,
  end: 0x06054b50,
  end64: 0x06064b50,
  locator64: 0x07064b50,
};
export const EXTRA = { zip64: 0x0001, windowsTimes: 0x000a, unixTimes: 0x5455, unicodeName: 0x7075 };
const END_BYTES = 22;
const IN_ZIP64 = 0xffffffff;
export const WINDOWS_EPOCH_MS = 11_644_473_600_000n;
/** Deflate expands at most about 1000 times, so one step of a lying entry yields no more than 32 MB. */
const INFLATE_STEP = 32 * 1024;

const CP437_HIGH =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0';

/** Eight tables of 256: what a byte adds to the sum when 0 to 7 more bytes follow it. */
const CRC_TABLES = new Int32Array(8 * 256);
for (let i = 0; i < CRC_TABLES.length; i++) {
  let crc = i < 256 ? i : CRC_TABLES[i - 256]!;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  CRC_TABLES[i] = crc;
}

/** `before` is the sum of the bytes that came before. It takes eight at a time, being most of the work on a sound. */
export function crc32(bytes: Uint8Array, before = 0): number {
  const [view, t] = [new DataView(bytes.buffer, bytes.byteOffset, bytes.length), CRC_TABLES];
  let [crc, at] = [~before, 0];
  for (const last = bytes.length - 8; at <= last; at += 8) {
    const a = view.getInt32(at, true) ^ crc;
    const b = view.getInt32(at + 4, true);
    crc = t[1792 + (a & 255)]! ^ t[1536 + ((a >>> 8) & 255)]! ^ t[1280 + ((a >>> 16) & 255)]! ^ t[1024 + (a >>> 24)]!;
    crc ^= t[768 + (b & 255)]! ^ t[512 + ((b >>> 8) & 255)]! ^ t[256 + ((b >>> 16) & 255)]! ^ t[b >>> 24]!;
  }
  for (; at < bytes.length; at++) crc = t[(crc ^ bytes[at]!) & 255]! ^ (crc >>> 8);
  return ~crc >>> 0;
}

function damaged(what: string): Error {
  return new Error(`The zip is damaged: ${what}`);
}

/** Little-endian fields, with every read checked against the end. */
class Fields {
  readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  slice(at: number, length: number): Uint8Array {
    if (at < 0 || at + length > this.bytes.length) throw damaged('it is cut short');
    return this.bytes.subarray(at, at + length);
  }

  number(at: number, length: 2 | 4 | 8): number {
    return this.slice(at, length).reduceRight((value, byte) => value * 256 + byte, 0);
  }
}

/** macOS writes UTF-8 without saying so, and Windows writes its DOS code page. */
function decodeName(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return Array.from(bytes, (byte) => CP437_HIGH[byte - 0x80] ?? String.fromCharCode(byte)).join('');
  }
}

function readExtras(area: Fields): Map<number, Fields> {
  const extras = new Map<number, Fields>();
  for (let at = 0; at + 4 <= area.bytes.length; at += 4 + area.number(at + 2, 2)) {
    extras.set(area.number(at, 2), new Fields(area.bytes.subarray(at + 4, at + 4 + area.number(at + 2, 2))));
  }
  return extras;
}

function readModified(time: number, date: number, extras: Map<number, Fields>): number {
  const [windows, unix] = [extras.get(EXTRA.windowsTimes), extras.get(EXTRA.unixTimes)];
  if (windows && windows.bytes.length >= 16) {
    return Math.round(windows.number(8, 8) / 10_000) - Number(WINDOWS_EPOCH_MS);
  }
  if (unix && unix.bytes.length >= 5 && unix.bytes[0]! & 1) return unix.number(1, 4) * 1000;
  const day = [1980 + (date >> 9), ((date >> 5) & 15) - 1, date & 31] as const;
  return new Date(...day, time >> 11, (time >> 5) & 63, (time & 31) * 2).getTime();
}

/** Unpacks a deflate stream of exactly `size` bytes, or gives undefined at the first sign that it is anything else. */
function inflateExactly(packed: Uint8Array, size: number): Uint8Array | undefined {
  const bytes = new Uint8Array(size);
  let length = 0;
  const stream = new Inflate((chunk) => {
    bytes.set(chunk, length);
    length += chunk.length;
  });
  try {
    for (let at = 0; at < packed.length; at += INFLATE_STEP) {
      stream.push(packed.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= packed.length);
    }
  } catch {
    return undefined;
  }
  return length === size ? bytes : undefined;
}

/** One record of the directory, with the room that it and its data take. */
function readEntry(zip: Fields, at: number): { entry: ZipEntry; recordSize: number; packedSize: number } {
  const field = (offset: number, length: 2 | 4): number => zip.number(at + offset, length);
  if (field(0, 4) !== SIGNATURE.entry) throw damaged('its list of files is unreadable');
  const stored = zip.slice(at + 46, field(28, 2));
  const extras = readExtras(new Fields(zip.slice(at + 46 + stored.length, field(30, 2))));
  const unicode = extras.get(EXTRA.unicodeName);
  const isCurrent = unicode && unicode.bytes.length > 5 && unicode.number(1, 4) === crc32(stored);
  const name = decodeName(isCurrent ? unicode.bytes.subarray(5) : stored).replaceAll('\\', '/');

  let wideFields = 0;
  const wide = (offset: number): number =>
    (field(offset, 4) === IN_ZIP64 ? extras.get(EXTRA.zip64)?.number(8 * wideFields++, 8) : null) ?? field(offset, 4);
  const [size, packedSize, header] = [wide(24), wide(20), wide(42)];

  const unpack = (): Uint8Array => {
    const method = field(10, 2);
    if (field(8, 2) & 1) throw new Error(`"${name}" is protected by a password. Zip it again without one.`);
    if (method !== 0 && method !== 8) throw new Error(`"${name}" is not compressed with Deflate. Zip it again.`);
    if (zip.number(header, 4) !== SIGNATURE.local) throw damaged(`"${name}" is not where it should be`);
    const packed = zip.slice(header + 30 + zip.number(header + 26, 2) + zip.number(header + 28, 2), packedSize);
    const bytes = method === 0 ? new Uint8Array(packed) : inflateExactly(packed, size);
    if (bytes?.length !== size) throw damaged(`"${name}" does not unpack to the ${size} bytes that it claims`);
    if (crc32(bytes) !== field(16, 4)) throw damaged(`the checksum of "${name}" is wrong`);
    return bytes;
  };
  const modified = readModified(field(12, 2), field(14, 2), extras);
  const isLink = field(38, 4) >>> 28 === 0xa;
  const recordSize = 46 + stored.length + field(30, 2) + field(32, 2);
  return { entry: { name, size, modified, isLink, unpack }, recordSize, packedSize };
}

/** Whether bytes begin as a zip does. */
export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2]! < 9 && bytes[3] === bytes[2]! + 1;
}

export function readZip(bytes: Uint8Array, maxEntries: number): { entries: ZipEntry[]; comment: string } {
  const zip = new Fields(bytes);
  const earliest = Math.max(0, bytes.length - END_BYTES - 0xffff);
  let end = bytes.length - END_BYTES;
  while (end >= earliest && zip.number(end, 4) !== SIGNATURE.end) end--;
  if (end < earliest) throw isZip(bytes) ? damaged('it is cut short') : new Error('This is not a zip file');

  const end64 = end >= 20 && zip.number(end - 20, 4) === SIGNATURE.locator64 ? zip.number(end - 12, 8) : undefined;
  const isWide = end64 !== undefined && zip.number(end64, 4) === SIGNATURE.end64;
  const count = isWide ? zip.number(end64 + 32, 8) : zip.number(end + 10, 2);
  if (count > maxEntries) throw new Error(`The zip holds ${count} entries; the limit is ${maxEntries}`);

  let at = isWide ? zip.number(end64 + 48, 8) : zip.number(end + 16, 4);
  let packedTotal = 0;
  const entries = Array.from({ length: count }, () => {
    const { entry, recordSize, packedSize } = readEntry(zip, at);
    at += recordSize;
    packedTotal += packedSize;
    return entry;
  });
  if (packedTotal > bytes.length) throw damaged('its files overlap');
  return { entries, comment: decodeName(bytes.subarray(end + END_BYTES, end + END_BYTES + zip.number(end + 20, 2))) };
}
