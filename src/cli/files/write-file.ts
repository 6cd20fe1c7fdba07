import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { cannot, errorCode } from '../terminal.ts';

const UNFINISHED = /^\.savoy-(?:(\d+)-)?[0-9a-f]{12}\.tmp$/;
/** A draft that names no process is left alone for this long. */
const STALE_MS = 60_000;
const swept = new Set<string>();

/** Whether a name is that of a file which is still being written. */
export function isUnfinished(name: string): boolean {
  return UNFINISHED.test(name);
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Removes the drafts that killed processes left in a folder. It looks once, and a failure is harmless. */
export function sweep(folder: string): void {
  if (swept.has(folder)) return;
  swept.add(folder);
  try {
    for (const name of fs.readdirSync(folder).filter(isUnfinished)) {
      const [pid, path] = [UNFINISHED.exec(name)![1], join(folder, name)];
      const isLeft = pid === undefined ? Date.now() - fs.statSync(path).mtimeMs > STALE_MS : !isAlive(Number(pid));
      if (isLeft) fs.rmSync(path, { force: true });
    }
  } catch {
    // It may be read-only, or another process may have been quicker.
  }
}

/** A name beside a file, to write under until it is whole. */
export function draftFor(path: string): string {
  sweep(dirname(path));
  // It need not be secret, since a draft is never opened if its name is taken.
  const mark = Math.floor(Math.random() * 16 ** 12).toString(16);
  return join(dirname(path), `.savoy-${process.pid}-${mark.padStart(12, '0')}.tmp`);
}

/** Writes beside the file and then renames, so that a reader or a crash finds the old file or the new, whole. */
function replace(path: string, bytes: Uint8Array, mode: number | undefined, check?: () => void): void {
  const draft = draftFor(path);
  try {
    fs.writeFileSync(draft, bytes, { flag: 'wx', flush: true });
    if (mode !== undefined) fs.chmodSync(draft, mode);
    check?.();
    fs.renameSync(draft, path);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** Writes a whole file atomically, making its folder if need be. `name` is what an error calls it. `check` may throw at the last moment. */
export function writeFile(path: string, bytes: Uint8Array, name = path, check?: () => void): void {
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (existing) fs.accessSync(path, fs.constants.W_OK);
    else fs.mkdirSync(dirname(path), { recursive: true });
    // Renaming over a device or a pipe would replace it.
    if (existing && !existing.isFile()) fs.writeFileSync(path, bytes);
    else replace(existing ? fs.realpathSync(path) : path, bytes, existing?.mode, check);
  } catch (error) {
    throw cannot(`write "${name}"`, error);
  }
}

/** Refuses, before any work is done, an output that is a folder or one of the inputs. */
export function checkOutput(output: string, ...inputs: (string | undefined)[]): void {
  const stat = (path: string): fs.Stats | undefined => (fs.existsSync(path) ? fs.statSync(path) : undefined);
  const existing = stat(output);
  if (existing?.isDirectory()) throw new Error(`cannot write "${output}": it is a folder`);
  const same = inputs
    .map((input) => input && stat(input))
    .some((other) => other && other.ino === existing?.ino && other.dev === existing.dev);
  if (same) throw new Error(`cannot write "${output}": it is also the input`);
}

/** Refuses, before any work is done, an output folder that is a file. */
export function checkOutputFolder(output: string): void {
  if (fs.existsSync(output) && !fs.statSync(output).isDirectory())
    throw new Error(`cannot write "${output}": it is a file, and this export is a folder`);
}
