/** Draws what a link makes of its first source. */

import { html, nothing, svg, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Link, ResponseCurve } from '../../format/links/links.ts';
import { findEnd } from '../../state/links/link-ends.ts';
import { transferOf, UNIT, type Span } from '../../state/links/link-maths.ts';
import { applyCurve, clamp } from '../../state/range.ts';
import type { Controls } from '../open-instrument.ts';

const POINTS = 120;

/** From 0 to 100 both ways, as shares of the two ranges. Undefined where the link leaves its targets alone. */
type Point = [x: number, y: number] | undefined;

export interface Response {
  source: Span;
  target: Span;
  points: Point[];
  now: { input: number; output: number | undefined; point: Point };
}

/** The other sources are held where they are. Undefined when the link cannot be worked out. */
export function responseOf(link: Link, controls: Controls): Response | undefined {
  const [sources, [name]] = [link.from.map((each) => findEnd(controls, each)), link.to];
  let transfer;
  try {
    transfer = transferOf(link);
  } catch {
    return undefined;
  }
  if (!sources[0] || name === undefined) return undefined;
  const [values, spans] = [sources.map((end) => end.read()), sources.map(({ span }) => span)];
  const [source, end] = [spans[0]!, findEnd(controls, name)];
  const { min, max } = link.normalized ? end.span : UNIT;
  const output = (input: number): number | undefined => {
    const result = transfer(values.with(0, input), spans);
    return result === undefined ? undefined : min + result * (max - min);
  };
  const inputs = Array.from({ length: POINTS + 1 }, (_, i) => source.min + ((source.max - source.min) * i) / POINTS);
  const results = inputs.flatMap((input) => output(input) ?? []);
  const target = end.bounded ? end.span : { min: Math.min(0, ...results), max: Math.max(1, ...results) };
  const share = (value: number, span: Span): number =>
    clamp((100 * (value - span.min)) / (span.max - span.min) || 0, 0, 100);
  const point = (input: number, result = output(input)): Point =>
    result === undefined ? undefined : [share(input, source), share(result, target)];
  const [input, result] = [values[0]!, output(values[0]!)];
  const delivered = result !== undefined && end.bounded ? clamp(result, target.min, target.max) : result;
  return {
    source,
    target,
    points: inputs.map((each) => point(each)),
    now: { input, output: delivered, point: point(input) },
  };
}

function pathOf(points: readonly Point[]): string {
  const step = (point: Point, i: number): string =>
    point ? `${points[i - 1] ? 'L' : 'M'}${point[0].toFixed(1)} ${(100 - point[1]).toFixed(1)}` : '';
  return points.map(step).join('');
}

function short(value: number): string {
  return String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(3)));
}

/** A small picture of a curve, for a list or a button. */
export function sketch(points: readonly Point[]): TemplateResult {
  return html`<svg class="sketch" viewBox="0 0 100 100" aria-hidden="true"><path d=${pathOf(points)} /></svg>`;
}

export function curvePoints(curve: ResponseCurve): Point[] {
  return Array.from({ length: 41 }, (_, i) => [2.5 * i, 100 * applyCurve(curve, i / 40)]);
}

/** While designing, the stage's controls cannot be played. With `move`, dragging across the plot stands in for them. */
export function plot(
  { from, to }: Link,
  { source, target, points, now }: Response,
  move?: (value: number) => void,
): TemplateResult {
  const span = ({ min, max }: Span): string => `${short(min)} to ${short(max)}`;
  const grid = [25, 50, 75].map((at) => svg`<path class="grid" d="M${at} 0V100M0 ${at}H100" />`);
  const place = now.point && `left:${now.point[0]}%;bottom:${now.point[1]}%`;
  const handle = html`<input
    type="range"
    aria-label="Try ${from[0]}"
    title="Drag to move ${from[0]}"
    min=${source.min}
    max=${source.max}
    step="any"
    .value=${live(String(now.input))}
    @input=${(event: Event) => move?.((event.target as HTMLInputElement).valueAsNumber)}
  />`;
  return html`<figure class="plot">
    <div class="axis upright" aria-hidden="true">
      <span>${short(target.max)}</span><span>${short(target.min)}</span>
    </div>
    <div class="area" role="img" aria-label="${to[0]}, ${span(target)}, against ${from[0]}, ${span(source)}">
      <svg viewBox="0 0 100 100" preserveAspectRatio="none">
        ${grid}
        <path class="curve" d=${pathOf(points)} />
      </svg>
      ${place ? html`<span class="now" style=${place}></span>` : nothing}
    </div>
    ${move ? handle : nothing}
    <figcaption class="axis">
      <span aria-hidden="true">${short(source.min)}</span>
      <span class="reading truncate"
        >${short(now.input)} → ${now.output === undefined ? 'no change' : short(now.output)}</span
      >
      <span aria-hidden="true">${short(source.max)}</span>
    </figcaption>
  </figure>`;
}
