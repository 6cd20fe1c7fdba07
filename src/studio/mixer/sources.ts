/** What plays into a strip: the studio's own instrument, a sound or the input. */

import { Repeat, type IconNode } from 'lucide';
import { AudioInput, isMicrophoneGranted } from '../../audio/devices/audio-input.ts';
import { MIC_ENABLED, PAUSE_ENABLED, PITCH_ENABLED } from '../../audio/mixer/index.ts';
import type { Json } from '../../format/json/json.ts';
import type { Studio } from '../api.ts';

/** Whatever plays into a strip. */
export interface Source {
  /** What it is, in a few words. */
  readonly kind: string;
  /** The DBAudio flags of what it can do. */
  readonly flags: number;
  readonly playing: boolean;
  /** It could not be restored. */
  readonly missing?: boolean;
  /** A button of its own on the strip. */
  readonly option?: { label: string; icon: IconNode; on: boolean; toggle(): void };
  play(): unknown;
  /** Plays because Run was pressed, where that differs from `play`. */
  resume?(): unknown;
  stop(): unknown;
  /** Ends its notes. One that plays no notes has none, and is stopped instead. */
  panic?(): void;
  setSpeed(speed: number): void;
  close(): void;
}

export interface Socket {
  input: AudioNode;
  /** Says that `playing` or the option has changed. */
  changed(): void;
  /** Hands over what the project should keep of it. */
  keep(change: { loop: boolean } | { state: Json }): void;
}

export type SourceMaker = (socket: Socket) => Source;

const MUTED_INPUT = 'The input starts muted, since speakers would feed back into it. Use headphones, then unmute it.';

export function stageSource(studio: Studio): SourceMaker {
  return ({ input, changed }) => {
    const { audio } = studio.instrument;
    audio.output.connect(input);
    return {
      kind: 'On the stage',
      flags: PAUSE_ENABLED | PITCH_ENABLED,
      get playing() {
        return studio.player.state !== 'stopped';
      },
      play: () => studio.run({ alone: true }),
      stop: () => studio.player.stop(),
      setSpeed: (speed) => audio.setSpeed(speed),
      close: studio.on('state', changed),
    };
  };
}

export function soundSource(buffer: AudioBuffer, loop: boolean): SourceMaker {
  return ({ input, changed, keep }) => {
    let node: AudioBufferSourceNode | undefined;
    let speed = 1;
    const stop = (): void => {
      if (node) node.onended = null;
      node?.stop();
      node?.disconnect();
      node = undefined;
      changed();
    };
    const option = {
      label: 'Loop',
      icon: Repeat,
      on: loop,
      toggle(): void {
        option.on = !option.on;
        if (node) node.loop = option.on;
        keep({ loop: option.on });
      },
    };
    return {
      kind: 'Sound',
      flags: PAUSE_ENABLED | PITCH_ENABLED,
      option,
      get playing() {
        return node !== undefined;
      },
      play() {
        stop();
        node = new AudioBufferSourceNode(input.context, { buffer, loop: option.on, playbackRate: speed });
        node.onended = stop;
        node.connect(input);
        node.start();
        changed();
      },
      stop,
      setSpeed(value) {
        speed = value;
        if (node) node.playbackRate.value = value;
      },
      close: stop,
    };
  };
}

/** What has not yet been sung cannot be played faster, so the mixer transposes it instead. */
export function inputSource(studio: Studio, isNew = true): SourceMaker {
  return ({ input, changed }) => {
    const device = new AudioInput({ input });
    let told: string | undefined;
    let hasOpened = !isNew;
    let stops = 0;
    device.changes.subscribe(() => {
      if (device.problem && device.problem !== told) studio.toast(device.problem, { severity: 'error' });
      told = device.problem;
      changed();
    });
    return {
      kind: 'Live',
      flags: PAUSE_ENABLED | PITCH_ENABLED | MIC_ENABLED,
      get playing() {
        return device.source.kind === 'device';
      },
      async play() {
        told = undefined;
        if (!(await device.useDevice()) || hasOpened) return;
        hasOpened = true;
        studio.toast(MUTED_INPUT);
      },
      async resume() {
        const before = stops;
        const isGranted = await isMicrophoneGranted();
        if (stops !== before) return;
        if (isGranted) await device.useDevice();
        else studio.toast('The mixer’s input is off until you allow the microphone. Press Play on its strip.');
      },
      stop() {
        stops++;
        device.off();
      },
      setSpeed: () => undefined,
      close() {
        stops++;
        device.dispose();
      },
    };
  };
}
