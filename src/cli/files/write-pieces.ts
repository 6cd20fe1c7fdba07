import * as fs from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { cannot } from '../terminal.ts';
import { draftFor } from './write-file.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** The disk is set to work after this many bytes, so that little is left to wait for at the end. */
const SYNC_BYTES = 2 ** 20;

type Pieces = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
type Header = () => Uint8Array;

/** A pipe cannot be gone back over, so its header must be right from the start. */
async function* afterHeader(pieces: Pieces, header: Header): AsyncIterable<Uint8Array> {
  const all = [];
  for await (const piece of pieces) all.push(piece);
  yield* [header(), ...all];
}

async function pour(path: string, flags: 'w' | 'r+', pieces: Pieces, header?: Header): Promise<number> {
  const file = await open(path, flags);
  let [length, synced] = [0, 0];
  let syncing: Promise<unknown> | undefined;
  const write = async (piece: Uint8Array): Promise<void> => {
    // Signals are heard only while the thread waits.
    await (piece.length > 0 ? file.writeFile(piece) : setImmediate());
    length += piece.length;
  };
  try {
    const isFile = (await file.stat()).isFile();
    if (header) await write(header());
    for await (const piece of pieces) {
      await write(piece);
      if (!isFile || syncing || length - synced < SYNC_BYTES) continue;
      synced = length;
      // One that fails stays, to be thrown at the end.
      (syncing = file.datasync()).then(
        () => (syncing = undefined),
        () => undefined,
      );
    }
    if (header) await file.write(header(), 0, undefined, 0);
    if (isFile) await Promise.all([syncing, file.sync()]);
    return length;
  } finally {
    await file.close();
  }
}

async function replace(path: string, pieces: Pieces, mode: number | undefined, header?: Header): Promise<number> {
  const draft = draftFor(path);
  const tidy = (): void => {
    fs.rmSync(draft, { force: true });
    for (const signal of SIGNALS) process.off(signal, interrupted);
  };
  const interrupted = (signal: NodeJS.Signals): void => {
    tidy();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, interrupted);
  try {
    // Made without waiting, so that it cannot appear after a signal has tidied up.
    fs.writeFileSync(draft, '', { flag: 'wx' });
    const length = await pour(draft, 'r+', pieces, header);
    if (mode !== undefined) fs.chmodSync(draft, mode);
    fs.renameSync(draft, path);
    return length;
  } finally {
    tidy();
  }
}

/**
 * As `writeFile`, for a file that is made while it is written. Interrupted, it leaves nothing. Returns the length.
 * `header` gives what precedes the pieces, always of one length, and is asked again after the last.
 */
export async function writePieces(path: string, pieces: Pieces, header?: Header): Promise<number> {
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (existing) fs.accessSync(path, fs.constants.W_OK);
    else fs.mkdirSync(dirname(path), { recursive: true });
    if (existing && !existing.isFile()) return await pour(path, 'w', header ? afterHeader(pieces, header) : pieces);
    return await replace(existing ? fs.realpathSync(path) : path, pieces, existing?.mode, header);
  } catch (error) {
    throw cannot(`write "${path}"`, error);
  }
}
