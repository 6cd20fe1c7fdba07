/** What LibXtract 1.0.0 gives for single frames of the two sounds among the Vamp fixtures. */

import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { readWav } from '../../testing/wav.ts';
import { FEATURES } from '../profile.ts';

export const referenceFile = (name: string) =>
  readFileSync(new URL(`../../vamp/fixtures/${name}.wav`, import.meta.url));

export const referenceSound = (name: string) => Float64Array.from(readWav(referenceFile(name)).samples);

export function referenceFrames(name: string): { start: number; block: number; values: number[] }[] {
  const frames = JSON.parse(readFileSync(new URL(`../fixtures/${name}.json`, import.meta.url), 'utf8'));
  return frames.map((frame) => ({ ...frame, values: FEATURES.flatMap((feature) => frame[feature]) }));
}

/** Within a millionth. */
export const closeTo = (value: number) =>
  expect.closeTo(value, -Math.log10(2 * Math.max(1e-9, Math.abs(value) * 1e-6)));
