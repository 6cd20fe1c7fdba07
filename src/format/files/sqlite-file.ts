/**
 * A SQLite database and its side files. The newest commits may be only in `NAME-wal`, and `NAME-journal` undoes a
 * transaction that is half written. Savoy keeps a database as one file, so both are applied when it comes in. The
 * layouts are those of sections 3 and 4 of https://sqlite.org/fileformat2.html.
 */

import type { FileTree, MemoryFiles } from './files.ts';
import { basename } from './paths.ts';

const MAGIC = 'SQLite format 3\0';
const SIDE_FILE = /^(.*[^/])-(?:wal|shm|journal)$/;

export const WAL_HEADER_BYTES = 32;
const FRAME_HEADER_BYTES = 24;
/** With its lowest bit set, the checksums add up big-endian words. */
const WAL_MAGIC = 0x377f0682;
const WAL_VERSION = 3_007_000;

const JOURNAL_MAGIC = [0xd9, 0xd5, 0x05, 0xf9, 0x20, 0xa1, 0x63, 0xd7];
const JOURNAL_HEADER_BYTES = 28;

/** A side file that claims a larger database is not believed. */
const MAX_BYTES = 2 ** 30;

export interface SideFiles {
  wal: Uint8Array | undefined;
  journal: Uint8Array | undefined;
  /** Whether a file exists, by the path that SQLite wrote into the journal. */
  exists(path: string): boolean;
}

/** The first 16 bytes are enough. */
export function isDatabase(bytes: Uint8Array | undefined): boolean {
  return bytes !== undefined && String.fromCharCode(...bytes.subarray(0, MAGIC.length)) === MAGIC;
}

/** A journal that is empty, or whose header is cleared, is left over from a finished transaction. */
export function isHotJournal(bytes: Uint8Array | undefined, at = 0): bytes is Uint8Array {
  return JOURNAL_MAGIC.every((byte, index) => bytes?.[at + index] === byte);
}

/** The database that a file of this name would belong to. */
export function ownerOf(path: string): string | undefined {
  return SIDE_FILE.exec(path)?.[1];
}

