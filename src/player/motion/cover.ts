/** Finds the widgets that can be drawn on a canvas above the whole form, and still look as they do in their own place. */

import { encloses, grown, overlaps } from '../../format/bounds.ts';
import type { Bounds, Widget } from '../../format/model.ts';
import { rotationOf } from '../../../widgets/base/geometry.ts';

/** A widget that is on show, with those that it holds. Siblings are in the order in which they are painted. */
export interface Shown<Item> {
  item: Item;
  props: Widget;
  children: Shown<Item>[];
}

/** Neighbours often share an edge, where no part moves. */
const EDGE = 1;

/** All that a widget and its children may paint on, from its parent's corner. */
function reachOf({ props, children }: Shown<unknown>): Bounds {
  const { left, top, width, height } = props.bounds;
  const { x, y } = rotationOf(props);
  const boxes = [{ left: 0, top: 0, width, height }, ...children.map(reachOf)];
  const furthest = (from: number, length: number): number => Math.max(Math.abs(from), Math.abs(from + length));
  const radius = Math.max(
    ...boxes.map((box) => Math.hypot(furthest(box.left - x, box.width), furthest(box.top - y, box.height))),
  );
  return grown({ left: left + x, top: top + y, width: 0, height: 0 }, radius);
}

export class Cover<Item> {
  /** On the form, from the bottom up. */
  readonly #boxes: Bounds[] = [];
  /** The place among those of each widget that is not turned, faded or cut. */
  readonly #plain = new Map<Item, number>();

  constructor(widgets: readonly Shown<Item>[]) {
    this.#add(widgets, 0, 0, [], true);
  }

  /** A widget's place on the form, if it is plain and nothing lies over it. */
  clearPlaceOf(item: Item): Bounds | undefined {
    const index = this.#plain.get(item);
    if (index === undefined) return undefined;
    const boxes = this.#boxes;
    const inner = grown(boxes[index]!, -EDGE);
    for (let above = index + 1; above < boxes.length; above++) if (overlaps(inner, boxes[above]!)) return undefined;
    return boxes[index];
  }

  #add(widgets: readonly Shown<Item>[], x: number, y: number, clips: Bounds[], isOpaque: boolean): void {
    for (const widget of widgets) {
      const { item, props, children } = widget;
      const isTurned = rotationOf(props).radians !== 0;
      const { left, top, width, height } = isTurned ? reachOf(widget) : props.bounds;
      const box = { left: left + x, top: top + y, width, height };
      const opaque = isOpaque && props.style.opacity >= 1;
      if (opaque && !isTurned && clips.every((clip) => encloses(clip, box))) this.#plain.set(item, this.#boxes.length);
      this.#boxes.push(box);
      if (!isTurned && children.length > 0)
        this.#add(children, box.left, box.top, props.clipChildren ? [...clips, box] : clips, opaque);
    }
  }
}
