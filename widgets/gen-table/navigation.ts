/** Zooming and scrolling by keys and by dragging. */

import type { Drag, Place } from './pointers.ts';
import type { Span, Viewport } from './viewport.ts';

const SCROLLBAR_HEIGHT = 9;

export function isOnScrollbar(view: Viewport, { y, height }: Place): boolean {
  return view.zoomed && (1 - y) * height <= Math.min(SCROLLBAR_HEIGHT, height / 4);
}

/** Drags the scrollbar's thumb, or else the picture itself. */
export function scrollDrag(view: Viewport, start: Place, changed: () => void): Drag {
  const whole = view.extent.to - view.extent.from;
  const onBar = isOnScrollbar(view, start);
  const pressed = view.extent.from + start.x * whole;
  if (onBar && (pressed < view.from || pressed > view.to)) view.scroll(pressed - (view.from + view.to) / 2);
  const { from } = view;
  const move = ({ x }: Place): void => {
    view.scroll(from + (x - start.x) * (onBar ? whole : -view.length) - view.from);
    changed();
  };
  move(start);
  return { move, end: () => undefined, cancel: () => undefined };
}

/** Says whether the key was one of these. Zooming closes in on the region when there is one. */
export function navigate(view: Viewport, key: string, region: Span | undefined): boolean {
  const inView = region && [(region.from + region.to) / 2, region.from, region.to];
  const centre = inView?.find((frame) => frame >= view.from && frame <= view.to) ?? (view.from + view.to) / 2;
  const scrolls: Record<string, number | undefined> = {
    ArrowLeft: -view.length / 10,
    ArrowRight: view.length / 10,
    PageUp: -view.length * 0.9,
    PageDown: view.length * 0.9,
    Home: view.extent.from - view.from,
    End: view.extent.to - view.to,
  };
  const margin = region ? (region.to - region.from) / 20 : 0;
  if (key === '+' || key === '=') view.zoom(2, centre);
  else if (key === '-' || key === '_') view.zoom(0.5, centre);
  else if (key === '0') view.show(view.extent);
  else if (key === 'Enter' && region) view.show({ from: region.from - margin, to: region.to + margin });
  else if (scrolls[key] !== undefined && view.zoomed) view.scroll(scrolls[key]);
  else return false;
  return true;
}
