/** Runs the program that a score names, if the user has allowed it. No shell is involved. */

import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import * as native from 'node:path';
import { notAllowed, type ProgramRunner, type ScoreProgram } from '../../format/csd/score-program.ts';
import { namesHidden, walk, type FileTree, type Project } from '../../format/files/files.ts';
import { dirname, IS_HIDDEN } from '../../format/files/paths.ts';
import { isSideFile } from '../../format/files/sqlite-file.ts';
import { decodeText } from '../../format/files/text.ts';
import type { Options } from '../arguments/command.ts';
import { Folder } from '../files/folder.ts';
import { errorCode, explain } from '../terminal.ts';

export const ALLOW_BIN = {
  'allow-bin': { value: 'NAME', repeats: true, help: 'Let <CsScore bin="NAME …"> run this program' },
} satisfies Options;

const TIME_LIMIT_S = 30;
const MAX_SCORE_BYTES = 16 * 2 ** 20;
/** Only the end of what a program prints is kept, since that is where it says what went wrong. */
const MAX_PRINTED = 64_000;
/** How long its output may stay open once it has gone, which a process that it started can bring about. */
const LINGER_MS = 500;

export interface ProgramOptions {
  allowed: readonly string[];
  /** Hears what the program printed. */
  print(lines: string[]): void;
  timeLimitS?: number;
}

function execute(
  { command, words }: ScoreProgram,
  files: string[],
  cwd: string,
  options: ProgramOptions,
): Promise<void> {
  const { timeLimitS = TIME_LIMIT_S } = options;
  const [name, ...args] = words;
  const child = process.getBuiltinModule('node:child_process').spawn(name, [...args, ...files], {
    cwd,
    // Windows would otherwise prefer a program of that name in the project to the one that the user means.
    env: { ...process.env, NoDefaultCurrentDirectoryInExePath: '1' },
    stdio: ['ignore', 'pipe', 'pipe'],
    windowsHide: true,
  });
  const outputs = [child.stdout, child.stderr];
  let printed = '';
  let isLate = false;
  for (const output of outputs) {
    output.setEncoding('utf8').on('data', (text: string) => (printed = (printed + text).slice(-MAX_PRINTED)));
  }
  const timer = setTimeout(() => (isLate = child.kill('SIGKILL')), timeLimitS * 1000);
  child.on('exit', () => setTimeout(() => outputs.forEach((output) => output.destroy()), LINGER_MS).unref());
  return new Promise<void>((resolve, reject) => {
    child.on('error', (error) => {
      const reason = errorCode(error) === 'ENOENT' ? 'there is no such program' : explain(error);
      reject(new Error(`"${name}" could not make the score: ${reason}`));
    });
    child.on('close', (code, signal) => {
      const lines = printed.trim() === '' ? [] : printed.trimEnd().split(/\r?\n/);
      options.print(lines);
      const ending = code === null ? `was ended by ${signal}` : `failed with exit code ${code}`;
      if (isLate) reject(new Error(`"${command}" took more than ${timeLimitS} s to make the score, and was stopped`));
      else if (code !== 0) reject(new Error([`"${command}" ${ending}`, ...lines.slice(-1)].join(': ')));
      else resolve();
    });
  }).finally(() => clearTimeout(timer));
}

/** Where a project is on disk. One that is only in memory is first written to `spare`. */
function rootOf({ main, files }: Project<FileTree>, spare: string): string {
  if (files instanceof Folder) return files.root;
  mkdirSync(spare);
  const copy = new Folder(spare, { main });
  for (const path of walk(files)) if (copy.holds(path) && !isSideFile(files, path)) copy.write(path, files.read(path));
  return copy.root;
}

/** As in Csound, a program starts in the folder of the `.csd`, and is given a file to read and a file to write. */
export function programRunner({ main, files }: Project<FileTree>, options: ProgramOptions): ProgramRunner {
  return async (program) => {
    const { command, words } = program;
    if (!options.allowed.includes(words[0])) throw new Error(notAllowed(words[0]));
    const hidden = words.slice(1).find((word) => namesHidden({ main, files }, word.replace(/^-[^=]*=/, '')));
    if (hidden !== undefined) throw new Error(`"${command}" was not run, as "${hidden}" ${IS_HIDDEN}`);
    const scratch = mkdtempSync(native.join(tmpdir(), 'savoy-score-'));
    try {
      const [input, output] = [native.join(scratch, 'score.ext'), native.join(scratch, 'score.sco')];
      writeFileSync(input, program.input.replace(/^[ \t]*\n/, ''));
      const folder = native.join(rootOf({ main, files }, native.join(scratch, 'project')), dirname(main));
      await execute(program, [input, output], folder, options);
      const written = statSync(output, { throwIfNoEntry: false });
      if (!written?.isFile()) throw new Error(`"${command}" wrote no score to the file named by its last argument`);
      if (written.size > MAX_SCORE_BYTES) {
        throw new Error(`"${command}" wrote a score of more than ${MAX_SCORE_BYTES / 2 ** 20} MB, the limit`);
      }
      return decodeText(readFileSync(output));
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  };
}
