/** The most voices that play live without a dropout, in the studio and on the stock `Csound()` of @csound/browser. */

import type { Page } from '@playwright/test';
import { csd } from '../support/player.ts';
import { inStudio } from './browser.ts';
import { plain, SLIDER, startStock, withStock } from './live.ts';
import { ensure, type Row } from './measure.ts';

/** Each with a count that no machine is expected to reach. */
const VOICES = {
  subtractive: {
    most: 1024,
    code: `aSaws = vco2(0.2, iHz) + vco2(0.2, iHz * 1.006)
      aVoice = moogladder(aSaws, 1500 + poscil:k(1000, 0.3), 0.5) * madsr:a(0.01, 0.2, 0.7, 0)`,
  },
  FM: {
    most: 4096,
    code: `aThird poscil iHz, iHz * 3 + poscil:a(iHz, iHz * 7)
      aVoice = poscil:a(0.3, iHz + poscil:a(iHz, iHz * 2 + aThird)) * madsr:a(0.01, 0.2, 0.7, 0)`,
  },
};
/** Chromium reports its gaps about a second late. */
const SETTLING_MS = 1800;
const LISTENING_MS = 3000;
const PRECISION = 1.06;

/** The channel `control` says how many voices there are, and `playing` how many there really are. */
const orchestra = (code: string, report: string) => `instr 1
    kWanted chnget "control"
    kPlaying init 0
    while kPlaying < kWanted do
      kPlaying += 1
      event "i", 2, 0, 3600, kPlaying
    od
    kPlaying = kWanted
    gkVoices = kWanted
    kActive active 2
    ${report}
    out a(0.001)
  endin
  instr 2
    iHz = 60 + (p4 * 37) % 400
    ${code}
    out aVoice * 0.002, aVoice * 0.002
    if p4 > gkVoices then
      turnoff
    endif
  endin`;

interface Player {
  setVoices(count: number): Promise<unknown>;
  voices(): Promise<unknown>;
}

async function mostVoices(page: Page, player: Player, most: number): Promise<number> {
  const gaps = () => page.evaluate(() => window.context.playbackStats.underrunEvents);
  // The machine itself causes a gap now and then, so a count has two tries.
  const holds = async (count: number) => {
    await player.setVoices(count);
    await page.waitForTimeout(SETTLING_MS);
    for (let tries = 0; tries < 2; tries++) {
      const before = await gaps();
      await page.waitForTimeout(LISTENING_MS);
      const heard = (await gaps()) - before;
      if (heard > 20) return false;
      if (heard > 0) continue;
      ensure((await player.voices()) === count, `${await player.voices()} voices played, not ${count}`);
      return true;
    }
    return false;
  };
  let [good, bad] = [most / 256, most];
  ensure(await holds(good), `not even ${good} voices play without a dropout`);
  while (bad > PRECISION * good && bad > good + 1) {
    const count = Math.round(Math.sqrt(good * bad));
    if (await holds(count)) good = count;
    else bad = count;
  }
  return good;
}

export async function voices(): Promise<Row[]> {
  const rows = [];
  for (const [name, { code, most }] of Object.entries(VOICES)) {
    const ours = await inStudio(async (studio, page) => {
      const counter = (id: string) => ({ ...SLIDER, channels: [{ id, range: { max: most, increment: 1 } }] });
      await studio.open(
        csd([counter('control'), counter('playing')], orchestra(code, 'cabbageSetValue "playing", kActive')),
      );
      await studio.run();
      await page.evaluate(() => (window.context = window.studio.session.engines.live.context));
      const setVoices = (count: number) =>
        page.evaluate((value) => window.Cabbage.sendControlData({ channel: 'control', value }), count);
      return mostVoices(page, { setVoices, voices: () => studio.value('playing') }, most);
    });
    const peer = await withStock(async (page) => {
      await startStock(page, plain(orchestra(code, 'chnset kActive, "playing"')));
      await page.evaluate(async () => (window.context = await window.csound.getAudioContext()));
      const setVoices = (count: number) => page.evaluate((n) => window.csound.setControlChannel('control', n), count);
      const voices = () => page.evaluate(() => window.csound.getControlChannel('playing'));
      return mostVoices(page, { setVoices, voices }, most);
    });
    rows.push({ name: `Most ${name} voices without a dropout`, ours, peer, unit: '', atLeast: 1.5 });
  }
  return rows;
}
