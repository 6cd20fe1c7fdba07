import { AudioInput } from '../audio/devices/audio-input.ts';
import { MidiDevices } from '../audio/devices/midi-devices.ts';
import type { GraphOptions } from '../audio/live/audio-graph.ts';
import { LiveEngine } from '../audio/live/live-engine.ts';
import { OfflineEngine } from '../audio/offline/offline-engine.ts';
import type { RunText } from '../audio/threads/run-text.ts';
import { csoundCandidates } from '../format/csd/csound-version.ts';
import type { Instrument } from '../format/model.ts';

/** Long enough for a Run that was waiting for the engine to have begun to sound. */
const SETTLING_MS = 1000;
/** An engine that never loads must not hold the rest back for good. */
const SETTLING_LIMIT_MS = 60_000;

const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** A player's Csound hosts and devices. They outlive the projects that it opens. */
export class Engines {
  readonly offline: OfflineEngine;
  readonly live: LiveEngine;
  readonly midi = new MidiDevices();
  readonly input: AudioInput;
  #disposed = false;
  #loading: Promise<unknown> | undefined;

  constructor(options: Partial<GraphOptions> = {}) {
    this.offline = new OfflineEngine(options.urls);
    this.live = new LiveEngine(this.offline, options);
    this.input = new AudioInput(this.live);
  }

  /** Loads the Csound that an instrument is likely to run on. `text` gives what Run would play, to be compiled ahead. */
  prepare(instrument: Instrument, text: () => RunText | undefined): void {
    if (instrument.text === '') return;
    this.offline.csound = csoundCandidates(instrument)[0]!;
    // Loading waits for the first paint. If it fails, Run tries again and reports why.
    this.#loading = new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))
      .then(() => (this.#disposed ? undefined : this.live.prepare(text)))
      .catch(() => undefined);
  }

  /** Resolves a moment after all that the first sound needs has been fetched. Downloads that can wait, wait for this. */
  settled(): Promise<void> {
    return Promise.race([this.#settle(), sleep(SETTLING_LIMIT_MS)]);
  }

  async #settle(): Promise<void> {
    let loading;
    do {
      await (loading = this.#loading);
      await sleep(SETTLING_MS);
    } while (loading !== this.#loading || this.live.isStarting);
  }

  dispose(): void {
    this.#disposed = true;
    this.midi.dispose();
    this.input.dispose();
    this.offline.dispose();
    void this.live.dispose();
  }
}
