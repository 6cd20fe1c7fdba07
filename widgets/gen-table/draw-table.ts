/** Draws lanes on a canvas, in device pixels. */

import { BUCKET } from '../../src/analysis/buckets.ts';
import type { Columns } from '../../src/analysis/peaks.ts';
import { clamp } from '../../src/state/range.ts';
import type { Surface } from '../base/canvas.ts';
import { depthOf, peaksOf, sampleOf, type Lane } from './lanes.ts';
import type { Viewport } from './viewport.ts';

export interface Look {
  filled: boolean;
  /** In the form's pixels. */
  strokeWidth: number;
}

/** The least width of a sample, in the form's pixels, for it to be drawn as a dot or as a step of its own. */
const DOT_ROOM = 9;
const STEP_ROOM = 3;
const PEAK_ALPHA = 0.62;
const SHARED_ALPHA = 0.45;

/** One sound channel of one lane. */
interface Strip extends Surface {
  lane: Lane;
  top: number;
  bottom: number;
  /** The frames in view, with one more on each side. */
  first: number;
  last: number;
  /** The opacity of what is filled; 0 draws only the outline. */
  alpha: number;
  lineWidth: number;
  x(frame: number): number;
  y(value: number): number;
  sample(frame: number): number;
}

type Point = readonly [x: number, y: number];

export function drawGrid({ context, width, height, ratio }: Surface, rows: number, colour: string): void {
  const line = Math.max(1, Math.floor(ratio));
  const divisions = (pixels: number): number => clamp(2 ** Math.floor(Math.log2(pixels / ratio / 18)), 2, 16);
  const [across, down] = [divisions(width), rows * divisions(height / rows / 1.5)];
  context.fillStyle = '#00000000';
  context.fillStyle = colour;
  context.beginPath();
  for (let i = 1; i < across; i++) context.rect(Math.round((i * width) / across - line / 2), 0, line, height);
  for (let i = 1; i < down; i++) context.rect(0, Math.round((i * height) / down - line / 2), width, line);
  context.fill();
}

export function drawLane(surface: Surface, lane: Lane, view: Viewport, look: Look): void {
  const { context, width, height, ratio } = surface;
  const { length, channels, isPreview } = lane.table;
  const loaded = isPreview ? length : lane.table.loaded;
  const edges = Float64Array.from({ length: width + 1 }, (_, x) => view.frameAt(x / width) * lane.stretch);
  const room = width / ratio / (view.length * lane.stretch);
  const stripHeight = (lane.height * height) / channels;
  for (let channel = 0; channel < channels; channel++) {
    const top = lane.top * height + channel * stripHeight;
    const strip: Strip = {
      ...surface,
      lane,
      top,
      bottom: top + stripHeight,
      first: Math.max(0, Math.floor(edges[0]!) - 1),
      last: Math.min(Math.floor(loaded / channels) - 1, Math.ceil(edges[width]!)),
      alpha: look.filled ? (lane.shared ? SHARED_ALPHA : 1) : 0,
      lineWidth: look.strokeWidth * ratio,
      x: (frame) => view.positionOf(frame / lane.stretch) * width,
      y: (value) => top + clamp(depthOf(lane, value) || 0, 0, 1) * stripHeight,
      sample: (frame) => sampleOf(lane.table, frame * channels + channel) || 0,
    };
    if (strip.last < strip.first) return;
    context.save();
    setColours(strip);
    if (lane.shape === 'switches' && room >= 1) drawSwitches(strip);
    else if (lane.shape === 'steps' && room >= STEP_ROOM) drawSteps(strip);
    else if (room * ratio >= 1) drawSamples(strip, room >= DOT_ROOM && view.zoomed);
    else drawColumns(strip, peaksOf(lane.table).columns(channel, rounded(edges)), edges);
    context.restore();
  }
}

/** Wide columns end where a bucket of peaks does, so no sample need be read. That moves an edge by an eighth of a pixel at most. */
function rounded(edges: Float64Array): Float64Array {
  const moved = edges.slice();
  for (let x = 1; x < edges.length - 1; x++) {
    const width = Math.min(edges[x]! - edges[x - 1]!, edges[x + 1]! - edges[x]!);
    if (width >= 4 * BUCKET) moved[x] = BUCKET * Math.round(edges[x]! / BUCKET);
  }
  return moved;
}

function setColours({ context, lane, top, bottom, lineWidth }: Strip): void {
  context.strokeStyle = lane.stroke;
  context.lineWidth = lineWidth;
  context.lineJoin = 'round';
  context.fillStyle = lane.fill[0]!;
  if (lane.fill.length === 1) return;
  const gradient = context.createLinearGradient(0, bottom, 0, top);
  const stops = lane.fill.filter((colour) => CSS.supports('color', colour));
  stops.forEach((colour, i) => gradient.addColorStop(i / Math.max(1, stops.length - 1), colour));
  context.fillStyle = gradient;
}

function drawCurve(strip: Strip, points: readonly Point[]): void {
  const { context, alpha, lineWidth } = strip;
  if (points.length === 0) return;
  const line = new Path2D();
  for (const [x, y] of points) line.lineTo(x, y);
  if (alpha > 0) {
    const area = new Path2D(line);
    area.lineTo(points.at(-1)![0], strip.y(0));
    area.lineTo(points[0]![0], strip.y(0));
    context.globalAlpha = alpha;
    context.fill(area);
  }
  context.globalAlpha = 1;
  if (lineWidth > 0) context.stroke(line);
}

