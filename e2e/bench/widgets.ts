/** A crowded form in the studio, beside the frame rate of an empty page. */

import type { Page } from '@playwright/test';
import { DesignerPage } from '../../src/studio/designer/testing/desk.ts';
import { csd } from '../support/player.ts';
import { inPage, inStudio } from './browser.ts';
import { panel } from './material.ts';
import { ensure, type Row } from './measure.ts';

const SECONDS = 4;
const ORCHESTRA = `instr 1
  kframe metro 60
  ktime timeinsts
  ${Array.from({ length: 250 }, (_, i) => `cabbageSetValue "c${i}", (ktime / 2 + ${i / 250}) % 1, kframe`).join('\n')}
endin`;

const frameRate = (page: Page): Promise<number> =>
  page.evaluate(async (seconds) => {
    const first = await new Promise(requestAnimationFrame);
    for (let frames = 1; ; frames++) {
      const elapsed = ((await new Promise(requestAnimationFrame)) - first) / 1000;
      if (elapsed >= seconds) return frames / elapsed;
    }
  }, SECONDS);

/** How often a second the moving widgets are redrawn, on average. They take turns when the page cannot keep up. */
const redrawRate = (page: Page): Promise<number> =>
  page.locator('[data-widget-id^="c"]').evaluateAll(async (elements, seconds) => {
    let count = 0;
    for (const element of elements.slice(0, 250)) element.addController({ hostUpdated: () => count++ });
    await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
    return count / 250 / seconds;
  }, SECONDS);

export async function widgets(): Promise<Row[]> {
  const peer = await inPage(frameRate);
  return inStudio(async (studio, page) => {
    await studio.open(csd(panel(1000), ORCHESTRA));
    await studio.run();
    await page.waitForTimeout(3000);
    const playing = await frameRate(page);
    const redraws = await redrawRate(page);
    ensure(redraws > 0, 'the widgets did not move');

    const desk = new DesignerPage(studio);
    await desk.design();
    const [x, y] = await desk.onScreen([656, 496]);
    await page.mouse.move(x, y);
    await page.mouse.down();
    let dragging: number | undefined;
    const redrawsMeanwhile = redrawRate(page);
    void frameRate(page).then((rate) => (dragging = rate));
    for (let step = 0; dragging === undefined; step++) {
      await page.mouse.move(x + 100 * Math.cos(step / 10), y + 60 * Math.sin(step / 10));
    }
    await page.mouse.move(x + 90, y + 50);
    await page.mouse.up();
    ensure((await desk.bounds('c620'))[0] !== 640, 'the widget was not dragged');
    return [
      { name: '1,000 widgets, 250 changed by Csound every frame', ours: playing, peer, unit: 'fps', atLeast: 0.9 },
      { name: 'Redraws of each changing widget', ours: redraws, peer, unit: '/s' },
      { name: 'Dragging one of them in the designer meanwhile', ours: dragging, peer, unit: 'fps', atLeast: 0.9 },
      { name: 'Redraws of each during the drag', ours: await redrawsMeanwhile, peer, unit: '/s' },
    ];
  });
}
