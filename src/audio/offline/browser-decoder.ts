import type { SampleSource } from '../../analysis/peaks.ts';
import type { InterleavedSound } from '../../engine/files/sound.ts';
import { MAX_SOUND_SAMPLES } from '../../engine/limits.ts';
import { compressedSound, cutSound, type CompressedSound } from '../../format/files/compressed-sounds.ts';
import { conversionAdvice, type ForeignSound } from '../../format/files/foreign-sounds.ts';

const MOST_PIECES = 8;

/** A browser gives a sound at the context's rate, so the context is made at the sound's. */
async function decode(bytes: Uint8Array<ArrayBuffer>, sampleRate: number): Promise<AudioBuffer> {
  return new OfflineAudioContext(1, 1, sampleRate).decodeAudioData(bytes.buffer);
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

/** Each piece ends where it should, after silence for whatever its decoder dropped. */
async function decodeInPieces(sound: CompressedSound, count: number): Promise<SampleSource> {
  const { sampleRate, channels } = sound;
  const pieces = cutSound(sound, count);
  const sources = await Promise.all(pieces.map(({ bytes }) => decode(bytes, sampleRate).then(sourceOf)));
  let length = 0;
  const spans = sources.map((source, index) => {
    const wanted = channels * pieces[index]!.frames! || source.length;
    if (source.channels !== channels || Math.abs(wanted - source.length) > sampleRate)
      throw new Error('a piece was not understood');
    length += wanted;
    return { source, zero: length - source.length, from: length - Math.min(wanted, source.length), to: length };
  });
  const read = (from: number, into: Float32Array): void => {
    const to = from + into.length;
    if (!spans.some((span) => span.from <= from && to <= span.to)) into.fill(0);
    for (const span of spans) {
      const [first, last] = [Math.max(from, span.from), Math.min(to, span.to)];
      if (first < last) span.source.read(first - span.zero, into.subarray(first - from, last - from));
    }
  };
  return { sampleRate, channels, length, read };
}

/**
 * A FLAC, Ogg or MP3 as the browser reads it, in pieces that keep every core busy. It is good only for a picture, since a moment may be
 * lost at each cut and at the ends of an MP3. Undefined when it cannot be had.
 */
export async function previewInBrowser(bytes: Uint8Array): Promise<SampleSource | undefined> {
  const sound = compressedSound(bytes);
  if (!sound || sound.frames * sound.channels > MAX_SOUND_SAMPLES / 4) return undefined;
  return decodeInPieces(sound, Math.min(MOST_PIECES, 2 * navigator.hardwareConcurrency))
    .catch(() => decodeInPieces(sound, 1))
    .catch(() => undefined);
}

/** Reads a sound that Csound cannot. */
export async function decodeInBrowser(
  bytes: Uint8Array,
  name: string,
  { format, sampleRate }: ForeignSound,
): Promise<InterleavedSound> {
  let buffer: AudioBuffer;
  try {
    buffer = await decode(new Uint8Array(bytes), sampleRate);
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
