/** Names that users give to projects and files. */

import { isHidden } from '../format/files/paths.ts';

export const MAX_NAME_LENGTH = 120;

/** Says why a file or folder cannot have this name on every system that a project may be taken to. */
export function fileNameProblem(name: string): string | undefined {
  const sign = /[/\\:*?"<>|\p{Cc}]/u.exec(name)?.[0];
  if (sign) return `A name cannot hold ${/\p{Cc}/u.test(sign) ? 'control characters' : sign}`;
  if (isHidden(name)) return 'A name cannot start with a full stop, which would hide the file.';
  if (name.endsWith('.')) return 'A name cannot end with a full stop.';
  return projectNameProblem(name);
}

export function projectNameProblem(name: string): string | undefined {
  return name.length > MAX_NAME_LENGTH ? `A name can have at most ${MAX_NAME_LENGTH} characters.` : undefined;
}

/** A file name, without extension, for a project of this name. */
export function fileStem(name: string): string {
  return name.replace(/[ /\\:*?"<>|\p{Cc}]+/gu, ' ').replace(/^[ .]+|[ .]+$/g, '') || 'Instrument';
}

/** `name`, or the first of `name 2`, `name 3`, … that is not taken. */
export function unusedName(name: string, taken: readonly string[]): string {
  let candidate = name;
  for (let n = 2; taken.includes(candidate); n++) candidate = `${name} ${n}`;
  return candidate;
}
