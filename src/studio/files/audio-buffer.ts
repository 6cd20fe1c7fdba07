import type { InterleavedSound } from '../../engine/sound.ts';

export function audioBufferOf({ samples, channels, sampleRate }: InterleavedSound): AudioBuffer {
  const length = Math.max(1, Math.floor(samples.length / channels));
  const buffer = new AudioBuffer({ length, numberOfChannels: channels, sampleRate });
  for (let side = 0; side < channels; side++) {
    const data = buffer.getChannelData(side);
    for (let i = 0; i < length; i++) data[i] = samples[i * channels + side] ?? 0;
  }
  return buffer;
}
