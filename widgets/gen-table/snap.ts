import type { TableData } from '../../src/bridge/messages.ts';
import { clamp } from '../../src/state/range.ts';
import { sampleOf } from './lanes.ts';
import type { Span } from './viewport.ts';

export type Direction = -1 | 1;

/** The frames at which a region's edge may lie. The two ends of the extent are always among them. */
export interface Snap {
  /** The first such frame beyond this one, or the end of the extent. */
  next(frame: number, direction: Direction): number;
}

export function nearest(snap: Snap, frame: number): number {
  const [before, after] = [snap.next(Math.floor(frame) + 1, -1), snap.next(Math.floor(frame), 1)];
  return frame - before < after - frame ? before : after;
}

/** How many of the ascending values are below this one. */
export function countBelow(sorted: ArrayLike<number>, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle]! < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function anyFrame({ from, to }: Span): Snap {
  return { next: (frame, direction) => clamp(frame + direction, from, to) };
}

export function listedFrames(frames: ArrayLike<number>, { from, to }: Span): Snap {
  return {
    next(frame, direction) {
      const index = direction > 0 ? countBelow(frames, frame + 1) : countBelow(frames, frame) - 1;
      return clamp(frames[index] ?? direction * Infinity, from, to);
    },
  };
}

/** The crossings of the `zerocrossing` plugin, looked for near the edge rather than listed. Silence is all crossings. */
export function zeroCrossings(table: TableData, { from, to }: Span): Snap {
  const { channels } = table;
  const sum = (frame: number): number => {
    let total = 0;
    for (let channel = 0; channel < channels; channel++) total += sampleOf(table, frame * channels + channel) || 0;
    return total;
  };
  const crosses = (before: number, after: number): boolean => before > 0 !== after > 0 || (before === 0 && after === 0);
  return {
    next(frame, direction) {
      let at = clamp(frame + direction, from, to);
      while (at > from && at < to && !crosses(sum(at - 1), sum(at))) at += direction;
      return at;
    },
  };
}
