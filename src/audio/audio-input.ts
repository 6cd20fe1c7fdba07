import type { InterleavedSound } from '../engine/sound.ts';
import { Emitter } from '../format/emitter.ts';
import { own } from '../format/json.ts';
import type { Device } from './midi-devices.ts';

export type InputSource = { kind: 'none' } | ({ kind: 'device' } & Device) | { kind: 'sound'; name: string };

/** Processing that is meant for calls would gate and pump an instrument's input. */
const UNPROCESSED = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
/** Web Audio's own limit. */
const MAX_CHANNELS = 32;

const NO_INPUT = 'This browser offers audio input only to pages on https or localhost. A sound file works anywhere.';
const NO_DEVICE = 'That audio input was not found. Plug it in, or choose another.';
const REFUSED = 'The microphone was not allowed. Allow it in this site’s settings, beside the address bar, and try again.';
const PROBLEMS = {
  NotAllowedError: REFUSED,
  SecurityError: REFUSED,
  NotFoundError: NO_DEVICE,
  OverconstrainedError: NO_DEVICE,
};

/** Feeds an engine's input from a device or from a looping sound. It holds through Run and Stop. */
export class AudioInput {
  /** The source, the devices or the problem have changed. */
  readonly changes = new Emitter<void>();
  source: InputSource = { kind: 'none' };
  /** Why the last choice did not work, or stopped working, for the user. */
  problem: string | undefined;
  readonly #engine: { readonly input: AudioNode };
  readonly #lifetime = new AbortController();
  #release: (() => void) | undefined;
  /** Counts choices, so that a device that is granted late does not replace a newer one. */
  #choice = 0;

  constructor(engine: { readonly input: AudioNode }) {
    this.#engine = engine;
    const { signal } = this.#lifetime;
    navigator.mediaDevices?.addEventListener('devicechange', () => this.changes.emit(), { signal });
  }

  /** Browsers list the devices only once one has been allowed. */
  async devices(): Promise<Device[]> {
    const all = (await navigator.mediaDevices?.enumerateDevices().catch(() => undefined)) ?? [];
    return all
      .filter(({ kind, deviceId }) => kind === 'audioinput' && deviceId !== '')
      .map(({ deviceId, label }, index) => ({ id: deviceId, name: label || `Input ${index + 1}` }));
  }

  /** Listens to a device, or the default one. Says whether it could; if not, the old source stays. */
  async useDevice(id?: string): Promise<boolean> {
    if (!navigator.mediaDevices) return this.#refuse(NO_INPUT);
    const choice = ++this.#choice;
    const audio = { ...UNPROCESSED, channelCount: { ideal: MAX_CHANNELS }, ...(id && { deviceId: { exact: id } }) };
    let stream: MediaStream | undefined;
    const stop = (): void => stream?.getTracks().forEach((track) => track.stop());
    try {
      stream = await navigator.mediaDevices.getUserMedia({ audio });
      if (choice !== this.#choice) {
        stop();
        return false;
      }
      const track = stream.getAudioTracks()[0]!;
      const node = new MediaStreamAudioSourceNode(this.#engine.input.context as AudioContext, { mediaStream: stream });
      const name = track.label || 'Audio input';
      track.onended = () => {
        this.#use({ kind: 'none' });
        this.#refuse(`“${name}” was disconnected`);
      };
      this.#use({ kind: 'device', id: track.getSettings().deviceId ?? id ?? '', name }, node, stop);
      return true;
    } catch (error) {
      stop();
      const problem = own(PROBLEMS, (error as Error).name);
      const busy = 'The audio input could not be opened. Another program may be using it.';
      return choice === this.#choice && this.#refuse(problem ?? busy);
    }
  }

  /** Loops a sound, as `OfflineEngine.decodeSound` gives it. Says whether it could. */
  useSound({ samples, channels, sampleRate }: InterleavedSound, name: string): boolean {
    this.#choice++;
    const length = samples.length / channels;
    let buffer: AudioBuffer;
    try {
      buffer = new AudioBuffer({ length, sampleRate, numberOfChannels: Math.min(channels, MAX_CHANNELS) });
    } catch {
      return this.#refuse(`The browser cannot play “${name}”, which has ${length} frames at ${sampleRate} Hz`);
    }
    for (let channel = 0; channel < buffer.numberOfChannels; channel++) {
      const target = buffer.getChannelData(channel);
      for (let frame = 0; frame < length; frame++) target[frame] = samples[frame * channels + channel]!;
    }
    const node = new AudioBufferSourceNode(this.#engine.input.context, { buffer, loop: true });
    node.start();
    this.#use({ kind: 'sound', name }, node, () => node.stop());
    return true;
  }

  /** Lets go of the device, which turns the browser's recording light off. */
  off(): void {
    this.#choice++;
    this.#use({ kind: 'none' });
  }

  dispose(): void {
    this.off();
    this.#lifetime.abort();
  }

  #use(source: InputSource, node?: AudioNode, stop?: () => void): void {
    this.#release?.();
    node?.connect(this.#engine.input);
    this.#release = () => {
      node?.disconnect();
      stop?.();
    };
    [this.source, this.problem] = [source, undefined];
    this.changes.emit();
  }

  #refuse(problem: string): false {
    this.problem = problem;
    this.changes.emit();
    return false;
  }
}
