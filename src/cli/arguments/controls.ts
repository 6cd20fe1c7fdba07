/** `--set`, `--note`, `--midi` and `--clip`. */

import type { TimedControl, TimedNote } from '../../bridge/timeline.ts';
import type { Clip } from '../../format/clip/clip.ts';
import { messageOf } from '../../format/diagnostic.ts';
import { readInput } from '../files/open-project.ts';
import { readNumber, UsageError } from './command.ts';

export const SECONDS = { min: 0, max: 86_400 };

const NUMBER = '[-+]?(?:\\d+(?:\\.\\d+)?|\\.\\d+)(?:[eE][-+]?\\d+)?';
const RAMP = new RegExp(`^([^=]+)=(${NUMBER})\\.\\.(${NUMBER})(?:@([^+]*))?(?:\\+(.*))?$`);

function readRamp(text: string): TimedControl | undefined {
  const [, channel, from, to, time = '0', length] = RAMP.exec(text) ?? [];
  if (channel === undefined) return undefined;
  if (length === undefined)
    throw new UsageError(`--set ${text} needs the ramp's length, as in ${channel}=${from}..${to}@${time}+2`);
  return {
    channel,
    value: from!,
    time: readNumber(time, `The time in --set ${text}`, SECONDS),
    ramp: { to: Number(to), seconds: readNumber(length, `The length in --set ${text}`, SECONDS) },
  };
}

export function readControl(text: string): TimedControl {
  const ramp = readRamp(text);
  if (ramp) return ramp;
  const [, channel, value, time] = /^([^=]+)=(.*?)(?:@([-+.\d]*))?$/s.exec(text) ?? [];
  if (channel === undefined || value === undefined) throw new UsageError(`--set needs CHANNEL=VALUE, not "${text}"`);
  return { channel, value, time: time === undefined ? 0 : readNumber(time, `The time in --set ${text}`, SECONDS) };
}

export function readNote(text: string): TimedNote {
  const [, key = text, time = '0', length] = /^([^@+]*)(?:@([^+]*))?(?:\+(.*))?$/.exec(text) ?? [];
  return {
    key: readNumber(key, `The key in --note ${text}`, { min: 0, max: 127, whole: true }),
    time: readNumber(time, `The time in --note ${text}`, SECONDS),
    ...(length !== undefined && { duration: readNumber(length, `The length in --note ${text}`, SECONDS) }),
  };
}

/** A MIDI file will do for a clip. */
export async function readClipFile(file: string, isMidi: boolean): Promise<Clip> {
  const bytes = readInput(file);
  try {
    return isMidi || /^(MThd|RIFF)/.test(String.fromCharCode(...bytes.subarray(0, 4)))
      ? (await import('../../format/clip/midi.ts')).clipFromMidi(bytes)
      : (await import('../../format/clip/clip-file.ts')).readClip(bytes);
  } catch (cause) {
    throw new Error(`cannot play "${file}": ${messageOf(cause)}`, { cause });
  }
}
