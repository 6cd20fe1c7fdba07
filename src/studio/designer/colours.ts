export type Rgba = [red: number, green: number, blue: number, alpha: number];

export const LIGHT_INK = '#dddddd';
const DARK_INK = '#222222';

let context: OffscreenCanvasRenderingContext2D | undefined;

/** The parts, each 0–255, of any colour that the browser knows. */
export function parseColour(colour: string): Rgba | undefined {
  if (!CSS.supports('color', colour)) return undefined;
  context ??= new OffscreenCanvas(1, 1).getContext('2d')!;
  context.fillStyle = '#000';
  context.fillStyle = colour;
  // It comes back as #rrggbb, or as rgba() when it is not opaque.
  const read = context.fillStyle;
  const parts =
    read[0] === '#' ? read.match(/\w\w/g)!.map((pair) => parseInt(pair, 16)) : read.match(/[\d.]+/g)!.map(Number);
  const [red = 0, green = 0, blue = 0, alpha = 1] = parts;
  return [red, green, blue, Math.round(alpha * 255)];
}

export function toHex([red, green, blue, alpha]: Rgba): string {
  const parts = alpha === 255 ? [red, green, blue] : [red, green, blue, alpha];
  return `#${parts.map((part) => Math.round(part).toString(16).padStart(2, '0')).join('')}`;
}

/** A text colour that can be read on a background. */
export function inkOn(background: unknown): string {
  const [red, green, blue] = (typeof background === 'string' && parseColour(background)) || [0, 0, 0];
  return 0.3 * red + 0.59 * green + 0.11 * blue > 150 ? DARK_INK : LIGHT_INK;
}
