/** Records what the studio plays, with a button in the top bar for as long as it lasts. */

import { html, type TemplateResult } from 'lit';
import { MAX_RECORDING_SECONDS, Recorder } from '../../audio/recorder/recorder.ts';
import { encodeWav, type WavFormat } from '../../engine/files/wav.ts';
import { safeName } from '../../format/files/bundle.ts';
import type { Studio } from '../api.ts';
import { download } from '../ui/index.ts';
import './export.css';

const TICK_MS = 500;

let recorder: Recorder | undefined;
let isStarting = false;
let hasButton = false;

function clock(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;
}

function renderButton(): TemplateResult | undefined {
  if (!recorder) return undefined;
  const label = 'Finish the recording';
  return html`<button class="button danger recording" aria-label=${label} title=${label} @click=${finishRecording}>
    ${clock(recorder.seconds)}
  </button>`;
}

export function isRecording(): boolean {
  return recorder !== undefined;
}

export function finishRecording(): void {
  recorder?.finish();
}

/** Starts the instrument if need be, and resolves once the recording has been saved. Stopping the sound finishes it. */
export async function record(studio: Studio, format: WavFormat): Promise<void> {
  if (recorder || isStarting) return;
  const name = `${safeName(studio.project.main)} recording.wav`;
  isStarting = true;
  // Listening begins first, so that the instrument's first samples are not missed.
  const current = await Recorder.start(studio.instrument.audio.speakers).finally(() => (isStarting = false));
  recorder = current;
  if (!hasButton) studio.addTopBarItem({ slot: 'end', order: -1, render: renderButton });
  hasButton = true;
  const ticks = setInterval(() => studio.refresh(), TICK_MS);
  const warn = (event: Event): void => event.preventDefault();
  addEventListener('beforeunload', warn);
  const isPlaying = studio.player.state === 'playing' || (await studio.run());
  const unsubscribe = studio.on('state', (state) => state === 'stopped' && current.finish());
  if (studio.player.state === 'stopped') current.finish();

  const sound = await current.sound;
  recorder = undefined;
  unsubscribe();
  clearInterval(ticks);
  removeEventListener('beforeunload', warn);
  studio.refresh();
  if (!isPlaying) throw new Error('Nothing was recorded, because the instrument did not start');
  download(name, encodeWav(sound, format));
  const limit = current.seconds >= MAX_RECORDING_SECONDS ? ', the longest that a recording can be' : '';
  studio.toast(`Saved ${name} (${clock(current.seconds)}${limit})`, { severity: 'success' });
}
