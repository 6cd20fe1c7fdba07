/** A MIDI file's tracks, timed in seconds. */

import { parseMidi, type MidiEvent, type MidiHeader } from 'midi-file';

export const NOTE_OFF = 128;
export const NOTE_ON = 144;
const MICROSECONDS_A_BEAT = 500_000;

export interface TimedMessage {
  seconds: number;
  /** Without its channel. */
  status: number;
  /** From 1. */
  channel: number;
  data1: number;
  data2: number;
}

export interface MidiScore {
  tracks: TimedMessage[][];
  /** Where the longest track ends. */
  seconds: number;
}

function bytesOf(event: MidiEvent): [status: number, data1: number, data2: number] | undefined {
  switch (event.type) {
    case 'noteOn':
    case 'noteOff':
      return [event.type === 'noteOn' ? NOTE_ON : NOTE_OFF, event.noteNumber, event.velocity];
    case 'noteAftertouch':
      return [160, event.noteNumber, event.amount];
    case 'controller':
      return [176, event.controllerType, event.value];
    case 'programChange':
      return [192, event.programNumber, 0];
    case 'channelAftertouch':
      return [208, event.amount, 0];
    case 'pitchBend':
      return [224, (event.value + 0x2000) & 0x7f, (event.value + 0x2000) >> 7];
    default:
      return undefined;
  }
}

function parse(bytes: Uint8Array, name: string): { header: MidiHeader; tracks: MidiEvent[][] } {
  try {
    return parseMidi(bytes);
  } catch {
    throw new Error(`"${name}" is not a MIDI file, or is damaged`);
  }
}

export function readMidiScore(bytes: Uint8Array, name: string): MidiScore {
  const { header, tracks } = parse(bytes, name);
  // A tempo change on any track times them all, so they are read together.
  const events = tracks.flatMap((track, index) => {
    let tick = 0;
    return track.map((event) => ({ event, track: index, tick: (tick += event.deltaTime) }));
  });
  const { ticksPerBeat, framesPerSecond = 25, ticksPerFrame = 1 } = header;
  const score: MidiScore = { tracks: tracks.map(() => []), seconds: 0 };
  let tickLength = ticksPerBeat ? MICROSECONDS_A_BEAT / 1e6 / ticksPerBeat : 1 / (framesPerSecond * ticksPerFrame || 1);
  let reached = 0;
  for (const { event, track, tick } of events.sort((a, b) => a.tick - b.tick)) {
    score.seconds += (tick - reached) * tickLength;
    reached = tick;
    if (event.type === 'setTempo' && ticksPerBeat) tickLength = event.microsecondsPerBeat / 1e6 / ticksPerBeat;
    const message = bytesOf(event);
    if (!message || !('channel' in event) || !message.every(Number.isFinite)) continue;
    const [status, data1, data2] = message;
    score.tracks[track]!.push({ seconds: score.seconds, status, channel: event.channel + 1, data1, data2 });
  }
  return score;
}
