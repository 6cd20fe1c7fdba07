import type { PlayerPage } from '../../e2e/support/player.ts';

/** A widget with one channel, or with several when `channels` is given. */
export function widget(type: string, id: string, [left, top, width, height]: number[], { range, ...rest } = {}) {
  return { type, id, bounds: { left, top, width, height }, channels: [{ id, range }], ...rest };
}

/** A real mouse and real fingers. Places are shares of an element's width and height. */
export class Hands {
  #session;

  constructor(readonly player: PlayerPage) {}

  async at(target, x = 0.5, y = 0.5) {
    const box = await (typeof target === 'string' ? this.player.widget(target) : target).boundingBox();
    return { x: box.x + x * box.width, y: box.y + y * box.height };
  }

  async hover(target, x = 0.5, y = 0.5) {
    const point = await this.at(target, x, y);
    await this.player.page.mouse.move(point.x, point.y);
    return point;
  }

  /** `by` is in screen pixels. */
  async drag(target, [x, y], [dx, dy], button = 'left') {
    const { mouse } = this.player.page;
    const from = await this.hover(target, x, y);
    await mouse.down({ button });
    await mouse.move(from.x + dx, from.y + dy, { steps: 2 });
    await mouse.up({ button });
  }

  /** `points` are all the fingers that are down; none for `touchEnd` and `touchCancel`. */
  async touch(type, ...points) {
    const { page } = this.player;
    this.#session ??= await page.context().newCDPSession(page);
    const touchPoints = points.map((point, id) => ({ ...point, id }));
    await this.#session.send('Input.dispatchTouchEvent', { type, touchPoints });
  }

  /** Drops files or folders from the disk on a widget. */
  async drop(target, ...files) {
    const { page } = this.player;
    this.#session ??= await page.context().newCDPSession(page);
    const event = { ...(await this.at(target)), data: { items: [], files, dragOperationsMask: 1 } };
    for (const type of ['dragEnter', 'dragOver', 'drop']) {
      await this.#session.send('Input.dispatchDragEvent', { type, ...event });
    }
  }

  zoom(zoom: number) {
    return this.player.page.evaluate((zoom) => ((window.player.zoom = zoom), window.player.updateComplete), zoom);
  }

  /** Changes properties, as `cabbageSet` does. */
  set(id: string, patch: object) {
    return this.player.page.evaluate(
      ([id, patch]) => window.player.session.store.patch(id, patch, 'engine'),
      [id, patch],
    );
  }

  /** Changes a value, as `cabbageSetValue` does. */
  setValue(channel: string, value: number | string) {
    return this.player.page.evaluate(
      ([channel, value]) => window.player.session.store.write(channel, value, { origin: 'engine' }),
      [channel, value],
    );
  }

  /** What was sent since the last call, each as "channel value gesture". */
  async sent() {
    return (await this.player.takeWrites()).map(({ channel, value, gesture }) => `${channel} ${value} ${gesture}`);
  }
}
