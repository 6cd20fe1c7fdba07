/** The corners of a GEN05 or GEN07 table, and the samples between them. */

import type { TableData } from '../../src/bridge/messages.ts';

export interface Breakpoint {
  /** A sample of the table; the last may be at its length, the guard point. */
  at: number;
  value: number;
}

const MOST_CORNERS = 256;

export function isExponential({ gen }: TableData): boolean {
  return gen === -5;
}

function between(a: Breakpoint, b: Breakpoint, at: number, exponential: boolean): number {
  const share = (at - a.at) / (b.at - a.at);
  const curved = exponential && a.value * b.value > 0;
  return curved ? a.value * (b.value / a.value) ** share : a.value + (b.value - a.value) * share;
}

/** The samples from the first breakpoint to the last, both included. */
export function render(points: readonly Breakpoint[], exponential: boolean): number[] {
  const samples: number[] = [];
  for (let i = 1; i < points.length; i++) {
    const [a, b] = [points[i - 1]!, points[i]!];
    for (let at = a.at; at < b.at; at++) samples.push(between(a, b, at, exponential));
  }
  return [...samples, ...points.slice(-1).map(({ value }) => value)];
}

/** From the GEN's arguments: a value, then a length and a value for each segment. */
function declared(table: TableData): Breakpoint[] {
  const { args = [], samples } = table;
  const points = args.slice(0, 1).map((value) => ({ at: 0, value }));
  for (let i = 1; i + 1 < args.length && points.at(-1)!.at < samples.length; i += 2) {
    const last = points.at(-1)!;
    const next = { at: last.at + Math.max(0, Math.floor(args[i]!)), value: args[i + 1]! };
    const at = Math.min(next.at, samples.length);
    points.push(at === next.at ? next : { at, value: between(last, next, at, isExponential(table)) });
  }
  return points;
}

function tolerance(samples: Float32Array): number {
  return 1e-5 * samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 1e-30);
}

/** From the samples alone: each segment runs for as long as it passes through the one before its end. */
function traced(table: TableData): Breakpoint[] {
  const { samples } = table;
  const slack = tolerance(samples);
  const point = (at: number): Breakpoint => ({ at, value: samples[at]! });
  const points = [point(0)];
  for (let at = 2; at < samples.length; at++) {
    const expected = between(points.at(-1)!, point(at), at - 1, isExponential(table));
    if (Math.abs(expected - samples[at - 1]!) > slack) points.push(point(at - 1));
  }
  const every = Math.ceil(points.length / MOST_CORNERS);
  return [...points.filter((_, i) => i % every === 0), point(samples.length - 1)];
}

/** The breakpoints last edited, or else the GEN's own, as long as they still describe the table. */
export function breakpointsOf(table: TableData, edited: readonly Breakpoint[] = []): readonly Breakpoint[] {
  const slack = 10 * tolerance(table.samples);
  const describes = (points: readonly Breakpoint[]): boolean =>
    points.length >= 2 &&
    points.at(-1)!.at > 0 &&
    render(points, isExponential(table))
      .slice(0, -1)
      .every((value, at) => Math.abs(value - table.samples[at]!) <= slack);
  return [edited, declared(table)].find(describes) ?? traced(table);
}
