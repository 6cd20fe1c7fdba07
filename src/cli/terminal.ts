/** What the command line shows its user: errors in plain words, diagnostics, and a browser. */

import { dirname, join } from 'node:path';
import { formatDiagnostic, messageOf, type Diagnostic } from '../format/diagnostic.ts';
import { extension } from '../format/files/paths.ts';

const CAUSES: Record<string, string> = {
  EACCES: 'permission is denied',
  EDQUOT: 'the disk quota is used up',
  EEXIST: 'a file is in the way',
  EISDIR: 'it is a folder',
  ELOOP: 'its links go round in a circle',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'there is no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** An error in plain words, with the system's codes spelt out. */
export function explain(error: unknown): string {
  return CAUSES[errorCode(error) ?? ''] ?? messageOf(error);
}

/** An error that says what could not be done, and why. */
export function cannot(action: string, cause: unknown): Error {
  return new Error(`cannot ${action}: ${explain(cause)}`, { cause });
}

export const VERBOSE = { verbose: { help: "Also print Csound's messages about its own housekeeping" } };

/** An instrument's text may not move the cursor or recolour the terminal. */
export function plainText(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, '\ufffd');
}

export function printConsole(lines: readonly string[]): void {
  if (lines.length > 0) process.stderr.write(`${plainText(lines.join('\n'))}\n`);
}

/** With the path of an included file as the user would type it. */
export function describeDiagnostic(diagnostic: Diagnostic, input: string, root = dirname(input)): string {
  const file = diagnostic.file && join(extension(input) === '.zip' ? input : root, diagnostic.file);
  return plainText(formatDiagnostic({ ...diagnostic, file }, input));
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

/** Opens the user's browser where there is a desktop. Failing is harmless, since the address has been printed. */
export function openBrowser(url: string): void {
  const hasDisplay = process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY;
  const [program, ...args] = OPENERS[process.platform] ?? (hasDisplay ? ['xdg-open'] : []);
  if (program === undefined || process.env.CI) return;
  const { spawn } = process.getBuiltinModule('node:child_process');
  spawn(program, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}
