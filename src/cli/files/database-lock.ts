/** Who else is using a database file: another `savoy`, which leaves a lock beside it, or any program that has it open. */

import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { cannot, errorCode } from '../terminal.ts';

/** A lock that has not been renewed for this long is dropped, as after a restart that gave its number to another. */
const STALE_MS = 120_000;
const RENEW_MS = 10_000;
/** Two that ask at once both step back, for different times, and ask again. */
const LOCK_ATTEMPTS = 5;
const STEP_BACK_MS = 40;
const LSOF_LIMIT_MS = 5000;

const short = (text: string): string =>
  process.getBuiltinModule('node:crypto').createHash('sha1').update(text).digest('hex').slice(0, 8);
let machine: string | undefined;
const thisMachine = (): string => (machine ??= short(hostname()));

const held = new Set<string>();

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** The process of a live lock other than `own`. Stale ones are removed, which is safe as no name is used by two. */
function rivalOf(own: string, prefix: string): number | undefined {
  for (const name of fs.readdirSync(dirname(own))) {
    if (!name.startsWith(prefix) || name === basename(own)) continue;
    const [machine, pid] = name.slice(prefix.length).split(/[-.]/);
    const lock = join(dirname(own), name);
    const renewed = fs.statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (Date.now() - renewed < STALE_MS && (machine !== thisMachine() || isRunning(Number(pid)))) return Number(pid);
    attempt(() => fs.rmSync(lock));
  }
  return undefined;
}

/** Each process leaves its own lock and then looks for another's, so at least one of any two sees the other. */
function contend(own: string, prefix: string): number | undefined {
  fs.mkdirSync(dirname(own), { recursive: true });
  for (let tries = 1; ; tries++) {
    fs.writeFileSync(own, '');
    const rival = rivalOf(own, prefix);
    if (rival !== undefined) fs.rmSync(own, { force: true });
    if (rival === undefined || tries === LOCK_ATTEMPTS) return rival;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Math.random() * STEP_BACK_MS);
  }
}

/** Keeps every other `savoy` from changing a database, until the result is called. Throws when one has the lock. */
export function lockDatabase(place: string, name: string): () => void {
  if (held.has(place)) return () => undefined;
  // Letter case and composition do not count on some disks.
  const prefix = `.savoy-lock-${short(basename(place).normalize('NFC').toLowerCase())}-`;
  const own = join(dirname(place), `${prefix}${thisMachine()}-${process.pid}`);
  let rival: number | undefined;
  try {
    rival = contend(own, prefix);
  } catch (error) {
    throw cannot(`write "${name}"`, error);
  }
  if (rival !== undefined) {
    throw new Error(`"${name}" is being changed by another savoy (process ${rival}). Wait for that to finish`);
  }
  held.add(place);
  const renewal = setInterval(() => attempt(() => fs.utimesSync(own, new Date(), new Date())), RENEW_MS).unref();
  return () => {
    clearInterval(renewal);
    held.delete(place);
    attempt(() => fs.rmSync(own));
  };
}

const described = (pid: string, command: string | undefined): string =>
  `${command?.trim() || 'another program'} (process ${pid})`;

/** Linux lists everybody's locks, and the open files of the user's own processes. */
function findInProc(place: string, { dev, ino }: fs.BigIntStats): string | undefined {
  const text = (path: string): string | undefined => attempt(() => fs.readFileSync(`/proc/${path}`, 'utf8'));
  const hex = (part: bigint): string => part.toString(16).padStart(2, '0');
  const file = `${hex((dev >> 8n) & 0xfffn)}:${hex((dev & 0xffn) | ((dev >> 12n) & 0xfff00n))}:${ino}`;
  const writes = (pid: string): boolean =>
    (attempt(() => fs.readdirSync(`/proc/${pid}/fd`)) ?? []).some((number) => {
      const link = `/proc/${pid}/fd/${number}`;
      // The link's own permissions say how the file was opened.
      return attempt(() => fs.readlinkSync(link) === place && fs.lstatSync(link).mode & fs.constants.S_IWUSR);
    });
  const pid =
    new RegExp(` (\\S+) ${file} `).exec(text('locks') ?? '')?.[1] ??
    attempt(() => fs.readdirSync('/proc'))?.find((name) => /^\d+$/.test(name) && writes(name));
  return pid && described(pid, text(`${pid}/comm`));
}

/** It prints a line for each field: a process's id and command, and then how each of its descriptors was opened. */
export function findWithLsof(place: string): string | undefined {
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const { stdout } = spawnSync('lsof', ['-w', '-F', 'pca', '--', place], { encoding: 'utf8', timeout: LSOF_LIMIT_MS });
  const writer = (stdout ?? '').split(/^(?=p)/m).find((fields) => /^a[uw]$/m.test(fields));
  return writer && described(/^p(\d+)/.exec(writer)![1]!, /^c(.*)/m.exec(writer)?.[1]);
}

/**
 * A program that has a lock on a file, or has it open for writing. An idle SQLite connection holds no lock, but would
 * go on using the old file after it was replaced. Windows itself refuses to replace such a file.
 */
export function programUsing(place: string): string | undefined {
  const stats = fs.statSync(place, { bigint: true, throwIfNoEntry: false });
  if (!stats || process.platform === 'win32') return undefined;
  return process.platform === 'linux' ? findInProc(place, stats) : findWithLsof(place);
}
