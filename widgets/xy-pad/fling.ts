import type { Point } from '../base/geometry.ts';

/** Folds any distance into 0–1, as a ball between two walls does. */
function bounce(distance: number): number {
  return Math.abs(distance - 2 * Math.round(distance / 2));
}

/** Where a ball is, some seconds after it left a place at a speed. All are in shares of the pad. */
export function flungTo(from: Point, speed: Point, seconds: number): Point {
  return { x: bounce(from.x + speed.x * seconds), y: bounce(from.y + speed.y * seconds) };
}