/** Each sample stands in the middle of the width that a region of that one sample covers. */
function drawSamples(strip: Strip, dots: boolean): void {
  const { context, first, last, ratio } = strip;
  const points: Point[] = [];
  for (let frame = first; frame <= last; frame++) points.push([strip.x(frame + 0.5), strip.y(strip.sample(frame))]);
  const ends: Point[] = [[strip.x(first), points[0]![1]], ...points, [strip.x(last + 1), points.at(-1)![1]]];
  drawCurve(dots ? { ...strip, alpha: strip.alpha * PEAK_ALPHA } : strip, ends);
  if (!dots) return;
  context.fillStyle = strip.lane.stroke;
  for (const [x, y] of points) {
    context.beginPath();
    context.arc(x, y, 2.5 * ratio, 0, 2 * Math.PI);
    context.fill();
  }
}

function drawSteps(strip: Strip): void {
  const { context, first, last, ratio, alpha, lineWidth } = strip;
  const gap = strip.x(first + 1) - strip.x(first) > 5 * ratio ? Math.max(1, Math.round(ratio)) : 0;
  const [bars, caps] = [new Path2D(), new Path2D()];
  for (let frame = first; frame <= last; frame++) {
    const [left, right, y] = [Math.round(strip.x(frame)), Math.round(strip.x(frame + 1)), strip.y(strip.sample(frame))];
    bars.rect(left, y, right - left - gap, strip.y(0) - y);
    if (alpha > 0) caps.moveTo(left, y);
    else caps.lineTo(left, y);
    caps.lineTo(alpha > 0 ? right - gap : right, y);
  }
  context.globalAlpha = alpha;
  context.fill(bars);
  context.globalAlpha = 1;
  if (lineWidth > 0 && (alpha === 0 || strip.lane.fill.length === 1)) context.stroke(caps);
}

function drawSwitches(strip: Strip): void {
  const { context, first, last, ratio, top, bottom, lane } = strip;
  for (let frame = first; frame <= last; frame++) {
    const [left, right] = [strip.x(frame), strip.x(frame + 1)];
    const gap = Math.min(1.5 * ratio, (right - left) / 8);
    const [x, y] = [Math.round(left + gap), Math.round(top + gap / 2)];
    context.globalAlpha = depthOf(lane, strip.sample(frame)) < 0.5 ? 1 : 0.16;
    context.beginPath();
    context.roundRect(x, y, Math.round(right - gap) - x, Math.round(bottom - gap / 2) - y, 2 * gap);
    context.fill();
  }
}

/** Whether a line through the columns shows all there is, as for an envelope and not for a sound seen from afar. */
function isSmooth(strip: Strip, highs: Float32Array, lows: Float32Array): boolean {
  let [thickness, travel] = [0, 0];
  for (let x = 1; x < highs.length; x++) {
    thickness += Math.abs(lows[x]! - highs[x]!);
    travel += Math.abs(lows[x]! + highs[x]! - lows[x - 1]! - highs[x - 1]!) / 2;
  }
  return thickness <= 2.2 * travel + (strip.bottom - strip.top) / 4 && travel < 8 * strip.width;
}

function drawColumns(strip: Strip, { min, max, rms }: Columns, edges: Float64Array): void {
  const { context, alpha, lineWidth, ratio } = strip;
  const count = max.findLastIndex((value) => !Number.isNaN(value)) + 1;
  const [highs, lows] = [max, min].map((values) => values.subarray(0, count).map((value) => strip.y(value || 0))) as [
    Float32Array,
    Float32Array,
  ];
  if (isSmooth(strip, highs, lows)) return drawCurve(strip, outline(strip, highs, lows, edges));
  // Upright rectangles are sharper than a path that zigzags, and many times quicker to fill.
  const bar = (x: number, a: number, b: number, least: number): void => {
    const size = Math.max(least, Math.abs(b - a));
    context.fillRect(x, (a + b - size) / 2, 1, size);
  };
  if (alpha === 0) {
    context.fillStyle = strip.lane.stroke;
    for (const edge of lineWidth > 0 ? [highs, lows] : []) {
      for (let x = 0; x < count; x++) bar(x, edge[x]!, edge[Math.max(0, x - 1)]!, lineWidth);
    }
    return;
  }
  const zero = strip.y(0);
  context.globalAlpha = alpha * PEAK_ALPHA;
  for (let x = 0; x < count; x++)
    bar(x, Math.min(highs[x]!, lows[x]!, zero), Math.max(highs[x]!, lows[x]!, zero), ratio);
  context.globalAlpha = alpha;
  for (let x = 0; x < count; x++) {
    bar(x, strip.y(clamp(max[x]!, 0, rms[x]!) || 0), strip.y(clamp(min[x]!, -rms[x]!, 0) || 0), 0);
  }
}

/** A line through the middle of each column, which reaches out to its peaks where it turns. */
function outline(strip: Strip, highs: Float32Array, lows: Float32Array, edges: Float64Array): Point[] {
  const points: Point[] = [];
  for (let x = 0; x < highs.length; x++) {
    const [high, low] = [highs[x]!, lows[x]!];
    const centre = clamp((edges[x]! + edges[x + 1]!) / 2 - 0.5, strip.first, strip.last);
    const [before, after] = [strip.sample(Math.floor(centre)), strip.sample(Math.ceil(centre))];
    const y = strip.y(before + (after - before) * (centre % 1));
    const neighbours = [highs[x - 1] ?? y, lows[x - 1] ?? y, highs[x + 1] ?? y, lows[x + 1] ?? y];
    const peaks = [high, low].filter((peak) => peak <= Math.min(...neighbours) || peak >= Math.max(...neighbours));
    for (const each of [y, ...peaks.filter((peak) => Math.abs(peak - y) > 1.5).flatMap((peak) => [peak, y])]) {
      points.push([x + 0.5, each]);
    }
  }
  return points;
}
