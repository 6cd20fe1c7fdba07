/** Playing a MIDI file into arrays. */

import type { Call } from '../../opcode-api/call.ts';
import type { Run } from '../../opcode-api/family.ts';
import { NOTE_OFF, NOTE_ON, readMidiScore, type MidiScore, type TimedMessage } from './midi-score.ts';
import { readBytes } from './project-files.ts';

/** The length of the output arrays. Messages past it in one k-cycle wait for the next. */
const ROOM = 1024;
const KEYS = 128;
const Input = { file: 0, track: 1, play: 2, loop: 3, speed: 4, reset: 5, skip: 6 };
const Output = { status: 0, channel: 1, note: 2, velocity: 3, count: 4, trigger: 5 };

class Playback {
  readonly #messages: TimedMessage[];
  readonly #length: number;
  readonly #start: number;
  /** By channel and key. Whatever is sounding is released when playing stops or jumps. */
  readonly #sounding = new Uint8Array(16 * KEYS);
  #soundingCount = 0;
  #position = 0;
  #next = 0;
  #count = 0;
  #rewound = false;

  constructor({ tracks, seconds }: MidiScore, track: number, skip: number) {
    const messages = tracks[track];
    if (!messages) throw new Error(`the file has tracks 0 to ${tracks.length - 1}, not ${track}`);
    this.#messages = messages;
    this.#length = seconds;
    this.#start = Math.max(0, skip);
  }

  perform(call: Call): void {
    this.#count = 0;
    const playing = call.number(Input.play) !== 0;
    const ended = this.#next === this.#messages.length && this.#position >= this.#length;
    const restarts = call.number(Input.reset) === 1 || (ended && call.number(Input.loop) !== 0);
    if (!playing || restarts || this.#position === 0) this.#rewind(call);
    if (playing) {
      this.#rewound = false;
      this.#position += (Math.max(0, call.number(Input.speed)) * call.ksmps) / call.sampleRate;
      for (; this.#count < ROOM && this.#next < this.#messages.length; this.#next++) {
        const { seconds, status, channel, data1, data2 } = this.#messages[this.#next]!;
        if (seconds >= this.#position) break;
        this.#give(call, status, channel, data1, data2);
      }
    }
    call.setNumber(Output.count, this.#count);
    call.setNumber(Output.trigger, Number(this.#count > 0));
  }

  #rewind(call: Call): void {
    for (let at = 0; this.#soundingCount > 0 && this.#count < ROOM && at < this.#sounding.length; at++) {
      if (this.#sounding[at]) this.#give(call, NOTE_OFF, Math.floor(at / KEYS) + 1, at % KEYS, 0);
    }
    if (this.#rewound) return;
    this.#rewound = true;
    this.#position = this.#start;
    this.#next = 0;
    while (this.#next < this.#messages.length && this.#messages[this.#next]!.seconds < this.#start) this.#next++;
  }

  #give(call: Call, status: number, channel: number, data1: number, data2: number): void {
    const at = this.#count++;
    call.outputArray(Output.status).setNumber(at, status);
    call.outputArray(Output.channel).setNumber(at, channel);
    call.outputArray(Output.note).setNumber(at, data1);
    call.outputArray(Output.velocity).setNumber(at, data2);
    if (status !== NOTE_ON && status !== NOTE_OFF) return;
    const key = (channel - 1) * KEYS + (data1 % KEYS);
    this.#soundingCount += Number(status === NOTE_ON) - this.#sounding[key]!;
    this.#sounding[key] = Number(status === NOTE_ON);
  }
}

export function defineMidiFile(run: Run): void {
  const scoreOf = (call: Call): MidiScore => {
    const name = call.string(Input.file);
    return readMidiScore(readBytes(run, name), name);
  };

  for (const prefix of ['cabbageMidiFile', 'cabbageMidi']) {
    run.opcodes.define({
      name: `${prefix}Reader`,
      outputs: 'k[]k[]k[]k[]kk',
      inputs: 'Sikkkko',
      state: (call) => new Playback(scoreOf(call), Math.floor(call.number(Input.track)), call.number(Input.skip)),
      init(call) {
        for (let output = 0; output < Output.count; output++) call.outputArray(output).resize(ROOM);
      },
      perform: (call, playback) => playback.perform(call),
    });

    run.opcodes.define({
      name: `${prefix}Info`,
      outputs: '',
      inputs: 'S',
      init(call) {
        const { tracks, seconds } = scoreOf(call);
        const lines = tracks.map((messages, track) => `Track ${track}: ${messages.length} events`);
        run.print([`${call.string(0)}: ${tracks.length} tracks, ${seconds.toFixed(2)} seconds`, ...lines].join('\n'));
      },
    });
  }
}
