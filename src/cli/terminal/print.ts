import { dirname, join } from 'node:path';
import { formatDiagnostic, type Diagnostic } from '../../format/diagnostic.ts';
import { extension } from '../../format/files/paths.ts';

export const VERBOSE = { verbose: { help: "Also print Csound's messages about its own housekeeping" } };

/** An instrument's text may not move the cursor or recolour the terminal. */
export function plainText(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, '\ufffd');
}

export function printConsole(lines: readonly string[]): void {
  if (lines.length > 0) process.stderr.write(`${plainText(lines.join('\n'))}\n`);
}

/** With the path of an included file as the user would type it. */
export function describeDiagnostic(diagnostic: Diagnostic, input: string): string {
  const file = diagnostic.file && join(extension(input) === '.zip' ? input : dirname(input), diagnostic.file);
  return plainText(formatDiagnostic({ ...diagnostic, file }, input));
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
