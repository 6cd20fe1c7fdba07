/** A genTable's numbers in words, for the eye and for screen readers. */

import type { TableData } from '../../src/bridge/messages.ts';
import type { Handle } from './editor.ts';
import { strideOf } from './lanes.ts';
import type { Span } from './viewport.ts';

export type Reading = readonly [name: string, value: string, aside?: string];

const whole = new Intl.NumberFormat('en-GB');

function amount(value: number): string {
  return String(Number(value.toPrecision(4)));
}

function position(name: string, frames: number, table: TableData): Reading {
  const seconds = frames / table.sampleRate;
  return [name, whole.format(frames * strideOf(table)), `${seconds.toFixed(seconds > 0 && seconds < 0.01 ? 5 : 3)} s`];
}

export function regionReadings({ from, to }: Span, table: TableData): Reading[] {
  return [position('Start', from, table), position('Length', to - from, table)];
}

export function sampleReadings(frame: number, table: TableData): Reading[] {
  const values = table.samples.subarray(frame * table.channels, (frame + 1) * table.channels);
  return [position('Sample', frame, table), ['Value', [...values].slice(0, 2).map(amount).join(', ')]];
}

export function handleReadings({ at, value }: Handle): Reading[] {
  return [
    ['Sample', whole.format(at)],
    ['Value', amount(value)],
  ];
}

export function spoken(readings: readonly Reading[]): string {
  return readings
    .map(([name, value, aside]) => `${name} ${value}${aside ? ` samples, ${aside.replace(/s$/, 'seconds')}` : ''}`)
    .join('; ');
}

export function summary(table: TableData): string {
  return spoken([position('Length', Math.floor(table.samples.length / table.channels), table)]);
}
