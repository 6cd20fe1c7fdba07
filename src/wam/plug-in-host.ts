/** A plug-in's side of the audio thread: it turns a host's events into the engine's commands, and MIDI output into events. */

import type { WamEvent, WamMidiEvent, WamTransportData } from '@webaudiomodules/api';
import type { LiveNotice, LiveRequest, LiveResult } from '../audio/live/live-api.ts';
import { LiveHost } from '../audio/live/live-host.ts';
import type { EngineCommand, RunState } from '../engine/protocol.ts';
import { isMetre } from '../format/clip/clip.ts';
import { beatsInBar, DEFAULT_TRANSPORT, TEMPOS } from '../format/transport.ts';
import { clamp } from '../state/range.ts';
import { infoById, type ParameterInfo, type ParameterSpec } from './parameters.ts';
import { bytesOf, type ProcessorApi } from './protocol.ts';

const QUANTUM = 128;
const [NOTE_OFF, NOTE_ON] = [0x80, 0x90];

export interface PlugInOutlets {
  /** The audio context's time at the start of the next block. */
  now(): number;
  post(notice: LiveNotice, transfer: Transferable[]): void;
  /** Tells the page of events that have been acted on. */
  report(events: WamEvent[]): void;
  /** Gives an event to the plug-ins that are connected after this one. */
  emit(event: WamMidiEvent): void;
}

interface Waiting {
  event: WamEvent;
  at: number;
}

/** Follows MIDI messages, to know which notes have begun and not ended. */
class KeysDown {
  readonly #down = new Uint8Array(16 * 128);

  hear(status: number, key: number, velocity: number): void {
    if ((status & 0xf0) === NOTE_ON && velocity > 0) this.#down[((status & 15) << 7) | key] = 1;
    else this.release(status, key, velocity);
  }

  /** Says whether the message ended a note. */
  release(status: number, key: number, velocity: number): boolean {
    const kind = status & 0xf0;
    const note = ((status & 15) << 7) | key;
    const ends = this.#down[note] === 1 && (kind === NOTE_OFF || (kind === NOTE_ON && velocity === 0));
    if (ends) this.#down[note] = 0;
    return ends;
  }

  /** The messages that would end them all. */
  releases(): (readonly [status: number, key: number])[] {
    return [...this.#down].flatMap((down, note) => (down ? [[NOTE_OFF | (note >> 7), note & 127] as const] : []));
  }
}

export class PlugInHost extends LiveHost implements ProcessorApi {
  readonly #sampleRate: number;
  readonly #outlets: PlugInOutlets;
  #parameters = new Map<string, ParameterInfo>();
  /** Events stay here until their block, so that the host can still clear them. */
  #waiting: Waiting[] = [];
  #isSorted = true;
  /** When the next block starts, unless there is a gap. */
  #expected = 0;
  /** The host's latest word, which a new run must hear too. */
  #transport: { data: WamTransportData; isTold: boolean } | undefined;
  /** The notes that have come in, and those that have gone out. */
  readonly #held = new KeysDown();
  readonly #sent = new KeysDown();

  constructor(sampleRate: number, outlets: PlugInOutlets) {
    super(sampleRate, outlets.post);
    this.#sampleRate = sampleRate;
    this.#outlets = outlets;
    this.onMidi = (status, data1, data2, time) => {
      this.#sent.hear(status, data1, data2);
      outlets.emit({ type: 'wam-midi', time, data: { bytes: [status, data1, data2] } });
    };
  }

  setParameters(parameters: ParameterSpec[]): void {
    this.#parameters = infoById(parameters);
  }

  /** Events that are late, or have no time, keep the order in which they came. */
  schedule(events: readonly WamEvent[]): void {
    const now = this.#outlets.now();
    const given = events.filter((event) => typeof event?.data === 'object' && event.data !== null);
    const timed = given.map((event) => ({ event, at: Number.isFinite(event.time) ? event.time! : now }));
    if (given.every(({ time }) => time !== undefined)) timed.sort((a, b) => a.at - b.at);
    for (const each of timed) {
      each.at = Math.max(each.at, now);
      this.#isSorted &&= each.at >= (this.#waiting.at(-1)?.at ?? 0);
      this.#waiting.push(each);
    }
  }

