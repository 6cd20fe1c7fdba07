/** What one link makes of its sources' values. */

import { parseFormula } from '../../format/links/formula.ts';
import type { Link, MuxFunction } from '../../format/links/links.ts';
import { applyCurve } from '../range.ts';

export interface Span {
  min: number;
  max: number;
}

export const UNIT: Span = { min: 0, max: 1 };

const ordered =
  (holds: (a: number, b: number) => boolean) =>
  (values: number[]): number =>
    Number(values.slice(1).every((value, index) => holds(values[index]!, value)));

const MUX: Record<MuxFunction, (values: number[]) => number> = {
  max: (values) => Math.max(...values),
  min: (values) => Math.min(...values),
  '-max': (values) => 0 - Math.max(...values),
  '-min': (values) => 0 - Math.min(...values),
  '>': ordered((a, b) => a > b),
  '>=': ordered((a, b) => a >= b),
  '<': ordered((a, b) => a < b),
  '<=': ordered((a, b) => a <= b),
  '=': ordered((a, b) => a === b),
};

function share(value: number, { min, max }: Span): number {
  return max === min ? 0 : (value - min) / (max - min);
}

/** Undefined leaves the targets alone. A normalised link's result is a place in each target's range. */
export type Transfer = (values: readonly number[], spans: readonly Span[]) => number | undefined;

/** `link.reverse` is read at each call, since another link may set it. */
export function transferOf(link: Link): Transfer {
  const formula = link.formula.trim() === '' ? undefined : parseFormula(link.formula);
  return (values, spans) => {
    const sources = values.map((value, index) => (link.normalized ? share(value, spans[index] ?? UNIT) : value));
    const x = MUX[link.muxFunction](sources);
    if (x < (link.triggerMin ?? x) || x > (link.triggerMax ?? x)) return undefined;
    const span = link.normalized ? UNIT : (spans[0] ?? UNIT);
    let result = x;
    if (formula)
      result = formula.evaluate((name, isQuoted) =>
        name === 'x' && !isQuoted ? x : sources[link.from.indexOf(name)]!,
      );
    else if (link.responseCurve !== 'linear') {
      result = span.min + applyCurve(link.responseCurve, share(x, span)) * (span.max - span.min);
    }
    if (link.reverse) result = span.max - result;
    return Number.isFinite(result) ? result : undefined;
  };
}
