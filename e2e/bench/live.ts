/** Playing, beside the stock `Csound()` of @csound/browser. */

import type { Page } from '@playwright/test';
import { csd } from '../support/player.ts';
import { inStudio, withPeer } from './browser.ts';
import { RATE, TONE } from './material.ts';
import { ensure, type Row } from './measure.ts';

export const STOCK = '@csound/browser/dist/csound.js';
export const SLIDER = { type: 'horizontalSlider', channels: [{ id: 'control', range: { max: 2000, increment: 1 } }] };
const TEN_MINUTES = `giLong ftgen 1, 0, ${-600 * RATE}, 21, 3`;

export const plain = (orchestra: string) => csd([], orchestra).replace(/^[^]*<\/Cabbage>/, '');

/** Gives a page `untilSound(node)`, which resolves to the time at which that node is first heard. */
export const addListener = (page: Page) =>
  page.evaluate(() => {
    window.untilSound = async (node) => {
      const [tap, samples] = [new AnalyserNode(node.context, { fftSize: 128 }), new Float32Array(128)];
      node.connect(tap);
      for (; !samples.some(Boolean); tap.getFloatTimeDomainData(samples)) await new Promise((go) => setTimeout(go));
      node.disconnect(tap);
      return performance.now();
    };
  });

export const startStock = (page: Page, text: string) =>
  page.evaluate(async (text) => {
    const began = performance.now();
    const csound = (window.csound = await window.peer.Csound());
    await csound.setOption('-odac');
    await csound.compileCSD(text);
    await csound.start();
    return (await window.untilSound(await csound.getNode())) - began;
  }, text);

export const withStock = <T>(work: (page: Page) => Promise<T>) =>
  withPeer(STOCK, (page) => addListener(page).then(() => work(page)));

/** The gaps that Chromium counts in `window.context` during some work. It reports them about a second late. */
export async function gapsDuring(page: Page, work: () => Promise<unknown>): Promise<number> {
  const count = () =>
    page.waitForTimeout(2500).then(() => page.evaluate(() => window.context.playbackStats.underrunEvents));
  const before = await count();
  await work();
  return (await count()) - before;
}

export async function dropouts(): Promise<Row[]> {
  const table = {
    type: 'genTable',
    id: 'wave',
    bounds: { left: 0, top: 100, width: 800, height: 300 },
    selectableRegions: true,
    channels: [{ id: 'start' }, { id: 'length' }],
  };
  const orchestra = `${TEN_MINUTES}\ngidb dbconnect "sqlite", ":memory:"\n${TONE}
    instr 2
      kgo changed2 chnget:k("control")
      cabbageSet kgo, "wave", "tableNumber", 1
      kdone, kcount dbscalar_k gidb, {{WITH RECURSIVE n(i) AS (SELECT 0
        UNION ALL SELECT i + 1 FROM n WHERE i < 12000000) SELECT count(*) FROM n}}, kgo
      kbegan samphold timeinsts(), kgo
      printf "counted for %f\\n", kdone, timeinsts() - kbegan
    endin`;
  const ours = await inStudio(async (studio, page) => {
    await studio.open(csd([SLIDER, table], orchestra, 'i1 0 z\ni2 0 z'));
    await studio.run();
    await page.evaluate(() => (window.context = window.studio.session.engines.live.context));
    const { x, y, width } = await studio.widget('wave').boundingBox();
    const shown = studio.widget('wave').locator(`[aria-valuemax="${600 * RATE}"]:not([aria-busy])`);
    const counted = studio.log.getByText('counted');
    return gapsDuring(page, async () => {
      await page.evaluate(() => window.Cabbage.sendControlData({ channel: 'control', value: 1 }));
      for (let drags = 0; drags < 4 || !(await shown.count()) || !(await counted.count()); drags++) {
        ensure(drags < 200, 'the table or the query never arrived');
        await page.mouse.move(x + width * (drags % 2 ? 0.9 : 0.1), y + 40);
        await page.mouse.down();
        await page.mouse.move(x + width * (drags % 2 ? 0.6 : 0.4), y + 40, { steps: 20 });
        await page.mouse.up();
      }
      ensure((await studio.value('length')) > 0, 'no region was dragged');
      const seconds = Number(/[\d.]+$/.exec((await counted.textContent()).trim())[0]);
      ensure(seconds >= 2, `the slow query took only ${seconds} s`);
    });
  });
  const peer = await withStock(async (page) => {
    await startStock(page, plain(`${TEN_MINUTES}\n${TONE}`));
    await page.evaluate(async () => (window.context = await window.csound.getAudioContext()));
    return gapsDuring(page, () => page.evaluate(async () => (await window.csound.tableCopyOut('1')).length));
  });
  const ratio = ours / Math.max(1, peer);
  return [{ name: 'Dropouts with a ten-minute table, drags and a slow query', ours, peer, unit: '', ratio, atMost: 0 }];
}
