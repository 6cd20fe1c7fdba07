/** Features as lines of text. */

import { valuesOf, type Features } from './vamp/extraction.ts';

const DIGITS = 6;

/** A number as C's `%g` writes it. */
function general(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  // C rounds an exact half to the even digit, and JavaScript away from zero.
  const isHalfAboveEven = /[02468]50{20}e/.test(value.toExponential(DIGITS + 20));
  const rounded = (isHalfAboveEven ? value * (1 - 1e-12) : value).toExponential(DIGITS - 1);
  const [mantissa, exponent] = rounded.split('e').map(Number) as [number, number];
  if (exponent >= -4 && exponent < DIGITS) return String(Number(rounded));
  return `${mantissa}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

/** What `vamp-simple-host` prints. With a `frameRate`, times are frames, as with its `-s`. */
export function* hostLines(features: Features, frameRate?: number): Generator<string> {
  for (const [index, time] of features.times.entries()) {
    const when = frameRate ? Math.round(time * frameRate) : `${time < 0 ? '-' : ' '}${Math.abs(time).toFixed(9)}`;
    const values = valuesOf(features, index).map((value) => ` ${general(value)}`);
    yield `${when}:${values.join('')} ${features.labels.get(index) ?? ''}`;
  }
}

function cell(text: string): string {
  // A spreadsheet would run text that starts as a formula does.
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A heading, then a row for each feature: seconds, frame, its values, and its label if any has one. */
export function toCsv(features: Features, sampleRate: number): string {
  const { output, bins, times, values, labels } = features;
  const names = Array.from({ length: bins }, (_, bin) =>
    cell(output.binNames?.[bin] ?? (bins === 1 ? output.identifier : `${output.identifier}${bin + 1}`)),
  );
  const rows = [['seconds', 'frame', ...names, ...(labels.size > 0 ? ['label'] : [])].join()];
  times.forEach((time, index) => {
    const row = [time.toFixed(9), String(Math.round(time * sampleRate))];
    for (const value of values.subarray(index * bins, (index + 1) * bins)) {
      row.push(Number.isNaN(value) ? '' : String(Number(value.toPrecision(7))));
    }
    if (labels.size > 0) row.push(cell(labels.get(index) ?? ''));
    rows.push(row.join());
  });
  return `${rows.join('\n')}\n`;
}
