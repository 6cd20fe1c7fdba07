import type { Json } from './json.ts';

/** Narrower than CSS, so that a colour can never smuggle in a `url()` or a second declaration. */
const CSS_COLOUR = /^(#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})|[a-z]+|(rgb|hsl)a?\([\d\s.,%/+deg-]+\))$/i;

function hexByte(value: number): string {
  return Math.round(Math.min(255, Math.max(0, value)))
    .toString(16)
    .padStart(2, '0');
}

/** A CSS colour from a name, hex, `rgb()`/`rgba()` or `[r, g, b(, a)]` in 0–255. */
export function toColour(value: Json): string | undefined {
  if (typeof value === 'string') return CSS_COLOUR.test(value.trim()) ? value.trim() : undefined;
  if (!Array.isArray(value) || value.length < 3 || value.length > 4) return undefined;
  return value.every((part): part is number => Number.isFinite(part)) ? `#${value.map(hexByte).join('')}` : undefined;
}
