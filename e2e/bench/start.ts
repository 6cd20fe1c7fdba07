/** From a press of Run to sound, beside the stock `Csound()` of @csound/browser. Each visit has a fresh browser context. */

import type { Page } from '@playwright/test';
import { csd } from '../support/player.ts';
import { StudioPage } from '../support/studio.ts';
import { inPage, VISITOR, withPeer } from './browser.ts';
import { addListener, plain, SLIDER, STOCK } from './live.ts';
import { TONE } from './material.ts';
import { ensure, median, type Row } from './measure.ts';

const VISITS = 5;
/** How long a visitor looks at the page before pressing Run. */
const LOOKING_MS = 2000;
const BETWEEN_RUNS_MS = 700;

/** Gives the times of the press and of the sound, on the page's clock. */
async function press(page: Page, event: 'click' | 'keydown', act: () => Promise<void>): Promise<[number, number]> {
  const pressed = await page.evaluateHandle(
    (event) => ({
      times: new Promise((resolve) => {
        const listen = async ({ timeStamp, key = 'Enter' }) => {
          if (key !== 'Enter') return;
          removeEventListener(event, listen, { capture: true });
          const node = window.startPeer ? await window.startPeer() : window.studio.session.engines.live.output;
          resolve([timeStamp, await window.untilSound(node)]);
        };
        addEventListener(event, listen, { capture: true });
      }),
    }),
    event,
  );
  await act();
  return pressed.evaluate(({ times }) => times);
}

const waited = ([pressed, heard]: [number, number]) => heard - pressed;
const pressRun = (page: Page) => press(page, 'click', () => new StudioPage(page).button('Run').click());

/** A script of Playwright's counts as a gesture, so none runs until the visitor has looked: the audio device stays closed. */
function visit<T>(text: string | undefined, lookingMs: number, work: (page: Page) => Promise<T>): Promise<T> {
  return inPage(async (page, url) => {
    if (text) {
      await page.addInitScript(async (text) => {
        while (!window.studio?.project) await new Promise((go) => setTimeout(go, 10));
        const files = new window.studio.project.files.constructor([['main.csd', new TextEncoder().encode(text)]]);
        await window.studio.open({ name: 'Test', main: 'main.csd', files });
      }, text);
    }
    await page.goto(url);
    await page.waitForTimeout(lookingMs);
    await new StudioPage(page).ready();
    await addListener(page);
    return work(page);
  }, VISITOR);
}

async function firstRun(page: Page): Promise<number> {
  const state = await page.evaluate(() => window.studio.session.engines.live.context.state);
  ensure(state === 'suspended', 'the audio device was open before the first Run');
  return waited(await pressRun(page));
}

async function laterRuns(page: Page): Promise<{ later: number; edited: number }> {
  const studio = new StudioPage(page);
  const rest = () => studio.stop().then(() => page.waitForTimeout(BETWEEN_RUNS_MS));
  await rest();
  const later = waited(await pressRun(page));
  await rest();
  const edited = await press(page, 'keydown', async () => {
    await studio.replace('200 +', '300 +');
    await page.keyboard.press('ControlOrMeta+Enter');
  });
  return { later, edited: waited(edited) };
}

function visitPeer(lookingMs: number): Promise<[number, number]> {
  const work = async (page: Page) => {
    await addListener(page);
    await page.evaluate((text) => {
      window.startPeer = async () => {
        const csound = await window.peer.Csound();
        await csound.setOption('-odac');
        await csound.compileCSD(text);
        await csound.start();
        return csound.getNode();
      };
    }, plain(TONE));
    await page.waitForTimeout(lookingMs);
    return press(page, 'click', () => page.mouse.click(10, 10));
  };
  return withPeer(STOCK, work, VISITOR);
}

export async function start(): Promise<Row[]> {
  const rounds: Record<string, number>[] = [];
  for (let round = 0; round < VISITS; round++) {
    rounds.push({
      ...(await visit(csd([SLIDER], TONE), LOOKING_MS, async (page) => ({
        first: await firstRun(page),
        ...(await laterRuns(page)),
      }))),
      peer: waited(await visitPeer(BETWEEN_RUNS_MS)),
      example: await visit(undefined, LOOKING_MS, firstRun),
      hurried: (await visit(undefined, 0, pressRun))[1],
      hurriedPeer: (await visitPeer(0))[1],
    });
  }
  const of = (key: string) => median(rounds.map((round) => round[key]));
  const row = (name: string, key: string): Row => ({ name, ours: of(key), peer: of('peer'), unit: 'ms', atMost: 0.2 });
  return [
    row('The first Run of a visit', 'first'),
    row('The same with the first example', 'example'),
    row('Run pressed to first sound', 'later'),
    row('The same straight after an edit', 'edited'),
    {
      name: 'From the address to sound, with Run pressed at once',
      ours: of('hurried'),
      peer: of('hurriedPeer'),
      unit: 'ms',
    },
  ];
}
