import { AFMT_S16_BE, AFMT_S16_LE, AFMT_S8, AFMT_U8, type MONO, type STEREO } from './constants.ts';

const FULL_SCALE = 32768;
/** DBMix measures buffers in its own format, which is 16-bit stereo at this rate. */
const [NOMINAL_RATE, NOMINAL_FRAME_BYTES] = [44100, 4];

const FORMATS = {
  [AFMT_U8]: { bytes: 1, read: (view: DataView, at: number) => (view.getUint8(at) - 128) * 256 },
  [AFMT_S8]: { bytes: 1, read: (view: DataView, at: number) => view.getInt8(at) * 256 },
  [AFMT_S16_LE]: { bytes: 2, read: (view: DataView, at: number) => view.getInt16(at, true) },
  [AFMT_S16_BE]: { bytes: 2, read: (view: DataView, at: number) => view.getInt16(at, false) },
};

export type SampleFormat = keyof typeof FORMATS;
export type ChannelCount = typeof MONO | typeof STEREO;

export function isFormat(format: unknown): format is SampleFormat {
  return typeof format === 'number' && format in FORMATS;
}

/** Turns a client's bytes into samples. As through a pipe, a frame may arrive in pieces. */
export class PcmReader {
  readonly format: SampleFormat;
  readonly rate: number;
  readonly channels: ChannelCount;
  #rest = new Uint8Array();

  constructor({ format, rate, channels }: Pick<PcmReader, 'format' | 'rate' | 'channels'>) {
    this.format = format;
    this.rate = rate;
    this.channels = channels;
  }

  frames(bytes: number): number {
    return Math.floor(bytes / this.#frameBytes);
  }

  /** How many bytes these become in DBMix's own format, at a pitch in per cent. */
  convertedSize(bytes: number, pitch: number): number {
    return NOMINAL_FRAME_BYTES * Math.ceil((this.frames(bytes) * NOMINAL_RATE * 100) / (this.rate * pitch));
  }

  /** Left and right in turn. */
  read(bytes: Uint8Array): Float32Array<ArrayBuffer> {
    const all = new Uint8Array(this.#rest.length + bytes.length);
    all.set(this.#rest);
    all.set(bytes, this.#rest.length);
    const { bytes: size, read } = FORMATS[this.format];
    const view = new DataView(all.buffer);
    const frames = this.frames(all.length);
    const samples = new Float32Array(2 * frames);
    for (let frame = 0; frame < frames; frame++) {
      const at = frame * this.#frameBytes;
      samples[2 * frame] = read(view, at) / FULL_SCALE;
      samples[2 * frame + 1] = read(view, at + (this.channels - 1) * size) / FULL_SCALE;
    }
    this.#rest = all.slice(frames * this.#frameBytes);
    return samples;
  }

  get #frameBytes(): number {
    return FORMATS[this.format].bytes * this.channels;
  }
}
