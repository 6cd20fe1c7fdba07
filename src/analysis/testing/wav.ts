import { readPlainWav } from '../wav.ts';

/** A WAV file of interleaved samples. `bits` is 16, 24, 32 or 'float'. */
export function wav(samples: ArrayLike<number>, { channels = 1, sampleRate = 44100, bits = 16 } = {}) {
  const width = bits === 'float' ? 4 : bits / 8;
  const bytes = Buffer.alloc(44 + width * samples.length);
  bytes.write('RIFF....WAVEfmt ');
  bytes.writeUInt32LE(bytes.length - 8, 4);
  bytes.writeUInt32LE(16, 16);
  bytes.writeUInt16LE(bits === 'float' ? 3 : 1, 20);
  bytes.writeUInt16LE(channels, 22);
  bytes.writeUInt32LE(sampleRate, 24);
  bytes.writeUInt32LE(sampleRate * channels * width, 28);
  bytes.writeUInt16LE(channels * width, 32);
  bytes.writeUInt16LE(8 * width, 34);
  bytes.write('data', 36);
  bytes.writeUInt32LE(bytes.length - 44, 40);
  for (let i = 0; i < samples.length; i++) {
    if (bits === 'float') bytes.writeFloatLE(samples[i], 44 + 4 * i);
    else bytes.writeIntLE(Math.round(samples[i] * 2 ** (bits - 1)), 44 + width * i, width);
  }
  return new Uint8Array(bytes);
}

/** The format and samples of a plain WAV file, or undefined when it is not one. */
export function readWav(bytes: Uint8Array) {
  const sound = readPlainWav({ size: bytes.length, read: (start, length) => bytes.subarray(start, start + length) });
  return sound && { ...sound, samples: Array.from(sound.pieces, (piece) => [...piece]).flat() };
}