export function isSideFile(files: FileTree, path: string): boolean {
  const owner = ownerOf(path);
  return owner !== undefined && isDatabase(files.read(owner));
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const isSize = (size: number, least: number): boolean => size >= least && size <= 65536 && (size & (size - 1)) === 0;

/** A copy of a database that is `count` pages long, with these pages written into it in order. */
function withPages(main: Uint8Array, count: number, size: number, pages: [number, Uint8Array][]): Uint8Array {
  if (count * size > MAX_BYTES) throw new Error(`its side file makes it larger than ${MAX_BYTES / 2 ** 30} GB`);
  const bytes = new Uint8Array(count * size);
  bytes.set(main.subarray(0, bytes.length));
  for (const [number, page] of pages) if (number <= count) bytes.set(page, (number - 1) * size);
  return bytes;
}

/** Frames count until the first with the wrong salts or checksum, and only as far as the last commit before it. */
function applyWal(main: Uint8Array, wal: Uint8Array): Uint8Array {
  const view = viewOf(wal);
  if (wal.length < WAL_HEADER_BYTES || (view.getUint32(0) & ~1) !== WAL_MAGIC) return main;
  const [littleEndian, size] = [view.getUint32(0) === WAL_MAGIC, view.getUint32(8)];
  let [first, second] = [0, 0];
  const add = (from: number, length: number): void => {
    for (let at = from; at < from + length; at += 8) {
      first = (first + view.getUint32(at, littleEndian) + second) >>> 0;
      second = (second + view.getUint32(at + 4, littleEndian) + first) >>> 0;
    }
  };
  const agrees = (at: number): boolean => first === view.getUint32(at) && second === view.getUint32(at + 4);
  add(0, 24);
  if (!isSize(size, 512) || !agrees(24)) return main;
  if (view.getUint32(4) !== WAL_VERSION) throw new Error('its write-ahead log is of an unknown version');

  const pages: [number, Uint8Array][] = [];
  let [committed, count] = [0, 0];
  for (let at = WAL_HEADER_BYTES; at + FRAME_HEADER_BYTES + size <= wal.length; at += FRAME_HEADER_BYTES + size) {
    const [number, countAfter, page] = [view.getUint32(at), view.getUint32(at + 4), at + FRAME_HEADER_BYTES];
    add(at, 8);
    add(page, size);
    if (number === 0 || view.getBigUint64(at + 8) !== view.getBigUint64(16) || !agrees(at + 16)) break;
    pages.push([number, wal.subarray(page, page + size)]);
    if (countAfter > 0) [committed, count] = [pages.length, countAfter];
  }
  return committed === 0 ? main : withPages(main, count, size, pages.slice(0, committed));
}

/** A transaction over several databases ends each journal with the name of a file, and commits by removing that. */
function superJournal(journal: Uint8Array): string | undefined {
  const end = journal.length - 16;
  if (!isHotJournal(journal, end + 8)) return undefined;
  const length = viewOf(journal).getUint32(end);
  return length > 0 && length < end ? new TextDecoder().decode(journal.subarray(end - length, end)) : undefined;
}

/** The original pages of a journal's segments, until the first that was not wholly written. */
function* journalPages(journal: Uint8Array, sector: number, size: number): Generator<[number, Uint8Array]> {
  const view = viewOf(journal);
  for (let at = 0; at + sector <= journal.length && isHotJournal(journal, at); at = Math.ceil(at / sector) * sector) {
    const [count, nonce] = [view.getUint32(at + 8), view.getUint32(at + 12)];
    at += sector;
    for (let record = 0; record < count; record++, at += size + 8) {
      if (at + size + 8 > journal.length) return;
      const page = journal.subarray(at + 4, at + 4 + size);
      let sum = nonce;
      for (let index = size - 200; index > 0; index -= 200) sum += page[index]!;
      if (view.getUint32(at) === 0 || sum >>> 0 !== view.getUint32(at + 4 + size)) return;
      yield [view.getUint32(at), page];
    }
  }
}

function rollBack(main: Uint8Array, { journal, exists }: SideFiles): Uint8Array {
  if (!isHotJournal(journal) || journal.length < JOURNAL_HEADER_BYTES) return main;
  const view = viewOf(journal);
  const [count, sector, size] = [view.getUint32(16), view.getUint32(20), view.getUint32(24)];
  if (!isSize(sector, 32) || !isSize(size, 512) || journal.length < sector) return main;
  const shared = superJournal(journal);
  if (shared !== undefined && !exists(shared)) return main;
  return withPages(main, count, size, [...journalPages(journal, sector, size)]);
}

/** All that has been committed to a database, and nothing else, as one file. It is `main` itself if that is all. */
export function committedContent(main: Uint8Array, sides: SideFiles): Uint8Array {
  const whole = main.length > 0 ? rollBack(main, sides) : main;
  return sides.wal && isDatabase(whole) ? applyWal(whole, sides.wal) : whole;
}

/** Makes each database among files that have come from elsewhere one file. */
export function absorbSideFiles(files: MemoryFiles): void {
  const paths = files.paths();
  const exists = (path: string): boolean => paths.some((each) => basename(each) === path.split(/[/\\]/).at(-1));
  for (const path of new Set(paths.flatMap((each) => ownerOf(each) ?? []))) {
    const [main, wal, journal] = ['', '-wal', '-journal'].map((ending) => files.read(path + ending));
    if (!main || !(isDatabase(main) || isHotJournal(journal))) continue;
    try {
      files.write(path, committedContent(main, { wal, journal, exists }), { modified: files.stat(path)?.modified });
    } catch (cause) {
      throw new Error(`"${path}" cannot be read: ${(cause as Error).message}`, { cause });
    }
    for (const ending of ['-wal', '-shm', '-journal']) files.remove(path + ending);
  }
}
