/** Names the sound in a table by its content, since only the orchestra knows where it came from. */

import type { Sound } from '../../analysis/analyser.ts';

/** Of the peak. It allows for rounding, and is far below what tells two recordings apart. */
const TOLERANCE = 1e-4;

const peakOf = (samples: Float32Array): number => samples.reduce((most, one) => Math.max(most, Math.abs(one)), 0) || 1;

/** GEN01 may have scaled it, and added or dropped a guard point. */
function isSame(table: Sound, file: Sound): boolean {
  if (table.channels !== file.channels || table.sampleRate !== file.sampleRate) return false;
  if (Math.abs(table.samples.length - file.samples.length) > file.channels) return false;
  const length = Math.min(table.samples.length, file.samples.length);
  const [ours, theirs] = [table.samples.subarray(0, length), file.samples.subarray(0, length)];
  const [ourPeak, theirPeak] = [peakOf(ours), peakOf(theirs)];
  return ours.every((sample, at) => Math.abs(sample / ourPeak - theirs[at]! / theirPeak) < TOLERANCE);
}

/** FNV-1a. */
function fingerprint({ samples }: Sound): string {
  const bytes = new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
  const hash = bytes.reduce((sum, byte) => Math.imul(sum ^ byte, 0x01000193), 0x811c9dc5);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** The one of these files that the table holds. Any other sound is named by its widget and a fingerprint. */
export async function soundName(
  table: Sound,
  widget: string,
  paths: readonly string[],
  read: (path: string) => Promise<Sound>,
): Promise<string> {
  for (const path of new Set(paths)) {
    const file = await read(path).catch(() => undefined);
    if (file && isSame(table, file)) return path;
  }
  return `${widget}-${fingerprint(table)}`;
}