  /** A host clears its events when it stops. The releases of the keys that are down are played at once, or they would hang. */
  clear(): void {
    const at = this.#outlets.now();
    const held = this.#held;
    const releases = this.#waiting.filter(({ event }) => event.type === 'wam-midi' && held.release(...bytesOf(event)));
    this.#waiting = releases.map(({ event }) => ({ event, at }));
    this.#isSorted = true;
  }

  catchUp(): boolean {
    this.flush();
    return (this.performance?.cycles ?? 0) > 0;
  }

  delay(): number {
    const { ksmps = 1 } = this.performance ?? {};
    return QUANTUM % ksmps === 0 ? 0 : ksmps;
  }

  override prepare(request: LiveRequest): Promise<void> {
    const state: RunState = { ...request.state, values: [...(request.state?.values ?? []), ['IS_A_PLUGIN', 1]] };
    return super.prepare({ ...request, state });
  }

  override async takeOver(): Promise<LiveResult> {
    const result = await super.takeOver();
    if (result.ok && this.#transport) this.#transport.isTold = false;
    if (result.ok) this.#releaseSent();
    return result;
  }

  override command(command: EngineCommand): void {
    super.command(command);
    const { performance } = this;
    if (command.type !== 'channels' || performance?.cycles !== 0) return;
    // No trigger fires in the first k-cycle, and a host sets its parameters before a bounce has begun.
    const retrigger = command.values.map(([name]) => name).filter((name) => this.#parameters.has(name));
    if (retrigger.length > 0) super.command({ type: 'channels', values: [], retrigger, time: performance.ksmps });
  }

  override process(input: readonly Float32Array[], output: readonly Float32Array[], time: number): void {
    const { performance } = this;
    // A node gets no blocks while it leads nowhere, and this block's commands must not count that time.
    if (performance) performance.epoch += time - this.#expected;
    this.#expected = time + output[0]!.length / this.#sampleRate;
    // A k-cycle that begins in this block may end after it.
    const end = time + (output[0]!.length + this.delay() - 0.5) / this.#sampleRate;
    this.#tellTransport(time, end);
    if (!this.#isSorted) this.#waiting.sort((a, b) => a.at - b.at);
    this.#isSorted = true;
    let due = 0;
    while (due < this.#waiting.length && this.#waiting[due]!.at < end) due++;
    if (due > 0) this.#play(this.#waiting.splice(0, due), end);
    super.process(input, output, time);
  }

  protected override endRun(): void {
    super.endRun();
    this.#releaseSent();
  }

  #releaseSent(): void {
    for (const [status, key] of this.#sent.releases()) this.onMidi!(status, key, 0, this.#outlets.now());
  }

  #play(due: readonly Waiting[], end: number): void {
    for (const { event, at } of due) {
      if (event.type === 'wam-automation') {
        const to = this.#parameters.get(event.data.id)?.toChannel(event.data);
        if (to !== undefined) this.command({ type: 'automate', channel: event.data.id, to, at });
      } else if (event.type === 'wam-midi' || event.type === 'wam-mpe') {
        const [status, data1, data2] = bytesOf(event);
        this.#held.hear(status, data1, data2);
        this.command({ type: 'midi', status, data1, data2, at });
      } else if (event.type === 'wam-transport') {
        this.#transport = { data: event.data, isTold: false };
        this.#tellTransport(at, end);
      }
    }
    this.#outlets.report(due.map(({ event }) => event));
  }

  /** A host may announce a bar before it starts. */
  #tellTransport(from: number, end: number): void {
    const transport = this.#transport;
    if (!transport || transport.isTold) return;
    const { currentBar, currentBarStarted, timeSigNumerator, timeSigDenominator } = transport.data;
    // The first version of the API had no `playing`.
    const playing = Boolean(transport.data.playing ?? true);
    const started = Number.isFinite(currentBarStarted) ? currentBarStarted : from;
    const at = playing ? Math.max(from, started) : from;
    if (at >= end) return;
    transport.isTold = true;
    const written = [timeSigNumerator, timeSigDenominator] as const;
    const metre = isMetre(written) ? written : DEFAULT_TRANSPORT.metre;
    const tempo = clamp(transport.data.tempo || DEFAULT_TRANSPORT.tempo, TEMPOS.min, TEMPOS.max);
    const beat = (currentBar || 0) * beatsInBar(metre) + (playing ? ((at - started) * tempo) / 60 : 0);
    this.command({ type: 'transport', change: { playing, tempo, metre, beat }, at });
  }
}
