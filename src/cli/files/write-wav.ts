import { Readable } from 'node:stream';
import type { Sound } from '../../engine/files/sound.ts';
import { wavHeader } from '../../engine/files/wav-header.ts';
import { encodeFrames, sampleWidth, type WavFormat } from '../../engine/files/wav.ts';
import { writePieces } from './write-pieces.ts';

function peakOf(samples: Float32Array): number {
  let peak = 0;
  for (let i = 0; i < samples.length; i++) {
    const size = Math.abs(samples[i]!);
    if (!(size <= peak)) peak = Math.max(peak, size);
  }
  return peak;
}

/** A WAV file that is written while its sound is still being made. It appears, whole, only when it is finished. */
export class WavWriter {
  frames = 0;
  channels = 0;
  sampleRate = 0;
  /** NaN if any sample was. */
  peak = 0;
  readonly #path: string;
  readonly #format: WavFormat;
  readonly #pieces = new Readable({ objectMode: true, read: () => undefined }).on('error', () => undefined);
  #written: Promise<unknown> | undefined;

  constructor(path: string, format: WavFormat) {
    this.#path = path;
    this.#format = format;
  }

  add({ sampleRate, channels }: Sound): void {
    this.sampleRate = sampleRate;
    this.channels = channels.length;
    this.frames += channels[0]?.length ?? 0;
    for (const samples of channels) this.peak = Math.max(this.peak, peakOf(samples));
    this.#pieces.push(encodeFrames(channels, this.#format));
    if (this.#written) return;
    const header = (): Uint8Array => wavHeader(this.frames, this.channels, sampleRate, sampleWidth(this.#format));
    // A failure is reported by `finish`, so that the instrument's own files are still saved.
    (this.#written = writePieces(this.#path, this.#pieces, header)).catch(() => this.#pieces.destroy());
  }

  async finish(): Promise<void> {
    // A chunk has an even length.
    if ((this.frames * this.channels * sampleWidth(this.#format)) % 2 === 1) this.#pieces.push(new Uint8Array(1));
    this.#pieces.push(null);
    await this.#written;
  }

  /** Unless it has been finished, leaves the file as it was. */
  async close(): Promise<void> {
    this.#pieces.destroy(new Error('it was not finished'));
    await this.#written?.catch(() => undefined);
  }
}
