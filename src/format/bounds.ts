/** How rectangles on the form lie to each other. */

import type { Bounds } from './model.ts';

export function union(boxes: readonly Bounds[]): Bounds {
  const left = boxes.reduce((least, box) => Math.min(least, box.left), Infinity);
  const top = boxes.reduce((least, box) => Math.min(least, box.top), Infinity);
  const right = boxes.reduce((most, box) => Math.max(most, box.left + box.width), -Infinity);
  const bottom = boxes.reduce((most, box) => Math.max(most, box.top + box.height), -Infinity);
  return { left, top, width: right - left, height: bottom - top };
}

export function grown({ left, top, width, height }: Bounds, by: number): Bounds {
  return { left: left - by, top: top - by, width: width + 2 * by, height: height + 2 * by };
}

export function overlaps(a: Bounds, b: Bounds): boolean {
  return a.top < b.top + b.height && b.top < a.top + a.height && a.left < b.left + b.width && b.left < a.left + a.width;
}

export function encloses(outer: Bounds, { left, top, width, height }: Bounds): boolean {
  const [right, bottom] = [outer.left + outer.width, outer.top + outer.height];
  return outer.left <= left && outer.top <= top && left + width <= right && top + height <= bottom;
}
