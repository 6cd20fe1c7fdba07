import type { InterleavedSound } from '../../engine/files/sound.ts';

/** Web Audio's own limit. */
export const MAX_CHANNELS = 32;

/** Throws when the browser cannot play a sound of this length or rate. */
export function bufferOf({ samples, channels, sampleRate }: InterleavedSound): AudioBuffer {
  const length = samples.length / channels;
  if (length === 0) throw new Error('it is empty');
  const buffer = new AudioBuffer({ length, sampleRate, numberOfChannels: Math.min(channels, MAX_CHANNELS) });
  for (let channel = 0; channel < buffer.numberOfChannels; channel++) {
    const target = buffer.getChannelData(channel);
    for (let frame = 0; frame < length; frame++) target[frame] = samples[frame * channels + channel]!;
  }
  return buffer;
}
