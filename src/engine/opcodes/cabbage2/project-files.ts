/** Reads and writes the project's files by the names that an orchestra gives. */

import { whyAbsent, type FileTree, type Project } from '../../../format/files/files.ts';
import { decodeText, encodeText } from '../../../format/files/text.ts';
import type { Run } from '../../opcode-api/family.ts';
import { findEntry, locateFile } from '../locate.ts';

export function projectOf({ spec, files }: Run): Project<FileTree> {
  return { main: spec.instrument.path, files };
}

/** Throws when there is no such file. */
export function readBytes(run: Run, name: string): Uint8Array {
  const path = findEntry(name, projectOf(run));
  const bytes = path === undefined ? undefined : run.files.read(path);
  if (!bytes) throw new Error(`cannot open "${name}": it ${whyAbsent(projectOf(run), name)}`);
  return bytes;
}

export function readText(run: Run, name: string): string {
  return decodeText(readBytes(run, name));
}

export function writeBytes(run: Run, name: string, bytes: Uint8Array): void {
  const path = locateFile(name, projectOf(run));
  if (path === run.spec.instrument.path) throw new Error(`"${name}" is the instrument itself`);
  run.files.write(path, bytes);
}

export function writeText(run: Run, name: string, text: string): void {
  writeBytes(run, name, encodeText(text));
}
