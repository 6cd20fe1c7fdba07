import { DBAudio_Get_Functions } from '../client.ts';
import { AFMT_S16_LE, MONO } from '../constants.ts';
import { MixerCore } from '../core.ts';
import { Desk } from '../desk.ts';

/** A desk whose audio thread is run by hand. */
export class TestDesk extends Desk {
  readonly core: MixerCore;

  constructor(sampleRate = 44100) {
    super();
    this.core = new MixerCore(sampleRate, (status) => this.hear(status));
  }

  send(command) {
    this.core.apply(command);
  }

  /** A client that holds the first free strip. */
  client(format = AFMT_S16_LE, rate = 44100, channels = MONO) {
    const client = DBAudio_Get_Functions(this);
    client.DBAudio_Init('Test', format, rate, channels);
    return client;
  }

  /** The master's left and right, then the cue's. `input` has the left and right of each strip's live source. */
  play(blocks: number, input: Float32Array[] = []) {
    const sound = Array.from({ length: 4 }, () => new Float32Array(128 * blocks));
    for (let at = 0; at < 128 * blocks; at += 128) {
      const block = (samples) => samples.subarray(at, at + 128);
      this.core.process(input.map(block), sound.map(block));
    }
    return sound;
  }
}
