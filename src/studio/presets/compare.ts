/** A/B: two settings of one instrument. The one that is not playing waits on the project's bench. */

import { decodeSnapshot, encodeSnapshot } from '../../format/files/snapshot.ts';
import { getPath } from '../../format/json/json.ts';
import type { Studio } from '../api.ts';
import { compareSection } from '../projects/kept-state.ts';

const sectionOf = ({ project }: Studio): string => compareSection(project.main);

export function sideOf(studio: Studio): 'A' | 'B' {
  return getPath(studio.bench.get(sectionOf(studio)), ['side']) === 'B' ? 'B' : 'A';
}

/** The first time, B starts as a copy of A. */
export function swap(studio: Studio): void {
  const { controls } = studio.instrument;
  const other = getPath(studio.bench.get(sectionOf(studio)), ['other']);
  const next = other === undefined ? undefined : decodeSnapshot(other);
  studio.bench.set(sectionOf(studio), {
    side: sideOf(studio) === 'A' ? 'B' : 'A',
    other: encodeSnapshot(controls.capture('preset')),
  });
  if (next) controls.restore({ ...next, pending: undefined }, studio);
  studio.refresh();
}

/** The waiting side follows a renamed channel, as presets do. */
export function renameInOther(studio: Studio, from: string, to: string): void {
  const other = getPath(studio.bench.get(sectionOf(studio)), ['other']);
  if (other === undefined) return;
  const snapshot = decodeSnapshot(other);
  const values = snapshot.values.map(([channel, value]) => [channel === from ? to : channel, value] as const);
  studio.bench.set(sectionOf(studio), { side: sideOf(studio), other: encodeSnapshot({ ...snapshot, values }) });
}
