import type { Locator } from '@playwright/test';

/** A widget with a canvas, driven by a real pointer. Places are shares of its width and height. */
export class Picture {
  constructor(readonly widget: Locator) {}

  get page() {
    return this.widget.page();
  }

  async at(x: number, y = 0.5) {
    const box = await this.widget.boundingBox();
    return { x: box.x + x * box.width, y: box.y + y * box.height };
  }

  async hover(x: number, y = 0.5, steps = 1) {
    const point = await this.at(x, y);
    await this.page.mouse.move(point.x, point.y, { steps });
  }

  /** From and to an x, or an [x, y]. */
  async drag(from: number | number[], to: number | number[], { release = true } = {}) {
    await this.hover(...[from].flat());
    await this.page.mouse.down();
    await this.hover([to].flat()[0], [to].flat()[1], 3);
    if (release) await this.page.mouse.up();
  }

  async click(x: number, y = 0.5, clickCount = 1) {
    const point = await this.at(x, y);
    await this.page.mouse.click(point.x, point.y, { clickCount });
  }

  /** The red, green, blue and alpha of the canvas at a place. */
  colour(x: number, y: number) {
    return this.widget
      .locator('canvas')
      .evaluate(
        (canvas, [x, y]) => [...canvas.getContext('2d').getImageData(x * canvas.width, y * canvas.height, 1, 1).data],
        [x, y],
      );
  }

  /** Whether something is drawn at each place. */
  async inked(...places: number[][]) {
    const colours = await Promise.all(places.map(([x, y]) => this.colour(x, y)));
    return colours.map((colour) => colour[3] > 100);
  }

  /** The first and last frames in view. */
  view() {
    return this.widget.evaluate(({ view }) => [view.from, view.to]);
  }

  /** Touches, moves through each set of places, one for each finger, and lets go. */
  async touch(...steps: number[][]) {
    const session = await this.page.context().newCDPSession(this.page);
    for (const [index, fingers] of steps.entries()) {
      const touchPoints = await Promise.all(fingers.map(async (x, id) => ({ ...(await this.at(x)), id })));
      await session.send('Input.dispatchTouchEvent', { type: index === 0 ? 'touchStart' : 'touchMove', touchPoints });
    }
    await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await session.detach();
  }
}

/** Matches a number within some distance. */
export function near(value: number, distance: number) {
  return {
    asymmetricMatch: (actual) => Math.abs(actual - value) <= distance,
    toString: () => `${value} ± ${distance}`,
  };
}
