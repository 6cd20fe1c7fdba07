/** Pictures of a signal, drawn in device pixels. */

import { contrast, READABLE } from '../../src/format/theme/contrast.ts';
import { clamp } from '../../src/state/range.ts';
import type { Surface } from '../base/canvas.ts';

export interface PlotLook {
  trace: string;
  text: string;
  font: string;
  /** In CSS pixels. */
  lineWidth: number;
  fontSize: number;
  /** Whether frequencies are spaced by octaves. */
  logarithmic: boolean;
  /** Whether rules and their numbers are drawn. */
  grid: boolean;
  /** Whether a spectrogram shows levels as hues. */
  rainbow: boolean;
}

/** Magnitudes from 0 Hz to half the rate, where 1 is full scale. */
export interface Spectrum {
  magnitudes: Float32Array;
  sampleRate: number;
}

const FLOOR_DB = -90;
const LOWEST_HERTZ = 20;
const GRID_ALPHA = 0.2;
const SHADES = 256;

function rule({ context, width, height, ratio }: Surface, look: PlotLook, xs: number[], ys: number[]): void {
  if (!look.grid) return;
  const line = Math.max(1, Math.floor(ratio));
  context.beginPath();
  for (const x of xs) context.rect(Math.round(x * width - line / 2), 0, line, height);
  for (const y of ys) context.rect(0, Math.round(y * height - line / 2), width, line);
  context.globalAlpha = GRID_ALPHA;
  context.fillStyle = look.text;
  context.fill();
  context.globalAlpha = 1;
}

function trace({ context, ratio }: Surface, look: PlotLook, path: Path2D): void {
  context.strokeStyle = look.trace;
  context.lineWidth = look.lineWidth * ratio;
  context.lineJoin = 'bevel';
  if (look.lineWidth > 0) context.stroke(path);
}

function level(sample: number | undefined): number {
  return 0.5 - 0.47 * clamp(sample || 0, -1.06, 1.06);
}

export function drawWaveform(surface: Surface, look: PlotLook, samples: Float32Array = new Float32Array(0)): void {
  const { context, width, height, ratio } = surface;
  rule(surface, look, [0.25, 0.5, 0.75], [level(0.5), 0.5, level(-0.5)]);
  if (samples.length <= 2 * width) {
    const path = new Path2D();
    samples.forEach((sample, i) => path.lineTo((i / (samples.length - 1)) * width, level(sample) * height));
    return trace(surface, look, path);
  }
  const pen = look.lineWidth * ratio;
  context.fillStyle = look.trace;
  for (let x = 0; x < width; x++) {
    let [top, bottom] = [1, 0];
    const end = Math.min(samples.length - 1, ((x + 1) * samples.length) / width);
    for (let i = Math.floor((x * samples.length) / width); i <= end; i++) {
      top = Math.min(top, level(samples[i]));
      bottom = Math.max(bottom, level(samples[i]));
    }
    context.fillRect(x + 0.5 - pen / 2, top * height - pen / 2, Math.max(1, pen), (bottom - top) * height + pen);
  }
}

export function drawLissajous(surface: Surface, look: PlotLook, xs?: Float32Array, ys?: Float32Array): void {
  const { width, height } = surface;
  const side = Math.min(width, height);
  const count = Math.min(xs?.length ?? 0, ys?.length ?? 0, 4096);
  const path = new Path2D();
  rule(surface, look, [0.5], [0.5]);
  for (let i = 0; i < count; i++) {
    path.lineTo(width / 2 + (0.5 - level(xs![i])) * side, height / 2 + (level(ys![i]) - 0.5) * side);
  }
  trace(surface, look, path);
}

function hertzAt(position: number, top: number, { logarithmic }: PlotLook): number {
  return logarithmic ? LOWEST_HERTZ * (top / LOWEST_HERTZ) ** position : position * top;
}

/** Round frequencies, with their names and places along the axis. */
function ticks(top: number, pixels: number, look: PlotLook): [name: string, position: number][] {
  const roomy = pixels > 26 * look.fontSize;
  const octaves = roomy ? [50, 100, 200, 500, 1000, 2000, 5000, 10000] : [100, 1000, 10000];
  const step = 10 ** Math.floor(Math.log10(top / 2)) / 2;
  const even = Array.from({ length: Math.floor(top / step) }, (_, i) => (i + 1) * step);
  const every = Math.ceil((even.length * 4 * look.fontSize) / pixels);
  return (look.logarithmic ? octaves : even.filter((_, i) => (i + 1) % every === 0))
    .map((hertz): [string, number] => [
      hertz < 1000 ? String(hertz) : `${hertz / 1000}k`,
      look.logarithmic ? Math.log(hertz / LOWEST_HERTZ) / Math.log(top / LOWEST_HERTZ) : hertz / top,
    ])
    .filter(([, position]) => position < 0.95);
}

