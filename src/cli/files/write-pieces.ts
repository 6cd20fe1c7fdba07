import * as fs from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { cannot } from '../terminal.ts';
import { draftFor } from './write-file.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

async function pour(path: string, flags: 'w' | 'r+', pieces: Iterable<Uint8Array>): Promise<number> {
  const file = await open(path, flags);
  let length = 0;
  try {
    for (const piece of pieces) {
      // Signals are heard only while the thread waits.
      await (piece.length > 0 ? file.writeFile(piece) : setImmediate());
      length += piece.length;
    }
    if ((await file.stat()).isFile()) await file.sync();
    return length;
  } finally {
    await file.close();
  }
}

async function replace(path: string, pieces: Iterable<Uint8Array>, mode: number | undefined): Promise<number> {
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
    const length = await pour(draft, 'r+', pieces);
    if (mode !== undefined) fs.chmodSync(draft, mode);
    fs.renameSync(draft, path);
    return length;
  } finally {
    tidy();
  }
}

/** As `writeFile`, for a file that is made while it is written. Interrupted, it leaves nothing. Returns the length. */
export async function writePieces(path: string, pieces: Iterable<Uint8Array>): Promise<number> {
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (existing) fs.accessSync(path, fs.constants.W_OK);
    else fs.mkdirSync(dirname(path), { recursive: true });
    if (existing && !existing.isFile()) return await pour(path, 'w', pieces);
    return await replace(existing ? fs.realpathSync(path) : path, pieces, existing?.mode);
  } catch (error) {
    throw cannot(`write "${path}"`, error);
  }
}
