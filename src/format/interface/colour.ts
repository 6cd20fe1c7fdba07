import names from 'color-name';
import { own, type Json } from '../json/json.ts';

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

/** Red, green, blue and alpha in 0–255, for a name, a hex colour or `rgb()`. */
export function colourParts(value: Json | undefined): number[] | undefined {
  const text = typeof value === 'string' ? value.toLowerCase() : '';
  if (text === 'transparent') return [0, 0, 0, 0];
  const hex = text.slice(1).replace(/./g, text.length <= 5 ? '$&$&' : '$&');
  const listed = [...text.matchAll(/([\d.]+)(%?)/g)].map(([, number, percent], index) => {
    return Number(number) * (percent ? 2.55 : index === 3 ? 255 : 1);
  });
  let parts: readonly number[] | undefined = own<readonly number[]>(names, text);
  if (text.startsWith('#')) parts = hex.match(/../g)?.map((pair) => parseInt(pair, 16));
  else if (text.startsWith('rgb')) parts = listed;
  return parts && parts.length >= 3 ? [...parts, 255].slice(0, 4) : undefined;
}
