import { fitCanvas, type Surface } from '../../../widgets/base/canvas.ts';
import { drawOverlay } from '../../../widgets/gen-table/draw-overlay.ts';
import { Viewport } from '../../../widgets/gen-table/viewport.ts';
import type { Sound } from '../../analysis/analyser.ts';
import { Peaks } from '../../analysis/peaks.ts';
import type { Features } from '../../analysis/vamp/extraction.ts';

/** The pyramid is quick to make, but a parameter can change many times a second. */
const pyramids = new WeakMap<Sound, Peaks>();

function short(value: number): string {
  return value.toLocaleString(
    'en-GB',
    Math.abs(value) < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 },
  );
}

/** Such as "12 events in 2.5 s", or "216 values in 2.5 s, from 0 to 0.8 V". */
export function summarise({ samples, channels, sampleRate }: Sound, { times, bins, values, output }: Features): string {
  const noun = `${bins === 0 ? 'event' : 'value'}${times.length === 1 ? '' : 's'}`;
  const count = `${short(times.length)} ${noun} in ${short(samples.length / channels / sampleRate)} s`;
  let [min, max] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return min > max ? count : `${count}, from ${short(min)} to ${short(max)} ${output.unit ?? ''}`.trimEnd();
}

function drawSound({ context, width, height }: Surface, sound: Sound, view: Viewport): void {
  const peaks = pyramids.get(sound) ?? new Peaks(sound.samples, sound.channels);
  pyramids.set(sound, peaks);
  peaks.extend(sound.samples.length);
  const edges = Array.from({ length: width + 1 }, (_, x) => view.frameAt(x / width));
  for (let channel = 0; channel < sound.channels; channel++) {
    const { min, max } = peaks.columns(channel, edges);
    max.forEach((top, x) =>
      context.fillRect(x, ((1 - top) * height) / 2, 1, Math.max(1, ((top - min[x]!) * height) / 2)),
    );
  }
}

/** Draws a whole sound with its features over it, or with neither clears the canvas. */
export function drawPreview(canvas: HTMLCanvasElement, found?: { sound: Sound; features: Features }): void {
  const surface = fitCanvas(canvas, canvas.clientWidth, canvas.clientHeight);
  surface?.context.clearRect(0, 0, surface.width, surface.height);
  if (!surface || !found) return;
  const { sound, features } = found;
  const style = getComputedStyle(canvas);
  const view = new Viewport();
  view.extent = { from: 0, to: sound.samples.length / sound.channels };
  surface.context.fillStyle = style.getPropertyValue('--border-strong');
  drawSound(surface, sound, view);
  drawOverlay(surface, features, view, sound.sampleRate, style.getPropertyValue('--accent-text'));
}