/** The level, from 0 at the floor to 1 at full scale, in each of `count` bands along the frequency axis. */
function bands({ magnitudes, sampleRate }: Spectrum, count: number, look: PlotLook): Float32Array {
  const binAt = (band: number): number =>
    (hertzAt(band / count, sampleRate / 2, look) / (sampleRate / 2)) * (magnitudes.length - 1);
  const share = (bin: number): number =>
    clamp(1 - (20 * Math.log10(magnitudes[Math.min(bin, magnitudes.length - 1)]! || 0)) / FLOOR_DB || 0, 0, 1);
  const shares = new Float32Array(count);
  for (let band = 0, from = binAt(0); band < count; band++) {
    const to = binAt(band + 1);
    let loudest = Math.ceil(from);
    for (let bin = loudest + 1; bin < to; bin++) if (magnitudes[bin]! > magnitudes[loudest]!) loudest = bin;
    const atEdge = share(Math.floor(from)) * (1 - (from % 1)) + share(Math.floor(from) + 1) * (from % 1);
    shares[band] = loudest < to ? Math.max(atEdge, share(loudest)) : atEdge;
    from = to;
  }
  return shares;
}

function setText({ context, ratio }: Surface, look: PlotLook): void {
  context.font = `${look.fontSize * ratio}px ${look.font}`;
  context.fillStyle = look.text;
}

export function drawSpectrum(surface: Surface, look: PlotLook, spectrum?: Spectrum): void {
  const { context, width, height, ratio } = surface;
  const marks = ticks((spectrum?.sampleRate ?? 48000) / 2, width / ratio, look);
  const decibels = [-30, -60];
  rule(
    surface,
    look,
    marks.map(([, position]) => position),
    decibels.map((each) => each / FLOOR_DB),
  );
  if (spectrum) {
    const count = Math.ceil(width / ratio);
    const path = new Path2D();
    bands(spectrum, count, look).forEach((share, band) => {
      path.lineTo((band / (count - 1)) * width, (1 - share) * (height + look.lineWidth * ratio));
    });
    const area = new Path2D(path);
    area.lineTo(width, height);
    area.lineTo(0, height);
    context.globalAlpha = 0.22;
    context.fillStyle = look.trace;
    context.fill(area);
    context.globalAlpha = 1;
    trace(surface, look, path);
  }
  if (!look.grid || height / ratio < 6 * look.fontSize) return;
  setText(surface, look);
  for (const [name, x] of marks) context.fillText(name, x * width + 3 * ratio, (look.fontSize + 2) * ratio);
  for (const each of decibels) context.fillText(`−${-each} dB`, 4 * ratio, (each / FLOOR_DB) * height - 3 * ratio);
}

/** The pixel for each of `SHADES` levels. Louder is more opaque, and the loudest nearly white, or black on a light display. */
function shadesOf({ trace, text, rainbow }: PlotLook): Uint32Array {
  const context = new OffscreenCanvas(SHADES, 1).getContext('2d', { willReadFrequently: true })!;
  const loudest = contrast(text, '#ffffff') >= READABLE ? '#000000' : '#ffffff';
  for (let shade = 0; shade < SHADES; shade++) {
    const share = shade / (SHADES - 1);
    const paint = (colour: string, opacity: number): void => {
      Object.assign(context, { fillStyle: colour, globalAlpha: clamp(opacity, 0, 1) });
      context.fillRect(shade, 0, 1, 1);
    };
    if (rainbow) paint(`hsl(${Math.round(360 * share)} 100% ${Math.round(50 * Math.min(1, 2 * share))}%)`, 1);
    else {
      paint(trace, 1.6 * share ** 2);
      paint(loudest, 3 * (share - 0.72));
    }
  }
  return new Uint32Array(context.getImageData(0, 0, SHADES, 1).data.buffer);
}

/** Spectra side by side, the newest on the right. */
export class Spectrogram {
  #history: ImageData | undefined;
  #colours = '';
  #shades: Uint32Array = new Uint32Array(0);

  add({ width, height, ratio }: Surface, look: PlotLook, spectrum: Spectrum, pixels: number): void {
    const colours = `${look.trace} ${look.text} ${look.rainbow}`;
    if (colours !== this.#colours) [this.#colours, this.#shades, this.#history] = [colours, shadesOf(look), undefined];
    if (this.#history?.width !== width || this.#history.height !== height) this.#history = new ImageData(width, height);
    const history = new Uint32Array(this.#history.data.buffer);
    const step = clamp(Math.round(pixels * ratio), 1, width);
    // Each row's oldest pixels land at the end of the row above, where the newest go.
    history.copyWithin(0, step);
    bands(spectrum, height, look).forEach((share, band) => {
      const end = (height - band) * width;
      history.fill(this.#shades[Math.round(share * (SHADES - 1))]!, end - step, end);
    });
  }

  draw(surface: Surface, look: PlotLook, sampleRate = 48000): void {
    const { context, width, height, ratio } = surface;
    const marks = ticks(sampleRate / 2, height / ratio, look);
    if (this.#history) context.putImageData(this.#history, width - this.#history.width, height - this.#history.height);
    context.globalCompositeOperation = 'destination-over';
    rule(
      surface,
      look,
      [],
      marks.map(([, position]) => 1 - position),
    );
    context.globalCompositeOperation = 'source-over';
    if (!look.grid || height / ratio < 6 * look.fontSize) return;
    setText(surface, look);
    for (const [name, y] of marks) context.fillText(name, 4 * ratio, (1 - y) * height + (look.fontSize + 1) * ratio);
  }
}
