/** The whole picture of a long sound, or of the table that GEN01 makes of it, before any of its samples has arrived. */

import { bytesIn } from '../analysis/buckets.ts';
import { Peaks, type SampleSource } from '../analysis/peaks.ts';
import { openPlainWav } from '../analysis/wav.ts';
import { MAX_SOUND_SAMPLES } from '../engine/limits.ts';
import type { SoundRead } from '../engine/protocol.ts';
import type { SoundFile } from '../format/regions/table-regions.ts';
import type { TableData } from './messages.ts';

/** Samples copied in one task, which takes a few milliseconds. */
const FILL_STEP = 2 ** 20;
const PAINT_MS = 100;

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Fetching the samples takes memory and a core, so it waits until the preview is on the screen. */
export const afterPaint = (): Promise<void> => pause(PAINT_MS);

/** Undefined for any file but a plain WAV. */
export function wavSource(bytes: Uint8Array): SampleSource | undefined {
  const wav = openPlainWav({ size: bytes.length, read: (start, length) => bytes.subarray(start, start + length) });
  if (!wav || wav.length === 0 || wav.length > MAX_SOUND_SAMPLES) return undefined;
  const { start, length, width, channels } = wav;
  return { ...wav, stored: { bytes: bytes.subarray(start, start + length * bytesIn(wav)), width, channels } };
}

export function previewOfSound(source: SampleSource): TableData & { peaks: Peaks } {
  const { sampleRate, channels, length } = source;
  const peaks = new Peaks(source, channels);
  peaks.extend(length);
  return { sampleRate, channels, length, samples: new Float32Array(0), loaded: 0, peaks, isPreview: true };
}

/** Gives a preview its samples, read a step at a time. It gives up once that is no longer wanted. */
export async function fillFrom(source: SampleSource, table: TableData, isWanted: () => boolean): Promise<void> {
  await afterPaint();
  const samples = new Float32Array(isWanted() ? table.length : 0);
  for (let from = 0; from < samples.length && isWanted(); from += FILL_STEP) {
    source.read(from, samples.subarray(from, from + FILL_STEP));
    await pause(0);
  }
  if (isWanted()) Object.assign(table, { samples, loaded: samples.length, isPreview: false });
}

/** The samples that GEN01 takes from a sound, followed by zeros. */
function takenFrom(sound: SampleSource, { skip, channel }: SoundRead): SampleSource {
  const stride = channel === 0 ? 1 : sound.channels;
  const first = Math.trunc(skip * sound.sampleRate) * sound.channels;
  const length = Math.max(0, sound.length - first) / stride;
  const { stored } = sound;
  let frames = new Float32Array(0);
  return {
    stored: stored && {
      ...stored,
      bytes: stored.bytes.subarray(first * bytesIn(stored)),
      only: channel === 0 ? undefined : channel - 1,
    },
    sampleRate: sound.sampleRate,
    channels: channel === 0 ? sound.channels : 1,
    length,
    read(from, into) {
      const count = Math.max(0, Math.min(into.length, length - from));
      into.fill(0, count);
      if (count === 0) return;
      if (stride === 1) return sound.read(first + from, into.subarray(0, count));
      if (frames.length < count * stride) frames = new Float32Array(count * stride);
      const all = frames.subarray(0, count * stride);
      sound.read(first + from * stride, all);
      for (let i = 0, at = channel - 1; i < count; i++, at += stride) into[i] = all[at]!;
    },
  };
}

/** Undefined where GEN01 will refuse. */
export function previewOfTable(sound: SampleSource, read: SoundRead): TableData | undefined {
  const taken = takenFrom(sound, read);
  // A table that takes its size from its sound has a frame more, less the guard point.
  const length = read.size || taken.length + taken.channels - 1;
  if (read.channel > sound.channels || taken.length === 0 || length > MAX_SOUND_SAMPLES) return undefined;
  const table = previewOfSound({ ...taken, length });
  const { peaks } = table;
  if (read.gen < 0) peaks.amplify(read.fullScale);
  else {
    // The guard point counts towards the peak, and so does a last frame that is not whole.
    const guard = read.hasOwnGuard ? 1 : 0;
    const rest = new Float32Array((length % taken.channels) + guard);
    taken.read(length + guard - rest.length, rest);
    peaks.amplify(1 / (Math.max(peaks.greatest, ...rest.map(Math.abs)) || 1));
  }
  return { ...table, table: read.table, gen: read.gen };
}

/** How a run reads the sound that a genTable names into its table, where 0dbfs is 1. */
export function asLoaded(table: number, { path, bytes }: SoundFile): TableData['read'] {
  return { table, path, bytes, gen: -1, fullScale: 1, size: 0, hasOwnGuard: false, skip: 0, channel: 0 };
}

/** Whether two tables were made from one file in the same way. */
export function sameRead(a: TableData['read'], b: TableData['read']): boolean {
  return a !== undefined && b !== undefined && (Object.keys(a) as (keyof typeof a)[]).every((key) => a[key] === b[key]);
}
