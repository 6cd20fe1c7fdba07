import { once } from 'node:events';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
// Later releases open every context with a WebDriver BiDi command that Firefox ESR 153 lacks.
import { firefox } from 'playwright-for-firefox';
import { savoyServe } from '../../src/cli/testing/command.ts';
import { encodeWav } from '../../src/engine/files/wav.ts';
import { sine } from '../../src/engine/testing/measure.ts';
import { onPath } from '../support/browser.ts';
import { csd, StudioPage } from '../support/studio.ts';

const RATE = 32000;
/** Two notes, so that the pitch tells which half is playing. */
const notes = Float32Array.from([300, 700].flatMap((hertz) => [...sine(hertz, 0.5, 0.5, RATE)]));

const hears = (studio: StudioPage, hertz: number) =>
  expect.poll(async () => (await studio.listen()).pitch).toBeCloseTo(hertz, -1.4);
const sounds = (studio: StudioPage) =>
  expect
    .poll(async () => (await studio.listen()).rms, 'there is sound, for which Firefox needs an audio device')
    .toBeGreaterThan(0.02);
const shows = (studio: StudioPage, text: string) => studio.page.getByText(text).first().waitFor();

async function drag(studio: StudioPage, from: number, to: number) {
  const { mouse } = studio.page;
  const { x, y, width, height } = await studio.widget('wave').boundingBox();
  await mouse.move(x + width * from, y + height / 2);
  await mouse.down();
  await mouse.move(x + width * to, y + height / 2, { steps: 3 });
  await mouse.up();
}

/** Firefox reports no download of a blob to its driver, so the folder is watched. */
async function downloaded(folder: string, name: string) {
  await expect.poll(() => readdirSync(folder)).toEqual([name]);
  return join(folder, name);
}

/** Serves an interface that is one button, which sets `gain`. Only `/consenting` has the headers that Firefox needs. */
async function developmentServer() {
  const page = `<button style="width:100%;height:100vh" onclick="send({ command: 'controlData', channel: 'gain', value: 1 })">
    </button><script>send = (message) => parent.postMessage(message, '*'); send({ command: 'cabbageIsReadyToLoad' })</script>`;
  const consent = { 'Cross-Origin-Embedder-Policy': 'require-corp', 'Cross-Origin-Resource-Policy': 'cross-origin' };
  const server = createServer(({ url }, response) =>
    response.writeHead(200, { 'Content-Type': 'text/html', ...(url === '/consenting' && consent) }).end(page),
  );
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { page, url: `http://127.0.0.1:${server.address().port}/` };
}

test('the studio and an exported page play in Firefox', async () => {
  const executablePath = process.env.FIREFOX ?? onPath(['firefox-esr', 'firefox']);
  if (!executablePath) throw new Error('No Firefox was found. Install one, or set FIREFOX to its path.');
  const [downloadsPath, sound] = ['downloads', 'notes.wav'].map((name) => test.info().outputPath(name));
  mkdirSync(downloadsPath);
  writeFileSync(sound, encodeWav({ sampleRate: RATE, channels: [notes] }, '16'));

  const firefoxUserPrefs = { 'browser.download.dir': downloadsPath, 'browser.download.folderList': 2 };
  const browser = await firefox.launch({ channel: 'moz-firefox', executablePath, downloadsPath, firefoxUserPrefs });
  const server = await savoyServe(test.info().outputPath());
  try {
    const page = await browser.newPage();
    const studio = new StudioPage(page);
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));

    await test.step('the first example sounds, and a dragged region is heard and saved', async () => {
      await studio.goto(server.url);
      await studio.run();
      await sounds(studio);
      const chooser = page.waitForEvent('filechooser');
      await studio.widget('sound').click();
      await (await chooser).setFiles(sound);
      await studio.widget('wave').locator(`[aria-valuemax="${notes.length}"]`).waitFor();
      await drag(studio, 0.55, 0.95);
      await hears(studio, 700);
      await studio.button('Save region').click();
      await shows(studio, 'Saved to slot 1');
      await drag(studio, 0.05, 0.45);
      await hears(studio, 300);
    });

    const exported = await test.step('a web page is exported', async () => {
      await studio.button('Export').click();
      await page.getByRole('radio', { name: 'Web page' }).check();
      await studio.button('Download RegionSampler.html').click();
      return downloaded(downloadsPath, 'RegionSampler.html');
    });

    await test.step('an endless loop is stopped, and Run works again', async () => {
      await studio.open(csd([], 'instr 1\na1 = 0\nwhile 1 == 1 do\na1 += 1\nod\nendin'));
      await studio.button('Run').click();
      await shows(studio, 'An endless loop was stopped');
      await studio.open(csd([], 'instr 1\nout poscil:a(0.2, 440)\nendin'));
      await studio.run();
      await hears(studio, 440);
    });

    await test.step('a custom interface works from the project or a server, and a blocked one is explained', async () => {
      const development = await developmentServer();
      const open = (entry: string) =>
        studio.open(csd([{ type: 'rotarySlider', channels: [{ id: 'gain' }] }]), {
          'cabbage.project.json': JSON.stringify({ entry }),
          'index.html': development.page,
        });
      for (const entry of ['index.html', `${development.url}consenting`]) {
        await open(entry);
        expect(await studio.value('gain')).toBe(0);
        await expect
          .poll(() =>
            page
              .locator('iframe')
              .click()
              .then(() => studio.value('gain')),
          )
          .toBe(1);
      }
      expect(errors).toEqual([]);
      await open(development.url);
      await shows(studio, 'only if its server sends the headers');
      // The page that Firefox puts in a blocked frame throws errors of its own.
      await page.goto('about:blank');
      errors.length = 0;
    });

    await test.step('the page plays from a file, and recalls the region from its database', async () => {
      await page.goto(pathToFileURL(exported).href);
      await studio.button('Run').click();
      await hears(studio, 300);
      await studio.button('Recall').click();
      await hears(studio, 700);
    });
    expect(errors).toEqual([]);
  } finally {
    await Promise.all([browser.close(), server.stop()]);
  }
});
