/** Crowded forms and the Mosaic example in the studio, beside the frame rate of an empty page. */

import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { DesignerPage } from '../../src/studio/designer/testing/desk.ts';
import { csd } from '../support/player.ts';
import type { StudioPage } from '../support/studio.ts';
import { inPage, inStudio } from './browser.ts';
import { panel } from './material.ts';
import { ensure, type Row } from './measure.ts';
import { countRedraws, type Rates } from './redraws.ts';

const SECONDS = 4;
const MOVING = Array.from({ length: 250 }, (_, index) => `c${index}`);
/** Redraws a second, as shares of a screen's 60. */
const [PLAYING, DRAGGING] = [55, 30].map((rate) => Number((rate / 60).toFixed(3)));
const SLOWDOWN = 4;

const FRAMES = 64;
const STRIP = `<svg xmlns="http://www.w3.org/2000/svg" width="${30 * FRAMES}" height="30" stroke="#fff" stroke-width="3">
  ${Array.from({ length: FRAMES }, (_, i) => `<path d="M${15 + 30 * i} 15l${14 * Math.sin(i / 12)} ${14 * Math.cos(i / 12)}"/>`)}
</svg>`;

/** The other kinds of widget whose value moves. */
const KINDS = [
  { type: 'button' },
  { type: 'checkBox' },
  { type: 'meter' },
  { type: 'xyPad', label: { textX: '', textY: '' } },
  { type: 'label', label: { text: '{value}' } },
  { type: 'numberSlider' },
  { type: 'horizontalRangeSlider' },
  { type: 'rotarySlider', filmStrip: { file: 'strip.svg', frames: FRAMES } },
  { type: 'rotarySlider', skin: 'legacy' },
  { type: 'rotarySlider', valueText: { visible: true }, style: { shape: 'dots' } },
];

const orchestra = (valueOf: (index: number) => string): string => `instr 1
  kframe metro 60
  ktime timeinsts
  kcount init 0
  kcount += kframe
  ${MOVING.map((channel, index) => `cabbageSetValue "${channel}", ${valueOf(index)}, kframe`).join('\n')}
endin`;

/** The same form with every kind among those that move. Switches flip, and the rest move by a pixel or more. */
function mixedForm(): string {
  const [form, ...all] = panel(1000);
  const widgets = all.map((widget, index) => {
    const kind = KINDS[index % KINDS.length];
    const second = /Pad|Range/.test(kind.type) ? [{ id: `d${index}`, range: { defaultValue: 1 } }] : [];
    const channels = [{ id: `c${index}`, range: { increment: 0.001 } }, ...second];
    return index < MOVING.length ? { ...widget, ...kind, id: `c${index}`, channels } : widget;
  });
  const valueOf = (index: number) => (index % KINDS.length < 2 ? 'kcount % 2' : `(kcount * 0.13 + ${index / 250}) % 1`);
  return csd([form, ...widgets], orchestra(valueOf));
}

const frameRate = (page: Page): Promise<number> =>
  page.evaluate(async (seconds) => {
    const first = await new Promise(requestAnimationFrame);
    for (let frames = 1; ; frames++) {
      const elapsed = ((await new Promise(requestAnimationFrame)) - first) / 1000;
      if (elapsed >= seconds) return frames / elapsed;
    }
  }, SECONDS);

async function play(studio: StudioPage, ...project: Parameters<StudioPage['open']>): Promise<void> {
  await studio.open(...project);
  await studio.run();
  await studio.page.waitForTimeout(3000);
}

async function whileDragging(studio: StudioPage, page: Page): Promise<Rates> {
  const desk = new DesignerPage(studio);
  await desk.design();
  const [x, y] = await desk.onScreen([656, 496]);
  await page.mouse.move(x, y);
  await page.mouse.down();
  let isOver = false;
  const rates = countRedraws(page, MOVING, SECONDS).finally(() => (isOver = true));
  for (let step = 0; !isOver; step++) {
    await page.mouse.move(x + 100 * Math.cos(step / 10), y + 60 * Math.sin(step / 10));
  }
  await page.mouse.move(x + 90, y + 50);
  await page.mouse.up();
  ensure((await desk.bounds('c620'))[0] !== 640, 'the widget was not dragged');
  return rates;
}

export async function widgets(): Promise<Row[]> {
  const peer = await inPage(frameRate);
  const row = (name: string, { fewest }: Rates, atLeast: number): Row => {
    ensure(fewest > 0, 'a widget did not move');
    return { name, ours: fewest, peer, unit: '/s', atLeast };
  };
  const ramps = orchestra((index) => `(ktime / 2 + ${index / 250}) % 1`);
  const faders = await inStudio(async (studio, page) => {
    await play(studio, csd(panel(1000), ramps));
    return [
      row('Redraws of each of 250 changing widgets among 1,000', await countRedraws(page, MOVING, SECONDS), PLAYING),
      row('The same during a drag in the designer', await whileDragging(studio, page), DRAGGING),
    ];
  });
  const mixed = await inStudio(async (studio, page) => {
    await play(studio, mixedForm(), { 'strip.svg': STRIP });
    return [
      row('Redraws of each of 250 widgets of ten other kinds', await countRedraws(page, MOVING, SECONDS), PLAYING),
      row('The same kinds during a drag', await whileDragging(studio, page), DRAGGING),
    ];
  });
  return [...faders, ...mixed];
}

/** How many spectra a second the engine sends for one variable. */
const spectrumRate = (page: Page): Promise<number> =>
  page.evaluate(async (seconds) => {
    let count = 0;
    const stop = window.studio.session.engines.live.subscribe(({ type, frame }) => {
      if (type === 'signal' && frame.variable === 'made') count++;
    });
    await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
    stop();
    return count / seconds;
  }, SECONDS);

export function mosaic(): Promise<Row[]> {
  const read = (path: string) => readFileSync(`public/examples/mosaic/${path}`);
  return inStudio(async (studio, page) => {
    await page.setViewportSize({ width: 1920, height: 1080 });
    await play(studio, read('Mosaic.csd'), { 'media/palette.flac': read('media/palette.flac') });
    const displays = await page
      .locator('savoy-signal-display')
      .evaluateAll((all) => all.map((each) => each.dataset.widgetId));
    const [quick, peer] = await Promise.all([countRedraws(page, displays, SECONDS), spectrumRate(page)]);
    const devTools = await page.context().newCDPSession(page);
    await devTools.send('Emulation.setCPUThrottlingRate', { rate: SLOWDOWN });
    const slow = await countRedraws(page, displays, SECONDS);
    return [
      { name: "Redraws of Mosaic's spectrograms", ours: quick.fewest, peer, unit: '/s', atLeast: 0.9 },
      { name: `The same with the page's thread ${SLOWDOWN} times slower`, ours: slow.fewest, peer, unit: '/s' },
    ];
  });
}
