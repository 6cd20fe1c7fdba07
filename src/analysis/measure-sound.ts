import type { Sound } from './analyser.ts';
import { HIGHEST_NOTE, noteInFileName } from './note-names.ts';
import { detectNote } from './pitch.ts';

export type NoteSource = 'name' | 'detected' | 'edited';

export interface Measures {
  channels: number;
  /** In seconds. */
  duration: number;
  sampleRate: number;
  /** Of all channels together, at a full scale of 1. */
  rms: number;
  /** Undefined for an untuned sound. */
  note?: number;
  noteSource?: NoteSource;
}

function tuningOf(sound: Sound, path: string): Pick<Measures, 'note' | 'noteSource'> {
  const named = noteInFileName(path);
  if (named !== undefined) return { note: named, noteSource: 'name' };
  // Whole notes, so that several takes of one note are equally near to any other.
  const note = Math.round(detectNote(sound) ?? NaN);
  return note >= 0 && note <= HIGHEST_NOTE ? { note, noteSource: 'detected' } : {};
}

/** What a sound library keeps about a sound. */
export function measureSound(sound: Sound, path: string): Measures {
  const { samples, channels, sampleRate } = sound;
  let energy = 0;
  for (let i = 0; i < samples.length; i++) if (Number.isFinite(samples[i])) energy += samples[i]! ** 2;
  const rms = Math.sqrt(energy / (samples.length || 1));
  return { channels, duration: samples.length / channels / sampleRate, sampleRate, rms, ...tuningOf(sound, path) };
}
