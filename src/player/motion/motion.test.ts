import { describe, expect, test } from 'vitest';
import { Cover } from './cover.ts';
import { Crowd, CROWD, REST_MS } from './crowd.ts';

describe('a crowd', () => {
  /** Moves some members together, at each of the times. */
  function moved(count, times) {
    const crowd = new Crowd();
    for (const time of times) for (let member = 0; member < count; member++) crowd.moved(member, time);
    return crowd;
  }
  const FRAMES = [0, 16, 33, 50];

  test('is many widgets that keep moving, and not a few, nor presets that are stepped through', () => {
    expect(moved(CROWD, FRAMES).review(60).size).toBe(CROWD);
    expect(moved(CROWD - 1, FRAMES).review(60).size).toBe(0);
    expect(moved(100, [0, 400, 800, 1200, 1600]).review(1610).size).toBe(0);
  });

  test('ends once they rest', () => {
    const crowd = moved(CROWD, FRAMES);
    expect(crowd.review(50 + REST_MS).size).toBe(CROWD);
    expect(crowd.review(51 + REST_MS).size).toBe(0);
    expect(crowd.isLarge).toBe(false);
  });

  test('goes on without one that is paused, and tries less and less often one that fails', () => {
    const crowd = moved(CROWD, FRAMES);
    const tries = [];
    for (let now = 100; now < 3300; now += 100) {
      for (let member = 0; member < CROWD; member++) crowd.moved(member, now);
      const ready = crowd.review(now);
      expect(ready.has(1)).toBe(true);
      if (ready.has(0) && tries.push(now)) crowd.pause(0, now, true);
    }
    expect(tries).toEqual([100, 200, 400, 800, 1600, 3200]);
  });
});

describe('the cover', () => {
  const shown = (item, [left, top, width, height], props = {}, children = []) => ({
    item,
    props: { bounds: { left, top, width, height }, style: { opacity: 1 }, ...props },
    children,
  });
  const knob = shown('knob', [10, 10, 40, 40]);
  const placeAmong = (...widgets) => new Cover(widgets).clearPlaceOf('knob');

  test('gives the place on the form of a widget that lies on others, or beside them', () => {
    const group = shown('group', [100, 200, 80, 80], { clipChildren: true }, [knob]);
    const place = placeAmong(shown('backdrop', [0, 0, 500, 500]), group, shown('neighbour', [149, 210, 40, 40]));
    expect(place).toEqual({ left: 110, top: 210, width: 40, height: 40 });
  });

  test('gives none for one that is covered, cut, faded or turned, even by what holds it', () => {
    expect(placeAmong(knob, shown('lid', [45, 45, 10, 10]))).toBeUndefined();
    expect(placeAmong(knob, shown('far', [300, 0, 9, 9], {}, [shown('child', [-280, 20, 9, 9])]))).toBeUndefined();
    expect(placeAmong(knob, shown('hand', [90, 20, 70, 2], { rotate: { radians: Math.PI } }))).toBeUndefined();
    for (const props of [{ clipChildren: true }, { style: { opacity: 0.5 } }, { rotate: { radians: 1 } }]) {
      expect(placeAmong(shown('group', [0, 0, 30, 80], props, [knob]))).toBeUndefined();
    }
  });
});
