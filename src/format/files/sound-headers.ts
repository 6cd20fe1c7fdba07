/** A recorder writes a sound's length last. Where it crashed, or wrote to a pipe, these work the length out. */

/** A file that is read in parts. What `read` returns is good only until its next call. */
export interface ByteSource {
  size: number;
  read(start: number, length: number): Uint8Array;
}

interface Chunk {
  start: number;
  size: number;
}

/** Bytes to read in place of the file's own. */
interface Patch {
  at: number;
  bytes: Uint8Array;
}

const MOST_CHUNKS = 1000;
/** So little after a WAV's samples is a writer's litter, and so many zeros are padding. */
const [LITTER_BYTES, PADDING_BYTES] = [128, 4096];
/** What may follow the samples even though its size cannot be believed. */
const TRAILER = /^(LIST|ID3|id3 |TAG|APET)/;
/** Where the 36 bits of a FLAC's length begin, in the low half of a byte. */
const FLAC_LENGTH_AT = 21;
/** Two of the largest frames that FLAC allows. */
const FLAC_SEARCH_BYTES = 2 ** 22;

export function tagAt(bytes: Uint8Array, at: number): string {
  return String.fromCharCode(...bytes.subarray(at, at + 4));
}

export function bigEndian(bytes: Uint8Array, at: number, length: number): number {
  return bytes.subarray(at, at + length).reduce((value, byte) => value * 256 + byte, 0);
}

function chunkAt(file: ByteSource, at: number): Chunk & { id: string } {
  const header = file.read(at, 8);
  const size = header.subarray(4).reduceRight((value, byte) => value * 256 + byte, 0);
  return { id: tagAt(header, 0), start: at + 8, size };
}

/** Whether what follows the samples that a header admits to is more of them. */
function goesOn(file: ByteSource, { start, size }: Chunk): boolean {
  const end = start + size;
  const rest = file.size - end;
  if (rest <= (size === 0 ? 0 : LITTER_BYTES)) return false;
  // Some writers leave out the byte that pads a chunk of odd size.
  for (const at of [end, end + (size % 2)]) {
    const next = chunkAt(file, at);
    if (TRAILER.test(next.id) || (/^[ -~]{4}$/.test(next.id) && next.start + next.size <= file.size)) return false;
  }
  return size === 0 || rest > PADDING_BYTES || file.read(end, rest).some((byte) => byte !== 0);
}

/** Where a WAV's format and samples really are. `isUnfinished` when it has more samples than its header says. */
export function findWavChunks(file: ByteSource): { format: Chunk; data: Chunk; isUnfinished: boolean } | undefined {
  const start = file.read(0, 12);
  if (tagAt(start, 0) !== 'RIFF' || tagAt(start, 8) !== 'WAVE') return undefined;
  let format: Chunk | undefined;
  for (let at = 12, count = 0; at + 8 <= file.size && count < MOST_CHUNKS; count++) {
    const chunk = chunkAt(file, at);
    const isUnfinished = chunk.id === 'data' && goesOn(file, chunk);
    chunk.size = Math.min(isUnfinished ? Infinity : chunk.size, file.size - chunk.start);
    if (chunk.id === 'data') return format && { format, data: chunk, isUnfinished };
    if (chunk.id === 'fmt ') format = chunk;
    at = chunk.start + chunk.size + (chunk.size % 2);
  }
  return undefined;
}

function wavPatches(bytes: Uint8Array): Patch[] {
  const found = findWavChunks({ size: bytes.length, read: (start, length) => bytes.subarray(start, start + length) });
  if (!found?.isUnfinished) return [];
  const field = (at: number, size: number): Patch => ({
    at,
    bytes: Uint8Array.of(size, size >> 8, size >> 16, size >> 24),
  });
  return [field(4, bytes.length - 8), field(found.data.start - 4, found.data.size)];
}

