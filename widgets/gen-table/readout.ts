/** A genTable's numbers in words, for the eye and for screen readers. */

import type { TableData } from '../../src/bridge/messages.ts';
import type { Handle } from './editor.ts';
import { framesOf, sampleOf } from './lanes.ts';
import type { Span } from './viewport.ts';

export type Reading = readonly [name: string, value: string, frames?: number];

export const whole = new Intl.NumberFormat('en-GB');

function amount(value: number): string {
  return String(Number(value.toPrecision(4)));
}

/** Short times get the digits that tell one frame from the next. */
export function timeOf(frames: number, { sampleRate }: Pick<TableData, 'sampleRate'>): string {
  const seconds = frames / sampleRate;
  return seconds < 0.1
    ? `${(1000 * seconds).toFixed(seconds === 0 ? 0 : seconds < 0.01 ? 2 : 1)} ms`
    : `${seconds.toFixed(3)} s`;
}

export function unitOf(frames: number): string {
  return frames === 1 ? 'frame' : 'frames';
}

export function position(name: string, frames: number, table: TableData): Reading {
  return [name, timeOf(frames, table), frames];
}

export function regionReadings({ from, to }: Span, table: TableData): Reading[] {
  return [position('Start', from, table), position('Length', to - from, table)];
}

export function sampleReadings(frame: number, table: TableData): Reading[] {
  const values = Array.from({ length: table.channels }, (_, channel) =>
    sampleOf(table, frame * table.channels + channel),
  );
  return [position('At', frame, table), ['Value', [...values].slice(0, 2).map(amount).join(', ')]];
}

export function handleReadings({ at, value }: Handle): Reading[] {
  return [
    ['Sample', whole.format(at)],
    ['Value', amount(value)],
  ];
}

export function spoken(readings: readonly Reading[]): string {
  const inFull = (value: string): string => value.replace(/ ms$/, ' milliseconds').replace(/ s$/, ' seconds');
  const count = (frames?: number): string =>
    frames === undefined ? '' : `, ${whole.format(frames)} ${unitOf(frames)}`;
  return readings.map(([name, value, frames]) => `${name} ${inFull(value)}${count(frames)}`).join('; ');
}

/** The least, greatest and present values of a slider, and their words. */
export type SliderState = [min: number, max: number, now: number, text: string];

export function handleSlider(handle: Handle): SliderState {
  return [handle.lane.min, handle.lane.max, handle.value, spoken(handleReadings(handle))];
}

export function regionSlider(
  region: Span | undefined,
  table: TableData | undefined,
  problem = 'No region',
): SliderState {
  const words = region && table ? spoken(regionReadings(region, table)) : problem;
  return [0, table ? framesOf(table) : 0, region?.from ?? 0, words];
}

export function summary(table: TableData): string {
  return spoken([position('Length', framesOf(table), table)]);
}
