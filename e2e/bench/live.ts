/** Playing, beside the stock `Csound()` of @csound/browser. */

import type { Page } from '@playwright/test';
import { csd, PlayerPage } from '../support/player.ts';
import { inPage, inStudio, withPeer } from './browser.ts';
import { RATE, TONE } from './material.ts';
import { ensure, median, percentile, type Row } from './measure.ts';

const STOCK = '@csound/browser/dist/csound.js';
const SLIDER = { type: 'horizontalSlider', channels: [{ id: 'control', range: { max: 2000, increment: 1 } }] };
const TEN_MINUTES = `giLong ftgen 1, 0, ${-600 * RATE}, 21, 3`;
const [STARTS, MOVES] = [9, 1000];

const plain = (orchestra: string) => csd([], orchestra).replace(/^[^]*<\/Cabbage>/, '');

/** Gives a page `untilSound(node)`, which resolves to the time at which that node is first heard. */
const addListener = (page: Page) =>
  page.evaluate(() => {
    window.untilSound = async (node) => {
      const [tap, samples] = [new AnalyserNode(node.context, { fftSize: 128 }), new Float32Array(128)];
      node.connect(tap);
      for (; !samples.some(Boolean); tap.getFloatTimeDomainData(samples)) await new Promise((go) => setTimeout(go));
      node.disconnect(tap);
      return performance.now();
    };
  });

const startStock = (page: Page, text: string) =>
  page.evaluate(async (text) => {
    const began = performance.now();
    const csound = (window.csound = await window.peer.Csound());
    await csound.setOption('-odac');
    await csound.compileCSD(text);
    await csound.start();
    return (await window.untilSound(await csound.getNode())) - began;
  }, text);

const withStock = <T>(work: (page: Page) => Promise<T>) =>
  withPeer(STOCK, (page) => addListener(page).then(() => work(page)));

export async function start(): Promise<Row[]> {
  const ours = await inStudio(async (studio, page) => {
    await studio.open(csd([SLIDER], TONE));
    await addListener(page);
    const times = [];
    for (let round = 0; round < STARTS; round++) {
      await page.waitForTimeout(round === 0 ? 3000 : 1000);
      const pressed = await page.evaluateHandle(() => ({
        time: new Promise((resolve) =>
          addEventListener(
            'click',
            async ({ timeStamp }) =>
              resolve((await window.untilSound(window.studio.session.engines.live.output)) - timeStamp),
            { once: true, capture: true },
          ),
        ),
      }));
      await studio.button('Run').click();
      times.push(await pressed.evaluate(({ time }) => time));
      await studio.stop();
    }
    return times;
  });
  const peer = [];
  for (let round = 0; round < STARTS; round++) peer.push(await withStock((page) => startStock(page, plain(TONE))));
  return [
    { name: 'Run pressed to first sound', ours: median(ours), peer: median(peer), unit: 'ms', atMost: 0.2 },
    { name: 'The first Run of a visit', ours: ours[0], peer: median(peer), unit: 'ms' },
  ];
}

/** Times `window.move` once a frame, just after the painting, which would delay the answer but not the write. */
const moveOften = (page: Page): Promise<number[]> =>
  page.evaluate(async (count) => {
    const times = [];
    for (let value = 1; value <= count; value++) {
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 4)));
      times.push(await window.move(value));
    }
    return times;
  }, MOVES);

export async function control(): Promise<Row[]> {
  const ours = await inPage(async (page) => {
    await page.addInitScript(() => {
      window.AudioWorkletNode = class extends AudioWorkletNode {
        constructor(...args) {
          super(...args);
          window.enginePort ??= this.port;
        }
      };
    });
    const player = new PlayerPage(page);
    await player.open(csd([SLIDER], TONE));
    await page.evaluate(() => window.player.run());
    await page.waitForTimeout(1000);
    // Stock Csound answers each write. Ours does so only when the message has an id, which it is given here.
    await page.evaluate(() => {
      const port = window.enginePort;
      let answered;
      port.addEventListener('message', ({ data }) => data.id === -1 && answered(performance.now()));
      port.postMessage = (request) => MessagePort.prototype.postMessage.call(port, { ...request, id: -1 });
      window.move = async (value) => {
        const began = performance.now();
        window.Cabbage.sendControlData({ channel: 'control', value, gesture: 'value' });
        return (await new Promise((resolve) => (answered = resolve))) - began;
      };
    });
    const times = await moveOften(page);
    await page.waitForTimeout(500);
    ensure(Math.abs((await player.listen()).pitch - 200 - MOVES) < 5, 'the control did not reach the sound');
    return times;
  });
  const peer = await withStock(async (page) => {
    await startStock(page, plain(TONE));
    await page.waitForTimeout(1000);
    await page.evaluate(() => {
      const slider = Object.assign(document.createElement('input'), { type: 'range', max: '2000' });
      document.body.append(slider);
      window.move = async (value) => {
        const began = performance.now();
        slider.value = value;
        await window.csound.setControlChannel('control', value);
        return performance.now() - began;
      };
    });
    return moveOften(page);
  });
  const row = (name: string, share: number) => ({
    name: `Control moved to the engine having it, ${name}`,
    ours: percentile(ours, share),
    peer: percentile(peer, share),
    unit: 'ms',
  });
  return [{ ...row('p99', 0.99), atMost: 1 }, row('median', 0.5)];
}

/** The gaps that Chromium counts in `window.context` during some work. It reports them about a second late. */
async function gapsDuring(page: Page, work: () => Promise<unknown>): Promise<number> {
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
