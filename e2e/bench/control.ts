/** How long a control's value takes to reach the audio thread and be answered, beside the stock `setControlChannel`. */

import type { Page } from '@playwright/test';
import { csd } from '../support/player.ts';
import { inPage, playerIn } from './browser.ts';
import { plain, SLIDER, startStock, withStock } from './live.ts';
import { TONE } from './material.ts';
import { ensure, percentile, type Row } from './measure.ts';

const [ROUNDS, MOVES] = [3, 1200];

/** Counts the audio thread's answers in shared memory, where the page sees them without waiting for a message. */
const PROBE = `registerProcessor('probe', class extends AudioWorkletProcessor {
  constructor({ processorOptions: answers }) {
    super();
    const port = Object.getPrototypeOf(this.port), post = port.postMessage;
    port.postMessage = function (message, transfer) {
      if (message?.id) Atomics.add(answers, 0, 1);
      post.call(this, message, transfer);
    };
    this.port.postMessage('ready');
  }
  process() { return false; }
});`;

/**
 * Calls `window.move` once a frame, just after the painting. Odd moves are timed until the audio thread has taken the
 * write, and even ones until the page has read its answer.
 */
const moveOften = (page: Page): Promise<{ there: number[]; back: number[] }> =>
  page.evaluate(
    async ({ count, probe }) => {
      const answers = new Int32Array(new SharedArrayBuffer(4));
      await window.context.audioWorklet.addModule(URL.createObjectURL(new Blob([probe], { type: 'text/javascript' })));
      const { port } = new AudioWorkletNode(window.context, 'probe', { processorOptions: answers });
      await new Promise((resolve) => (port.onmessage = resolve));

      let [watching, taken] = [false, 0];
      const post = MessagePort.prototype.postMessage;
      MessagePort.prototype.postMessage = function (...args) {
        const [before, giveUp] = [Atomics.load(answers, 0), performance.now() + 1000];
        post.apply(this, args);
        while (watching && Atomics.load(answers, 0) === before) {
          if (performance.now() > giveUp) throw new Error('the audio thread did not answer');
        }
        taken = performance.now();
      };

      const [there, back] = [[], []];
      for (let value = 1; value <= count; value++) {
        await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 4)));
        watching = value % 2 === 1;
        const began = performance.now();
        await window.move(value);
        if (watching) there.push(taken - began);
        else back.push(performance.now() - began);
      }
      return { there, back };
    },
    { count: MOVES, probe: PROBE },
  );

const moveOurs = () =>
  inPage(async (page) => {
    await page.addInitScript(() => {
      window.AudioWorkletNode = class extends AudioWorkletNode {
        constructor(...args) {
          super(...args);
          window.engineNode ??= this;
        }
      };
    });
    const player = await playerIn(page);
    await player.open(csd([SLIDER], TONE));
    await page.evaluate(() => window.player.run());
    await page.waitForTimeout(1000);
    // Stock Csound answers each write. Ours does so only when the message has an id, which it is given here.
    await page.evaluate(() => {
      const { port, context } = window.engineNode;
      let answered;
      port.addEventListener('message', ({ data }) => data.id === -1 && answered());
      port.postMessage = (request) => MessagePort.prototype.postMessage.call(port, { ...request, id: -1 });
      window.context = context;
      window.move = (value) => {
        window.Cabbage.sendControlData({ channel: 'control', value, gesture: 'value' });
        return new Promise((resolve) => (answered = resolve));
      };
    });
    const times = await moveOften(page);
    await page.waitForTimeout(500);
    ensure(Math.abs((await player.listen()).pitch - 200 - MOVES) < 5, 'the control did not reach the sound');
    return times;
  });

const moveStock = () =>
  withStock(async (page) => {
    await startStock(page, plain(TONE));
    await page.waitForTimeout(1000);
    await page.evaluate(async () => {
      const slider = Object.assign(document.createElement('input'), { type: 'range', max: '2000' });
      document.body.append(slider);
      window.context = await window.csound.getAudioContext();
      window.move = (value) => {
        slider.value = value;
        return window.csound.setControlChannel('control', value);
      };
    });
    return moveOften(page);
  });

export async function control(): Promise<Row[]> {
  const [ours, peer] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(await moveOurs());
    peer.push(await moveStock());
  }
  const row = (name: string, trip: 'there' | 'back', share: number): Row => {
    const [mine, theirs] = [ours, peer].map((rounds) => rounds.flatMap((times) => times[trip]));
    return { name, ours: percentile(mine, share), peer: percentile(theirs, share), unit: 'ms' };
  };
  return [
    { ...row("Control moved to the engine's answer, median", 'back', 0.5), atMost: 1 },
    row("Control moved to the engine's answer, p99", 'back', 0.99),
    row('Only until the engine has it, median', 'there', 0.5),
    row('Only until the engine has it, p99', 'there', 0.99),
  ];
}
