import type { Sound } from '../../engine/files/sound.ts';
import { addWorklet, createProcessor, type ProcessorNode } from '../threads/worklets.ts';
import { RECORDER_BLOCK_FRAMES, RECORDER_NAME, type RecordedBlock } from './recorder-protocol.ts';
import workletUrl from './recorder-worklet.ts?worker&url';

export const MAX_RECORDING_SECONDS = 1800;
/** An audio thread that has been lost never sends its last block. */
const LAST_BLOCK_MS = 3000;

/** Records every sample that passes through a node. */
export class Recorder {
  /** Resolves after {@link finish}, or when the limit is reached. */
  readonly sound: Promise<Sound>;
  readonly #node: ProcessorNode;
  readonly #blocks: RecordedBlock[] = [];
  #frames = 0;
  #end: () => void = () => undefined;

  static async start(source: AudioNode): Promise<Recorder> {
    await addWorklet(source.context, workletUrl);
    return new Recorder(source);
  }

  private constructor(source: AudioNode) {
    const { context, channelCount } = source;
    const options = { numberOfOutputs: 0, channelCount, channelCountMode: 'explicit' } as const;
    const node = (this.#node = createProcessor(context, RECORDER_NAME, options));
    node.port.onmessage = ({ data }: MessageEvent<RecordedBlock>) => {
      this.#blocks.push({ ...data, samples: data.samples.slice() });
      this.#frames += data.frames;
      node.port.postMessage(data.samples.fill(0), [data.samples.buffer]);
      if (data.last) this.#end();
      else if (this.seconds >= MAX_RECORDING_SECONDS) this.finish();
    };
    source.connect(node);
    this.sound = new Promise<void>((resolve) => (this.#end = resolve)).then(() => {
      node.port.close();
      try {
        source.disconnect(node);
      } catch {
        // The player has already taken its nodes apart.
      }
      const channels = Array.from({ length: channelCount }, (_, channel) => this.#channel(channel));
      this.#blocks.length = 0;
      return { sampleRate: context.sampleRate, channels };
    });
  }

  get seconds(): number {
    return this.#frames / this.#node.context.sampleRate;
  }

  finish(): void {
    this.#node.port.postMessage('finish');
    setTimeout(this.#end, LAST_BLOCK_MS);
  }

  #channel(channel: number): Float32Array {
    const whole = new Float32Array(this.#frames);
    const start = channel * RECORDER_BLOCK_FRAMES;
    let at = 0;
    for (const { samples, frames } of this.#blocks) {
      whole.set(samples.subarray(start, start + frames), at);
      at += frames;
    }
    return whole;
  }
}
