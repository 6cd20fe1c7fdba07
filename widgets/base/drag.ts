import { localPoint, type Placed, type Point } from './geometry.ts';

/** How much of a movement counts while Shift is held. */
const FINE = 0.1;

export interface DragStep {
  /** Where the pointer is. */
  at: Point;
  /** How far it has moved since the last step, less while Shift is held. */
  by: Point;
}

export interface DragHandlers {
  move?(step: DragStep, event: PointerEvent): void;
  /** Called exactly once. `released` is false when the browser or the widget cut the drag short. */
  end(released: boolean): void;
}

/** Follows one pointer from its press, wherever it goes. Each finger has its own drag. Returns a way to cut it short. */
export function drag(widget: Placed, press: PointerEvent, handlers: DragHandlers): () => void {
  const listening = new AbortController();
  let last = localPoint(widget, press);
  const finish = (released: boolean): void => {
    if (listening.signal.aborted) return;
    listening.abort();
    handlers.end(released);
  };
  const follow = (event: PointerEvent): void => {
    if (event.pointerId !== press.pointerId) return;
    if (event.type !== 'pointermove') return finish(event.type === 'pointerup');
    // A hidden widget cannot be measured, and a mouse with no button down was released where we could not see it.
    if (event.buttons === 0 || widget.getClientRects().length === 0) return finish(false);
    const at = localPoint(widget, event);
    const gain = event.shiftKey ? FINE : 1;
    const by = { x: (at.x - last.x) * gain, y: (at.y - last.y) * gain };
    last = at;
    handlers.move?.({ at, by }, event);
  };
  const options = { signal: listening.signal, capture: true };
  for (const type of ['pointermove', 'pointerup', 'pointercancel'] as const) {
    window.addEventListener(type, follow, options);
  }
  // A script's made-up event has no pointer to capture.
  if (press.isTrusted) (press.composedPath()[0] as Element).setPointerCapture(press.pointerId);
  return () => finish(false);
}
