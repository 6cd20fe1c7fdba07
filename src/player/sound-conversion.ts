/** Turns a sound that Csound cannot read into a WAV, on its way into a project. */

import { decodeInBrowser } from '../audio/offline/browser-decoder.ts';
import { separateChannels, type InterleavedSound } from '../engine/files/sound.ts';
import { encodeWav } from '../engine/files/wav.ts';
import { messageOf } from '../format/diagnostic.ts';
import { unusedPath, type MemoryFiles } from '../format/files/files.ts';
import { foreignSound } from '../format/files/foreign-sounds.ts';
import { basename, extension } from '../format/files/paths.ts';

/** Past this, a sound is written in 16 bits so that it fits in a project: twelve minutes of mono at 48 kHz. */
const LONG_SOUND_SAMPLES = 2 ** 25;

export type Notify = (severity: 'info' | 'error', message: string) => void;

export function wavName(path: string): string {
  return `${path.slice(0, path.length - extension(path).length)}.wav`;
}

export function wavOf(sound: InterleavedSound): Uint8Array {
  if (sound.samples.length > LONG_SOUND_SAMPLES) return encodeWav(separateChannels(sound), '16');
  // Decoding a loud sound overshoots full scale, which integers would clip.
  return encodeWav(separateChannels(sound), sound.samples.some((sample) => Math.abs(sample) > 1) ? 'float' : '24');
}

/** Undefined when Csound can read the sound as it is. Throws, saying what to do, when the browser cannot either. */
export async function convertSound(bytes: Uint8Array, path: string): Promise<Uint8Array | undefined> {
  const foreign = foreignSound(bytes);
  return foreign && wavOf(await decodeInBrowser(bytes, basename(path), foreign));
}

/** Tells of several conversions in one sentence, and of the first that failed. */
export function reportConversions(converted: readonly string[], problems: readonly string[], notify: Notify): void {
  const what = converted.length === 1 ? `“${basename(converted[0]!)}” was` : `${converted.length} sounds were`;
  if (converted.length > 0) notify('info', `${what} converted to WAV for Csound.`);
  const count = problems.length > 1 ? `${problems.length} sounds could not be converted. ` : '';
  if (problems.length > 0) notify('error', count + problems[0]!);
}

/** Replaces such sounds among `paths`. A video is kept beside its sound, and so is whatever cannot be converted. */
export async function convertSounds(files: MemoryFiles, paths: readonly string[], notify: Notify): Promise<void> {
  const [converted, problems]: [string[], string[]] = [[], []];
  for (const path of paths) {
    const bytes = files.read(path)!;
    try {
      const wav = await convertSound(bytes, path);
      if (!wav) continue;
      if (!foreignSound(bytes)?.hasVideo) files.remove(path);
      files.write(unusedPath(files, wavName(path)), wav);
      converted.push(path);
    } catch (error) {
      problems.push(messageOf(error));
    }
  }
  reportConversions(converted, problems, notify);
}
