/**
 * A seeded stream of edits, with a fault at a random point in each round. Every line that was on screen while the studio
 * said that it was saved, or kept, must be in the file afterwards, or in the history where a conflict chose the other side.
 */

import * as fs from 'node:fs';
import { join } from 'node:path';
import type { BrowserContext } from '@playwright/test';
import fc from 'fast-check';
import { savoyServe } from '../../src/cli/testing/command.ts';
import { temporaryFolder } from '../../src/cli/testing/folders.ts';
import { expect, StudioPage, test } from '../support/studio.ts';

const ROUNDS = Number(process.env.FAULT_ROUNDS ?? 40);
const SEED = Number(process.env.FAULT_SEED ?? 1);
const TEXT = '<CsoundSynthesizer>\n<CsInstruments>\n</CsInstruments>\n</CsoundSynthesizer>\n';
const PLACES = {
  'in the browser': ['kill the tab', 'reload', 'fill the store', 'fill the store and kill the tab'],
  'on disk': [
    'kill the tab',
    'kill the server',
    'kill the server and the tab',
    'change the file',
    'change another file',
  ],
};

const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
const linesOf = (text: string) => text.match(/^; \w+ \d+$/gm) ?? [];

class Run {
  studio: StudioPage;
  /** What must never be lost. */
  readonly promised = new Set<string>();
  #typed = 0;

  constructor(readonly context: BrowserContext) {}

  async open(url: string) {
    const page = await this.context.newPage();
    await page.exposeFunction('shownAsSaved', (text) => linesOf(text).forEach((line) => this.promised.add(line)));
    await page.addInitScript(() => {
      const look = () => {
        if (window.studio && document.querySelector('.save-status:is([data-state=saved], [data-kept])'))
          window.shownAsSaved(window.studio.documents.text());
      };
      const watched = { subtree: true, attributes: true, attributeFilter: ['data-state', 'data-kept'] };
      new MutationObserver(look).observe(document, watched);
    });
    this.studio = new StudioPage(page);
    await this.studio.goto(url);
  }

  async type(pauses: number[]) {
    const { page } = this.studio;
    await page.evaluate(() => window.studio.documents.reveal({ from: Infinity }, { focus: true }));
    for (const pause of pauses) {
      await page.keyboard.insertText(`; typed ${++this.#typed}\n`);
      await sleep(pause);
    }
  }

  /** Ends the tab's process, so that nothing in the page hears of it. */
  async killTab() {
    const { page } = this.studio;
    const crashed = page.waitForEvent('crash');
    (await this.context.newCDPSession(page)).send('Page.crash').catch(() => undefined);
    await crashed;
    await page.close();
  }

  /** Waits until all is saved, and says whether that took the answer to a conflict. */
  async settle(choice: string) {
    let answered = false;
    const status = this.studio.page.locator('.save-status');
    await expect(status).toHaveAttribute('data-state', /saved|conflict/);
    while ((await status.getAttribute('data-state')) !== 'saved') {
      if (!(await this.studio.button(choice).isVisible())) continue;
      answered = true;
      await this.studio
        .button(choice)
        .click({ timeout: 2000 })
        .catch(() => undefined);
    }
    return answered;
  }
}

for (const [place, faults] of Object.entries(PLACES)) {
  test(`whatever was shown as saved outlasts every fault, ${place}`, async ({ context }) => {
    test.setTimeout(60_000 + 10_000 * ROUNDS);
    const cleanUps = [];
    const root = temporaryFolder({ 'main.csd': TEXT, 'log.txt': '' }, (remove) => cleanUps.push(remove));
    const read = (path: string) => fs.readFileSync(join(root, path), 'utf8');
    let server = place === 'on disk' ? await savoyServe(root, ['.']) : undefined;
    const url = () => server?.url ?? process.env.SAVOY_URL;
    const run = new Run(context);
    await run.open(url());
    if (!server) await run.studio.open(TEXT);
    await run.studio.saved();
    const control = await context.newCDPSession(await context.newPage());
    const setQuota = (quotaSize?: number) =>
      control.send('Storage.overrideQuotaForOrigin', { origin: new URL(url()).origin, quotaSize });

    const pauses = (least: number) => fc.array(fc.nat(330), { minLength: least, maxLength: 2 });
    const anyRound = fc.record({
      before: pauses(1),
      after: pauses(0),
      choice: fc.constantFrom('Keep mine', 'Load from disk'),
    });
    /** What the history was seen to hold after a conflict. It is bounded, so it need not hold that for ever. */
    const superseded = new Set<string>();
    let conflicts = 0;
    try {
      for (const [index, { before, after, choice }] of fc
        .sample(anyRound, { seed: SEED, numRuns: ROUNDS / 2, unbiased: true })
        .entries()) {
        const fault = faults[index % faults.length];
        await run.type(before);
        if (fault.startsWith('fill')) await setQuota(1);
        if (fault.startsWith('kill the server')) await server.stop('SIGKILL');
        if (fault.startsWith('change'))
          fs.appendFileSync(join(root, fault === 'change the file' ? 'main.csd' : 'log.txt'), `; outside ${index}\n`);
        if (fault.startsWith('change')) run.promised.add(`; outside ${index}`);
        await run.type(after);
        if (fault.endsWith('the tab')) await run.killTab();
        if (fault.startsWith('fill')) await setQuota();
        if (fault.startsWith('kill the server'))
          server = await savoyServe(root, ['.', '--port', new URL(server.url).port]);
        if (fault.endsWith('the tab')) await run.open(url());
        else if (fault === 'kill the server') await run.studio.goto(url());
        else if (fault === 'reload') await run.studio.reload();
        else await run.studio.page.keyboard.press('Control+s');
        const answered = await run.settle(choice);

        const stored = server ? read('main.csd') + read('log.txt') : await storedText(run.studio);
        const present = new Set(linesOf(stored));
        const missing = [...run.promised].filter((line) => !present.has(line) && !superseded.has(line));
        if (missing.length > 0) {
          // Only the user's answer to a conflict may take a line out, and then the history must have it.
          expect(answered, `round ${index} lost ${missing}`).toBe(true);
          const contents = '.savoy/history/contents';
          const kept = fs.readdirSync(join(root, contents)).flatMap((name) => linesOf(read(`${contents}/${name}`)));
          expect(kept, `round ${index}`).toEqual(expect.arrayContaining(missing));
          for (const line of missing) superseded.add(line);
          conflicts++;
        }
        expect(fs.readdirSync(root).filter((name) => name.endsWith('.tmp'))).toEqual([]);
      }
      expect(run.promised.size).toBeGreaterThan(ROUNDS / 4);
      if (process.env.FAULT_ROUNDS)
        console.log(
          `${place}: ${ROUNDS / 2} rounds, ${run.promised.size} lines promised, none lost; ${conflicts} conflicts left a side in the history`,
        );
    } finally {
      await server?.stop();
      for (const cleanUp of cleanUps) cleanUp();
    }
  });
}

/** From the store itself, and not from what the page holds. */
function storedText({ page }: StudioPage) {
  return page.evaluate(async () => {
    const { store, id } = window.studio.workspace;
    return new TextDecoder().decode([...(await store.read(id)).contents.values()][0]);
  });
}
