/** What is done to a gathered instrument before a target writes it. */

import { readInstrument } from '../../format/instrument.ts';
import { gather, type Parcel } from './parcel.ts';
import { warnOfPasswords } from './passwords.ts';
import type { ExportSource, Target } from './plan.ts';
import { withGeneratedScore } from './score.ts';
import { addSoundLibrary } from './sound-library.ts';

/** May change the parcel's files and values, and add to its diagnostics. The user's own project is never touched. */
type Step = (parcel: Parcel, target: Target, source: ExportSource) => void | Promise<void>;

/** A bundle is also how broken work is saved, so it goes ahead; nothing else would play. */
const reportFaults: Step = (parcel, target) => {
  for (const fault of readInstrument(parcel).diagnostics.filter(({ severity }) => severity === 'error')) {
    const isHarmless = target === 'bundle' || target === 'link';
    parcel.diagnostics.push({ ...fault, severity: isHarmless ? 'warning' : 'error' });
  }
};

/** In order. Steps that report lines come before those that move them. */
const STEPS: readonly Step[] = [reportFaults, warnOfPasswords, addSoundLibrary];

export async function prepare(source: ExportSource, target: Target): Promise<Parcel> {
  const [scored, faults] = await withGeneratedScore(source, target);
  const parcel = gather(scored, target);
  parcel.diagnostics.push(...faults);
  for (const step of STEPS) await step(parcel, target, source);
  return parcel;
}
