/** The mixer's arithmetic. It knows nothing of Web Audio, holds nothing back, and at unity gain alters no sample. */

import { PcmQueue } from './pcm-queue.ts';
import { STRIPS, type CueMode, type Mix, type MixerCommand, type MixerStatus } from './protocol.ts';
import { Transposer } from './transposer.ts';

const QUANTUM = 128;
/** A gain takes this long to go from 0 to 1, since a jump would click. */
const RAMP_SECONDS = 0.008;
const STATUS_SECONDS = 1 / 30;

class Gain {
  target: number;
  #value: number;
  readonly #step: number;

  constructor(value: number, sampleRate: number) {
    this.target = this.#value = value;
    this.#step = 1 / (RAMP_SECONDS * sampleRate);
  }

  jump(): void {
    this.#value = this.target;
  }

  /** Adds `from` to `to`, and returns the peak of what it added. */
  add(from: Float32Array, to: Float32Array): number {
    let peak = 0;
    for (let i = 0; i < to.length; i++) {
      const gap = this.target - this.#value;
      this.#value = Math.abs(gap) <= this.#step ? this.target : this.#value + Math.sign(gap) * this.#step;
      const sample = from[i]! * this.#value;
      to[i]! += sample;
      peak = Math.max(peak, Math.abs(sample));
    }
    return peak;
  }
}

type Pair<T> = readonly [T, T];
const pair = <T>(make: () => T): Pair<T> => [make(), make()];
const block = (): Float32Array => new Float32Array(QUANTUM);

interface Lane {
  queue: PcmQueue;
  speed: number;
  transposition: number;
  transposer: Transposer;
  /** Shuts out a live source while the strip is paused. */
  gate: Pair<Gain>;
  fader: Pair<Gain>;
  cue: Pair<Gain>;
  wasSilent: boolean;
}

function isSilent(samples: Float32Array): boolean {
  for (let i = 0; i < samples.length; i++) if (samples[i] !== 0) return false;
  return true;
}

function clip(samples: Float32Array): void {
  for (let i = 0; i < samples.length; i++) samples[i] = Math.max(-1, Math.min(1, samples[i]!));
}

export class MixerCore {
  /** False once the processor may be collected. */
  alive = true;
  readonly #sampleRate: number;
  readonly #report: (status: MixerStatus) => void;
  readonly #status = { peaks: new Float32Array(2 * STRIPS + 2), played: new Float64Array(STRIPS) };
  readonly #lanes: Lane[];
  readonly #master: Pair<Gain>;
  readonly #source = pair(block);
  readonly #sum = pair(block);
  #cueMode: CueMode = 'off';
  #sinceStatus = 0;

  /** `report` is given the same object each time. */
  constructor(sampleRate: number, report: (status: MixerStatus) => void) {
    const gains = (value: number): Pair<Gain> => pair(() => new Gain(value, sampleRate));
    this.#sampleRate = sampleRate;
    this.#report = report;
    this.#master = gains(1);
    this.#lanes = Array.from({ length: STRIPS }, () => ({
      queue: new PcmQueue(),
      speed: 1,
      transposition: 1,
      transposer: new Transposer(sampleRate),
      gate: gains(1),
      fader: gains(1),
      cue: gains(0),
      wasSilent: true,
    }));
  }

  apply(command: MixerCommand): void {
    if (command.type === 'mix') this.#take(command.mix);
    else if (command.type === 'write') this.#lanes[command.strip]!.queue.push(command.chunk);
    else if (command.type === 'flush') this.#lanes[command.strip]!.queue.clear();
    else this.alive = false;
  }

  /** `input` has each strip's left and right. `output` arrives silent, and takes the master's and then the cue's. */
  process(input: readonly Float32Array[], output: readonly Float32Array[]): void {
    const { peaks, played } = this.#status;
    const source = this.#source;
    this.#sum[0].fill(0);
    this.#sum[1].fill(0);
    for (let strip = 0; strip < STRIPS; strip++) {
      const lane = this.#lanes[strip]!;
      for (let side = 0; side < 2; side++) {
        const live = input[2 * strip + side];
        source[side]!.fill(0);
        if (live && !(lane.wasSilent && isSilent(live))) lane.gate[side]!.add(live, source[side]!);
      }
      lane.transposer.process(source, lane.transposition);
      if (lane.speed > 0) lane.queue.addTo(source[0], source[1], lane.speed, this.#sampleRate);
      played[strip] = lane.queue.played;
      lane.wasSilent = isSilent(source[0]) && isSilent(source[1]);
      for (let side = 0; side < 2 && !lane.wasSilent; side++) {
        const peak = lane.fader[side]!.add(source[side]!, this.#sum[side]!);
        peaks[2 * strip + side] = Math.max(peaks[2 * strip + side]!, peak);
        lane.cue[side]!.add(source[side]!, output[2 + side]!);
      }
    }
    for (let side = 0; side < 2; side++) {
      const peak = this.#master[side]!.add(this.#sum[side]!, output[side]!);
      peaks[2 * STRIPS + side] = Math.max(peaks[2 * STRIPS + side]!, peak);
    }
    for (let channel = 0; channel < output.length; channel++) clip(output[channel]!);
    if (this.#cueMode === 'split') this.#split(output);
    if ((this.#sinceStatus += QUANTUM) < STATUS_SECONDS * this.#sampleRate) return;
    this.#sinceStatus = 0;
    this.#report(this.#status);
    peaks.fill(0);
  }

  #take({ strips, master, cueMode }: Mix): void {
    this.#cueMode = cueMode;
    for (const side of [0, 1] as const) {
      strips.forEach(({ left, right, cue, speed, transposition }, index) => {
        const lane = this.#lanes[index]!;
        lane.speed = speed;
        lane.transposition = transposition;
        lane.fader[side].target = side === 0 ? left : right;
        lane.cue[side].target = Number(cue && cueMode !== 'off');
        lane.gate[side].target = Number(speed > 0);
        // Silence cannot click, so what comes next starts at the new level.
        if (lane.wasSilent) for (const gains of [lane.fader, lane.cue]) gains[side].jump();
      });
      this.#master[side].target = master;
      if (this.#lanes.every(({ wasSilent }) => wasSilent)) this.#master[side].jump();
    }
  }

  #split(output: readonly Float32Array[]): void {
    for (let i = 0; i < QUANTUM; i++) {
      output[1]![i] = (output[0]![i]! + output[1]![i]!) / 2;
      output[0]![i] = (output[2]![i]! + output[3]![i]!) / 2;
      output[2]![i] = output[3]![i] = 0;
    }
  }
}
