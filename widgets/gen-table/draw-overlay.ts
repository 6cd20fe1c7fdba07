/** Draws a plugin's features over the waveform: events as markers, a few values as curves, many as a heat map. */

import type { Features } from '../../src/analysis/vamp/extraction.ts';
import { clamp } from '../../src/state/range.ts';
import type { Surface } from '../base/canvas.ts';
import { countBelow } from './snap.ts';
import type { Viewport } from './viewport.ts';

const MOST_CURVES = 4;
/** With less room than this each, in the form's pixels, markers shrink to ticks so that the waveform still shows. */
const MARKER_ROOM = 5;
const LABEL_ROOM = 48;

const extents = new WeakMap<Features, readonly [number, number]>();

function extentsOf(features: Features): readonly [number, number] {
  const known = features.output.extents ?? extents.get(features);
  if (known) return known;
  let [min, max] = [0, 0];
  for (const value of features.values) {
    if (value < min) min = value;
    if (value > max) max = value;
  }
  extents.set(features, [min, max]);
  return [min, max];
}

export function drawOverlay(surface: Surface, features: Features, view: Viewport, rate: number, colour: string): void {
  const { context, width, height, ratio } = surface;
  const { times, bins, values, labels } = features;
  // The features of column x are those from starts[x] up to starts[x + 1].
  const starts = Array.from({ length: width + 1 }, (_, x) => countBelow(times, view.frameAt(x / width) / rate - 1e-8));
  const room = width / ratio / Math.max(1, starts[width]! - starts[0]!);
  const xOf = (index: number): number => view.positionOf(times[index]! * rate) * width;
  const [min, max] = extentsOf(features);
  const share = (index: number, bin: number): number =>
    clamp((values[index * bins + bin]! - min) / (max - min || 1), 0, 1);
  context.save();
  context.fillStyle = context.strokeStyle = colour;
  if (bins === 0) drawMarkers(surface, starts, room >= MARKER_ROOM);
  else if (bins > MOST_CURVES) {
    for (let x = 0; x < width; x++) {
      const index = starts[x + 1]! - 1;
      for (let bin = 0; index >= 0 && bin < bins; bin += Math.ceil(bins / 128)) {
        context.globalAlpha = 0.8 * share(index, bin) || 0;
        context.fillRect(x, height * (1 - bin / bins), 1, (-height * Math.ceil(bins / 128)) / bins);
      }
    }
  } else {
    const margin = 4 * ratio;
    const yOf = (index: number, bin: number): number => height - margin - share(index, bin) * (height - 2 * margin);
    for (let bin = 0; bin < bins; bin++) {
      context.globalAlpha = 1 - bin / (MOST_CURVES + 1);
      drawCurve(surface, starts, times.length, xOf, (index) => yOf(index, bin));
    }
  }
  context.globalAlpha = 1;
  context.font = `${10 * ratio}px system-ui, sans-serif`;
  for (let index = starts[0]!; labels.size > 0 && room >= LABEL_ROOM && index < starts[width]!; index++) {
    context.fillText(labels.get(index) ?? '', xOf(index) + 4 * ratio, height / 4, room * ratio);
  }
  context.restore();
}

function drawMarkers({ context, width, height, ratio }: Surface, starts: readonly number[], tall: boolean): void {
  const line = Math.max(1, Math.round(ratio));
  for (let x = 0; x < width; x++) {
    if (starts[x] === starts[x + 1]) continue;
    if (!tall) {
      context.fillRect(x, height - 6 * ratio, 1, 6 * ratio);
      continue;
    }
    context.fillRect(x, 0, line, height);
    context.beginPath();
    context.moveTo(x + line / 2 - 4.5 * ratio, 0);
    context.lineTo(x + line / 2 + 4.5 * ratio, 0);
    context.lineTo(x + line / 2, 7 * ratio);
    context.fill();
  }
}

/** Where a column holds many features, the curve goes through the highest. */
function drawCurve(
  { context, width, ratio }: Surface,
  starts: readonly number[],
  count: number,
  xOf: (index: number) => number,
  yOf: (index: number) => number,
): void {
  context.beginPath();
  if (starts[0]! > 0) context.lineTo(xOf(starts[0]! - 1), yOf(starts[0]! - 1));
  for (let x = 0; x < width; x++) {
    let top = Infinity;
    for (let index = starts[x]!; index < starts[x + 1]!; index++) top = Math.min(top, yOf(index));
    if (Number.isFinite(top)) context.lineTo(xOf(starts[x]!), top);
  }
  if (starts[width]! < count) context.lineTo(xOf(starts[width]!), yOf(starts[width]!));
  context.lineWidth = 1.5 * ratio;
  context.lineJoin = 'bevel';
  context.stroke();
}
