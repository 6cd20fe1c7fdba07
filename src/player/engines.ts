import { AudioInput } from '../audio/devices/audio-input.ts';
import { MidiDevices } from '../audio/devices/midi-devices.ts';
import type { GraphOptions } from '../audio/live/audio-graph.ts';
import { LiveEngine } from '../audio/live/live-engine.ts';
import { OfflineEngine } from '../audio/offline/offline-engine.ts';
import type { RunText } from '../audio/threads/run-text.ts';
import { csoundCandidates } from '../format/csd/csound-version.ts';
import type { Instrument } from '../format/model.ts';

/** A player's Csound hosts and devices. They outlive the projects that it opens. */
export class Engines {
  readonly offline: OfflineEngine;
  readonly live: LiveEngine;
  readonly midi = new MidiDevices();
  readonly input: AudioInput;
  #disposed = false;

  constructor(options: Partial<GraphOptions> = {}) {
    this.offline = new OfflineEngine(options.urls);
    this.live = new LiveEngine(this.offline, options);
    this.input = new AudioInput(this.live);
  }

  /** Loads the Csound that an instrument is likely to run on. `text` gives what Run would play, to be compiled ahead. */
  prepare(instrument: Instrument, text: () => RunText | undefined): void {
    if (instrument.text === '') return;
    this.offline.csound = csoundCandidates(instrument)[0]!;
    const load = (): void => {
      if (!this.#disposed) this.live.prepare(text).catch(() => undefined);
    };
    // Loading waits for the first paint. If it fails, Run tries again and reports why.
    requestAnimationFrame(() => setTimeout(load));
  }

  dispose(): void {
    this.#disposed = true;
    this.midi.dispose();
    this.input.dispose();
    this.offline.dispose();
    void this.live.dispose();
  }
}