/** The checksum that FLAC uses, of 8 or 16 bits. It is 0 over bytes that end in their own. */
function flacSum(bytes: Uint8Array, bits: 8 | 16): number {
  const [top, polynomial] = [1 << bits, bits === 8 ? 0x107 : 0x18005];
  let sum = 0;
  for (const byte of bytes) {
    sum ^= byte << (bits - 8);
    for (let bit = 0; bit < 8; bit++) sum = (sum << 1) & top ? (sum << 1) ^ polynomial : sum << 1;
  }
  return sum;
}

/** The samples that a frame holds, if the bytes here can be a frame's header. */
export function flacFrame(bytes: Uint8Array, start: number): { from: number; to: number } | undefined {
  if (bytes[start] !== 0xff || bytes[start + 1]! >> 1 !== 0x7c || start + 6 > bytes.length) return undefined;
  const [sizeCode, rateCode, lead] = [bytes[start + 2]! >> 4, bytes[start + 2]! & 15, bytes[start + 4]!];
  // The number is spelled as UTF-8 spells a character.
  const ones = Math.clz32(~(lead << 24));
  let at = start + 4 + Math.max(1, ones);
  const number = bytes.subarray(start + 5, at).reduce((value, byte) => value * 64 + (byte & 63), lead & (0x7f >> ones));
  const sizeBytes = sizeCode === 6 || sizeCode === 7 ? sizeCode - 5 : 0;
  const listed = sizeCode === 1 ? 192 : (sizeCode < 6 ? 144 : 1) << sizeCode;
  const size = sizeBytes > 0 ? bigEndian(bytes, at, sizeBytes) + 1 : listed;
  at += sizeBytes + (rateCode === 12 ? 1 : rateCode > 12 ? 2 : 0);
  if (sizeCode === 0 || flacSum(bytes.subarray(start, at + 1), 8) !== 0) return undefined;
  // It counts samples where frames vary in size, and otherwise frames.
  const from = bytes[start + 1]! & 1 ? number : number * bigEndian(bytes, 10, 2);
  return { from, to: from + size };
}

/** Samples can look like a header, so one is believed only when its frame's sum is right or the next follows on. */
function flacLength(bytes: Uint8Array): number {
  const later = new Map<number, { at: number; to: number }>();
  const isWhole = (at: number): boolean => flacSum(bytes.subarray(at), 16) === 0;
  for (let at = bytes.length; at > Math.max(FLAC_LENGTH_AT, bytes.length - FLAC_SEARCH_BYTES); at--) {
    const frame = flacFrame(bytes, at);
    if (!frame) continue;
    const next = later.get(frame.to);
    if (next) return isWhole(next.at) ? next.to : frame.to;
    if (frame.from === 0 && later.size < 2 && isWhole(at)) return frame.to;
    later.set(frame.from, { at, to: frame.to });
  }
  return 0;
}

function flacPatches(bytes: Uint8Array): Patch[] {
  if (tagAt(bytes, 0) !== 'fLaC' || bigEndian(bytes, FLAC_LENGTH_AT, 5) % 2 ** 36 !== 0) return [];
  const length = flacLength(bytes);
  const first = bytes[FLAC_LENGTH_AT]! | (length / 2 ** 32);
  return [{ at: FLAC_LENGTH_AT, bytes: Uint8Array.of(first, length >> 24, length >> 16, length >> 8, length) }];
}

/** What finishes the header of a WAV or a FLAC. There is nothing for a sound that is whole, or for any other file. */
export function headerPatches(bytes: Uint8Array): Patch[] {
  return [...wavPatches(bytes), ...flacPatches(bytes)];
}

/** Lays patches over a part of a file that was read from `start`. */
export function applyPatches(patches: readonly Patch[], part: Uint8Array, start: number): void {
  for (const { at, bytes } of patches) {
    const end = Math.min(at + bytes.length, start + part.length);
    for (let place = Math.max(at, start); place < end; place++) part[place - start] = bytes[place - at]!;
  }
}
