/** What is done to an instrument during a render, and when. Times are in seconds, and 0 when left out. */

import type { EngineCommand } from '../engine/protocol.ts';
import type { ChannelValue } from '../format/model.ts';

export interface TimedControl {
  channel: string;
  value: ChannelValue;
  time?: number;
}

export interface TimedNote {
  key: number;
  time?: number;
  /** By default it is held until the next note that starts later, or else to the end. */
  duration?: number;
  velocity?: number;
  /** From 1 to 16. */
  channel?: number;
}

export interface Timeline {
  /** Each takes the path of a control being moved. One at time 0 is also there for global code and init passes. */
  controls?: TimedControl[];
  notes?: TimedNote[];
  commands?: { command: EngineCommand; time?: number }[];
}

export type Cue = { time: number } & ({ control: TimedControl } | { command: EngineCommand });

const DEFAULT_VELOCITY = 100;

/** In order of time. At one time notes end, then controls move, then notes start. */
export function cuesOf({ controls = [], notes = [], commands = [] }: Timeline): Cue[] {
  const ordered = notes.map((note) => ({ ...note, time: note.time ?? 0 })).sort((a, b) => a.time - b.time);
  const midi = (time: number, status: number, { key, channel = 1 }: TimedNote, data2: number): Cue => ({
    time,
    command: { type: 'midi', status: status | (channel - 1), data1: key, data2 },
  });
  const ends: Cue[] = [];
  let later = 0;
  for (const note of ordered) {
    while (later < ordered.length && ordered[later]!.time <= note.time) later++;
    const end = note.duration === undefined ? ordered[later]?.time : note.time + Math.max(note.duration, 1e-9);
    if (end === undefined) continue;
    // A key that is struck again ends its own note, and this release would cut the new one short.
    let next = later;
    const isSame = ({ key, channel = 1 }: TimedNote): boolean => key === note.key && channel === (note.channel ?? 1);
    while ((ordered[next]?.time ?? end) < end && !isSame(ordered[next]!)) next++;
    if ((ordered[next]?.time ?? end) >= end) ends.push(midi(end, 0x80, note, 0));
  }
  return [
    ...ends,
    ...controls.map((control) => ({ time: control.time ?? 0, control })),
    ...commands.map(({ command, time = 0 }) => ({ time, command })),
    ...ordered.map((note) => midi(note.time, 0x90, note, note.velocity ?? DEFAULT_VELOCITY)),
  ].sort((a, b) => a.time - b.time);
}
