import { expect, test, vi } from 'vitest';
import { Pacer } from './pacer.ts';

const FRAME_MS = 1000 / 60;

/** Changes 250 widgets in each of 300 frames, on a page where a redraw costs this much, and then stops. */
function play(msEach) {
  let [time, cost, next] = [0, 0, undefined];
  const pacer = new Pacer((callback) => (next = callback));
  const widgets = Array.from({ length: 250 }, () => ({
    value: 0,
    shown: 0,
    requestUpdate() {
      this.shown = this.value;
      cost += msEach;
    },
  }));
  const frame = () => {
    const callback = next;
    time += FRAME_MS * Math.max(1, Math.ceil(cost / FRAME_MS));
    [cost, next] = [0, undefined];
    callback(time);
  };
  let lag = 0;
  for (let value = 1; value <= 300; value++) {
    for (const widget of widgets) pacer.redraw(Object.assign(widget, { value }));
    lag = Math.max(lag, ...widgets.map(({ shown }) => value - shown));
    frame();
  }
  const rate = 300_000 / time;
  while (next) frame();
  return { rate, lag, shown: [...new Set(widgets.map(({ shown }) => shown))] };
}

test('a page that keeps up shows every change at once', () => {
  expect(play(0.02)).toMatchObject({ lag: 0, shown: [300] });
});

test('on a slow page widgets take turns, none is starved, and each ends on its last value', () => {
  const { rate, lag, shown } = play(0.2);
  expect(rate).toBeGreaterThan(54);
  expect(lag).toBeLessThan(8);
  expect(shown).toEqual([300]);
});

test("a gesture's steps are drawn once, in the next frame, unless the canvas has taken the widget", async () => {
  let next;
  const pacer = new Pacer((callback) => (next = callback));
  const [held, taken] = [0, 1].map(() => ({ requestUpdate: vi.fn() }));
  for (const widget of [held, held, taken]) pacer.redrawNext(widget);
  pacer.forget(taken);
  await Promise.resolve();
  expect(held.requestUpdate).not.toHaveBeenCalled();
  next(0);
  expect(held.requestUpdate).toHaveBeenCalledOnce();
  expect(taken.requestUpdate).not.toHaveBeenCalled();
});
