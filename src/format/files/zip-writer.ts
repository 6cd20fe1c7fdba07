/** Writes the zip container in short steps, so that the work can be shown, cancelled, or sent to another thread. */

import { Deflate, deflateSync } from 'fflate';
import { crc32, EXTRA, SIGNATURE, WINDOWS_EPOCH_MS } from './bundle-zip.ts';
import { encodeText } from './text.ts';

export interface Archive {
  files: { name: string; bytes: Uint8Array; modified: number }[];
  comment: string;
}

type Level = 0 | 1 | 9;

interface FileStart {
  name: string;
  size: number;
  modified: number;
  level: Level;
}

/** The next piece of a file, or the zip's comment, which ends it. */
export type ZipStep = { start?: FileStart; bytes: Uint8Array } | { comment: string };

const STEP_BYTES = 2 ** 21;
/** A file that is no larger is compressed without a trial. */
const TINY_FILE_BYTES = 2 ** 14;
/** Past this, harder compression costs seconds and saves almost nothing. */
const LARGE_FILE_BYTES = 2 ** 20;
const LARGE_ARCHIVE_BYTES = 32 * 2 ** 20;
const [SAMPLES, SAMPLE_BYTES] = [4, 2 ** 14];
/** The years that a zip's basic time field can hold. */
const [FIRST_TIME, LAST_TIME] = [Date.UTC(1980, 0, 3), Date.UTC(2099, 0, 1)];
const [ZIP_VERSION, UTF8_NAME, DEFLATED] = [20, 0x800, 8];

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

/** The bytes of all its files, before they are compressed. */
export function sizeOf({ files }: Archive): number {
  return files.reduce((sum, { bytes }) => sum + bytes.length, 0);
}

/** Tries samples from all through a file. Compressing is some twenty times slower than storing, so it has to pay. */
function levelFor(bytes: Uint8Array, inLargeArchive: boolean): Level {
  const level = inLargeArchive || bytes.length > LARGE_FILE_BYTES ? 1 : 9;
  if (bytes.length <= TINY_FILE_BYTES) return level;
  const length = Math.min(SAMPLE_BYTES, Math.max(2 ** 10, bytes.length >> 7));
  const starts = Array.from({ length: SAMPLES }, (_, i) => Math.floor(((i + 0.5) * bytes.length) / SAMPLES));
  const sample = joinBytes(starts.map((start) => bytes.subarray(start, start + length)));
  const left = deflateSync(sample, { level: 1 }).length / sample.length;
  return left <= (inLargeArchive ? 0.5 : 0.95) ? level : 0;
}

/** The steps share the files' bytes. */
export function* zipSteps(archive: Archive): Generator<ZipStep> {
  const isLarge = sizeOf(archive) > LARGE_ARCHIVE_BYTES;
  for (const { name, bytes, modified } of archive.files) {
    const start = { name, size: bytes.length, modified, level: levelFor(bytes, isLarge) };
    yield { start, bytes: bytes.subarray(0, STEP_BYTES) };
    for (let at = STEP_BYTES; at < bytes.length; at += STEP_BYTES) yield { bytes: bytes.subarray(at, at + STEP_BYTES) };
  }
  yield { comment: archive.comment };
}

/** Little-endian fields, each with its width in bytes, and bytes as they are. */
function record(...fields: (readonly [width: 2 | 4, value: number] | Uint8Array)[]): Uint8Array {
  return joinBytes(
    fields.map((field) =>
      field instanceof Uint8Array ? field : Uint8Array.from({ length: field[0] }, (_, i) => field[1] >>> (8 * i)),
    ),
  );
}

function basicTime(modified: number): number {
  const time = new Date(Math.min(Math.max(modified, FIRST_TIME), LAST_TIME));
  const day = ((time.getFullYear() - 1980) << 9) | ((time.getMonth() + 1) << 5) | time.getDate();
  return (day << 16) | (time.getHours() << 11) | (time.getMinutes() << 5) | (time.getSeconds() >> 1);
}

/** The extra field that keeps a time to the millisecond, so that lists sorted by date keep their order. */
function exactTime(modified: number): Uint8Array {
  const ticks = new Uint8Array(8);
  new DataView(ticks.buffer).setBigUint64(0, (BigInt(Math.round(modified)) + WINDOWS_EPOCH_MS) * 10_000n, true);
  return record([2, EXTRA.windowsTimes], [2, 32], [4, 0], [2, 1], [2, 24], ticks, ticks, ticks);
}

interface OpenFile extends FileStart {
  taken: number;
  crc: number;
  packed: Uint8Array[];
  packedSize: number;
  deflate?: Deflate;
}

export class ZipWriter {
  readonly #directory: Uint8Array[] = [];
  #file: OpenFile | undefined;
  #written = 0;

  /** How long the zip is so far. */
  get length(): number {
    return this.#written + (this.#file?.packedSize ?? 0);
  }

  /** Returns the next bytes of the zip. A file's come with its last step, since its header gives their size and sum. */
  take(step: ZipStep): Uint8Array[] {
    if ('comment' in step) return this.#end(encodeText(step.comment));
    const { start, bytes } = step;
    if (start) this.#file = { ...start, taken: 0, crc: 0, packed: [], packedSize: 0 };
    const file = this.#file!;
    const keep = (piece: Uint8Array): void => {
      file.packed.push(piece);
      file.packedSize += piece.length;
    };
    file.crc = crc32(bytes, file.crc);
    file.taken += bytes.length;
    const [isLast, { level }] = [file.taken === file.size, file];
    if (level === 0) keep(bytes);
    else if (start && isLast) keep(deflateSync(bytes, { level }));
    else (file.deflate ??= new Deflate({ level }, keep)).push(bytes, isLast);
    return isLast ? this.#close(file) : [];
  }

  #close(file: OpenFile): Uint8Array[] {
    const [name, extra] = [encodeText(file.name), exactTime(file.modified)];
    const about = record(
      [2, ZIP_VERSION],
      [2, name.length === file.name.length ? 0 : UTF8_NAME],
      [2, file.level === 0 ? 0 : DEFLATED],
      [4, basicTime(file.modified)],
      [4, file.crc],
      [4, file.packedSize],
      [4, file.size],
      [2, name.length],
      [2, extra.length],
    );
    const header = record([4, SIGNATURE.local], about, name, extra);
    // No comment, disk number or attributes.
    const unused = new Uint8Array(10);
    this.#directory.push(
      record([4, SIGNATURE.entry], [2, ZIP_VERSION], about, unused, [4, this.#written], name, extra),
    );
    this.#written += header.length + file.packedSize;
    this.#file = undefined;
    return [header, ...file.packed];
  }

  #end(comment: Uint8Array): Uint8Array[] {
    const [directory, count] = [joinBytes(this.#directory), this.#directory.length];
    const place = record([2, count], [2, count], [4, directory.length], [4, this.#written]);
    const end = record([4, SIGNATURE.end], [4, 0], place, [2, comment.length], comment);
    this.#written += directory.length + end.length;
    return [directory, end];
  }
}
