import type { InterleavedSound } from '../../engine/files/sound.ts';
import { MAX_SOUND_SAMPLES } from '../../engine/limits.ts';
import { conversionAdvice, type ForeignSound } from '../../format/files/foreign-sounds.ts';

/** Reads a sound that Csound cannot. A browser gives it at the context's rate, so the context is made at the sound's. */
export async function decodeInBrowser(
  bytes: Uint8Array,
  name: string,
  { format, sampleRate }: ForeignSound,
): Promise<InterleavedSound> {
  let buffer: AudioBuffer;
  try {
    buffer = await new OfflineAudioContext(1, 1, sampleRate).decodeAudioData(new Uint8Array(bytes).buffer);
  } catch (cause) {
    const problem = `This browser can decode no sound from the ${format} file "${name}"`;
    throw new Error(`${problem}. ${conversionAdvice(name)}`, { cause });
  }
  const { numberOfChannels: channels, length } = buffer;
  if (length * channels > MAX_SOUND_SAMPLES) throw new Error(`"${name}" has more than ${MAX_SOUND_SAMPLES} samples`);
  const samples = new Float32Array(length * channels);
  for (let channel = 0; channel < channels; channel++) {
    const own = buffer.getChannelData(channel);
    for (let frame = 0; frame < length; frame++) samples[frame * channels + channel] = own[frame]!;
  }
  return { sampleRate, channels, samples };
}
