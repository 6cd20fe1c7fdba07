/** Response curves. Each takes 0–1 to 0–1, rising all the way. */

import type { ResponseCurve } from '../format/links/links.ts';

const BASES = { '': Math.E, '1': 10, '2': 100, '3': 1000 };

export function applyCurve(curve: ResponseCurve, position: number): number {
  if (curve === 'linear') return position;
  const p = Math.min(1, Math.max(0, position));
  if (curve === 'square') return p * p;
  if (curve === 'square_root') return Math.sqrt(p);
  const base = BASES[curve.slice(3) as keyof typeof BASES];
  return curve.startsWith('exp') ? (base ** p - 1) / (base - 1) : Math.log1p((base - 1) * p) / Math.log1p(base - 1);
}

/** The curve that undoes this one. */
export function inverseCurve(curve: ResponseCurve): ResponseCurve {
  if (curve === 'linear') return curve;
  if (curve.startsWith('square')) return curve === 'square' ? 'square_root' : 'square';
  return `${curve.startsWith('exp') ? 'log' : 'exp'}${curve.slice(3)}` as ResponseCurve;
}
