import type { SampleSource } from '../../analysis/peaks.ts';
import type { InterleavedSound } from '../../engine/files/sound.ts';
import { MAX_SOUND_SAMPLES } from '../../engine/limits.ts';
import { compressedSound } from '../../format/files/compressed-sounds.ts';
import { conversionAdvice, type ForeignSound } from '../../format/files/foreign-sounds.ts';

/** A browser gives a sound at the context's rate, so the context is made at the sound's. */
async function decode(bytes: Uint8Array, sampleRate: number): Promise<AudioBuffer> {
  return new OfflineAudioContext(1, 1, sampleRate).decodeAudioData(new Uint8Array(bytes).buffer);
}

function sourceOf(buffer: AudioBuffer): SampleSource {
  const { numberOfChannels: channels, sampleRate } = buffer;
  const all = Array.from({ length: channels }, (_, channel) => buffer.getChannelData(channel));
  const read = (from: number, into: Float32Array): void => {
    if (channels === 1) return into.set(all[0]!.subarray(from, from + into.length));
    for (let first = 0; first < channels; first++) {
      const own = all[(from + first) % channels]!;
      let frame = Math.floor((from + first) / channels);
      for (let at = first; at < into.length; at += channels) into[at] = own[frame++]!;
    }
  };
  return { sampleRate, channels, length: buffer.length * channels, read };
}

/**
 * A FLAC, Ogg or MP3 as the browser reads it, which is several times quicker than Csound. It is good only for a picture,
 * since decoders differ over the silence at the ends of an MP3. Undefined when it cannot be had.
 */
export async function previewInBrowser(bytes: Uint8Array): Promise<SampleSource | undefined> {
  const about = compressedSound(bytes);
  if (!about || about.samples > MAX_SOUND_SAMPLES / 4) return undefined;
  return decode(bytes, about.sampleRate).then(sourceOf, () => undefined);
}

/** Reads a sound that Csound cannot. */
export async function decodeInBrowser(
  bytes: Uint8Array,
  name: string,
  { format, sampleRate }: ForeignSound,
): Promise<InterleavedSound> {
  let buffer: AudioBuffer;
  try {
    buffer = await decode(bytes, sampleRate);
  } catch (cause) {
    const problem = `This browser can decode no sound from the ${format} file "${name}"`;
    throw new Error(`${problem}. ${conversionAdvice(name)}`, { cause });
  }
  const { numberOfChannels: channels, length } = buffer;
  if (length * channels > MAX_SOUND_SAMPLES) throw new Error(`"${name}" has more than ${MAX_SOUND_SAMPLES} samples`);
  const samples = new Float32Array(length * channels);
  sourceOf(buffer).read(0, samples);
  return { sampleRate, channels, samples };
}
