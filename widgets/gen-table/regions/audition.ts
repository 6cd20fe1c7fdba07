import { newAudioContext } from '../../../src/audio/devices/audio-session.ts';
import { bufferOf } from '../../../src/audio/devices/sounds.ts';
import type { TableData } from '../../../src/bridge/messages.ts';
import { sampleOf } from '../lanes.ts';
import type { Region } from '../../../src/format/regions/regions.ts';

/** The least fade out, in seconds, so that a cut in mid-wave does not click. */
const LEAST_FADE = 0.002;
/** The most that is played, in seconds, since the samples are copied first. */
const LONGEST = 30;
/** How long the context outlasts a sound, so that the next click is heard at once. */
const LINGER_MS = 10_000;

/** The table's frame at a frame of the audition, in which a loop is gone through twice. */
function frameAt({ from, loop }: Region, played: number): number {
  return loop && from + played >= loop.to ? from + played - (loop.to - loop.from) : from + played;
}

function samplesOf(table: TableData, region: Region): Float32Array {
  const { channels, sampleRate } = table;
  const { from, to, loop, fadeIn } = region;
  const frames = Math.min(to - from + (loop ? loop.to - loop.from : 0), Math.round(LONGEST * sampleRate));
  const fadeOut = Math.max(region.fadeOut, Math.min(LEAST_FADE * sampleRate, frames / 4));
  const played = new Float32Array(frames * channels);
  for (let frame = 0; frame < frames; frame++) {
    const gain = Math.min(1, fadeIn > 0 ? frame / fadeIn : 1, (frames - frame) / fadeOut);
    const at = frameAt(region, frame) * channels;
    // No limiter follows, and a table may hold any numbers.
    for (let channel = 0; channel < channels; channel++)
      played[frame * channels + channel] = gain * Math.max(-1, Math.min(1, sampleOf(table, at + channel) || 0));
  }
  return played;
}

/** Plays a region straight from its picture. It has a context of its own, so it needs no run and no recording gets it. */
export class RegionAudition {
  readonly #moved: () => void;
  #context: AudioContext | undefined;
  #playing: { source: AudioBufferSourceNode; region: Region; since: number; sampleRate: number } | undefined;
  #closing: ReturnType<typeof setTimeout> | undefined;
  #frame = 0;

  /** `moved` is called each frame while it plays, and once after. */
  constructor(moved: () => void) {
    this.#moved = moved;
  }

  /** The frame of the table that is sounding. */
  get position(): number | undefined {
    if (!this.#playing || !this.#context) return undefined;
    const { region, since, sampleRate } = this.#playing;
    return Math.min(region.to, frameAt(region, (this.#context.currentTime - since) * sampleRate));
  }

  /** Throws when the browser cannot play a sound of this rate. */
  play(table: TableData, region: Region): void {
    this.stop();
    const buffer = bufferOf({ ...table, samples: samplesOf(table, region) });
    const context = (this.#context ??= newAudioContext());
    const source = new AudioBufferSourceNode(context, { buffer });
    clearTimeout(this.#closing);
    source.connect(context.destination);
    source.onended = () => this.#playing?.source === source && this.stop();
    source.start();
    if (context.state !== 'running') void context.resume().catch(() => this.stop());
    this.#playing = { source, region, since: context.currentTime, sampleRate: table.sampleRate };
    this.#follow();
  }

  /** Says whether it was playing. */
  stop(): boolean {
    if (!this.#playing) return false;
    this.#playing.source.stop();
    this.#playing = undefined;
    cancelAnimationFrame(this.#frame);
    this.#closing = setTimeout(() => this.close(), LINGER_MS);
    this.#moved();
    return true;
  }

  close(): void {
    this.stop();
    clearTimeout(this.#closing);
    void this.#context?.close();
    this.#context = undefined;
  }

  #follow(): void {
    this.#frame = requestAnimationFrame(() => this.#follow());
    this.#moved();
  }
}
