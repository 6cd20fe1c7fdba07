/** Finds the one note that a sound plays, by McLeod and Wyvill's normalised square difference. */

import { Fft } from './fft.ts';
import type { Sound } from './analyser.ts';

/** Two periods of a piano's lowest note fit in a window this long. */
const WINDOW_SECONDS = 0.08;
const HIGHEST_HERTZ = 4500;
const MOST_WINDOWS = 12;
/** How like itself a window must be, a period later, to count as pitched. */
const CLARITY = 0.8;
/** The first peak that comes this close to the highest is the period; later ones are its multiples. */
const PEAK_SHARE = 0.93;
/** A window counts while it has this share of the first one's energy. */
const LEAST_ENERGY = 1e-3;
/** A sound has a note when most windows are within this many semitones of it. */
const STEADINESS = 0.6;

/** For each lag up to half the window, 1 where the window repeats exactly. */
function similarities(samples: Float64Array): Float64Array {
  const fft = new Fft(2 ** Math.ceil(Math.log2(2 * samples.length)));
  const { data } = fft;
  data.fill(0).set(samples);
  fft.forward();
  for (let i = 0; i < data.length; i += 2) {
    data[i] = data[i]! ** 2 + data[i + 1]! ** 2;
    data[i + 1] = 0;
  }
  fft.inverse();
  let energy = 2 * data[0]!;
  return Float64Array.from({ length: samples.length >> 1 }, (_, lag) => {
    if (lag > 0) energy -= samples[lag - 1]! ** 2 + samples[samples.length - lag]! ** 2;
    return energy > 0 ? (2 * data[lag]!) / energy : 0;
  });
}

/** The highest peak of each stretch above zero, after the one that starts at lag 0. */
function peaksOf(curve: Float64Array): { lag: number; height: number }[] {
  const peaks: { lag: number; height: number }[] = [];
  let isNewStretch = true;
  for (let lag = curve.findIndex((value) => value < 0); lag > 0 && lag < curve.length - 1; lag++) {
    const [before, here, after] = [curve[lag - 1]!, curve[lag]!, curve[lag + 1]!];
    if (here <= 0) isNewStretch = true;
    if (here <= 0 || here <= before || here < after) continue;
    const offset = (after - before) / (2 * (2 * here - before - after));
    const peak = { lag: lag + offset, height: here + ((after - before) * offset) / 4 };
    if (isNewStretch) peaks.push(peak);
    else if (peak.height > peaks.at(-1)!.height) peaks[peaks.length - 1] = peak;
    isNewStretch = false;
  }
  return peaks;
}

function noteOf(samples: Float64Array, sampleRate: number): number | undefined {
  const peaks = peaksOf(similarities(samples));
  const highest = peaks.reduce((most, { height }) => Math.max(most, height), 0);
  if (highest < CLARITY) return undefined;
  const hertz = sampleRate / peaks.find(({ height }) => height >= highest * PEAK_SHARE)!.lag;
  return hertz > HIGHEST_HERTZ ? undefined : 69 + 12 * Math.log2(hertz / 440);
}

/** Windows of the loudest channel, without their offset, from where it first gets loud until it has died away. */
function* windowsOf({ samples, channels, sampleRate }: Sound): Generator<Float64Array> {
  let peak = 0;
  for (let i = 1; i < samples.length; i++) if (Math.abs(samples[i]!) > Math.abs(samples[peak]!)) peak = i;
  const channel = peak % channels;
  const start = Math.floor(samples.findIndex((sample) => Math.abs(sample) >= Math.abs(samples[peak]!) / 2) / channels);
  const frames = Math.floor(samples.length / channels) - start;
  const size = Math.min(frames, Math.round(WINDOW_SECONDS * sampleRate));
  let first: number | undefined;
  for (let count = 0, at = 0; start >= 0 && size >= 8 && count < MOST_WINDOWS && at + size <= frames; count++) {
    const part = Float64Array.from({ length: size }, (_, i) => samples[(start + at + i) * channels + channel]!);
    const mean = part.reduce((sum, sample) => sum + sample) / size;
    const centred = part.map((sample) => sample - mean);
    const energy = centred.reduce((sum, sample) => sum + sample * sample, 0);
    if (!(energy > (first ??= energy) * LEAST_ENERGY)) return;
    yield centred;
    at += size >> 1;
  }
}

/** A MIDI note, with its fraction. Undefined for silence, noise and sounds whose pitch does not settle. */
export function detectNote(sound: Sound): number | undefined {
  const heard = [...windowsOf(sound)].map((part) => noteOf(part, sound.sampleRate));
  const notes = heard.filter((note) => note !== undefined).sort((a, b) => a - b);
  const median = notes[notes.length >> 1];
  if (median === undefined) return undefined;
  return notes.filter((note) => Math.abs(note - median) <= STEADINESS).length > heard.length / 2 ? median : undefined;
}
