import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { readWav, savoy, savoyServe } from '../src/cli/testing/command.ts';
import { encodeWav } from '../src/engine/files/wav.ts';
import { pitch, sine } from '../src/engine/testing/measure.ts';
import { expect, StudioPage, test } from './support/studio.ts';

const RATE = 32000;
/** Half a second of each of four notes, so that the pitch tells which quarter is playing. */
const notes = Float32Array.from([300, 500, 700, 900].flatMap((hertz) => [...sine(hertz, 0.5, 0.5, RATE)]));
const scale = Buffer.from(encodeWav({ sampleRate: RATE, channels: [notes] }, '16'));
const file = { name: "Zoë's scale.wav", mimeType: 'audio/wav', buffer: scale };

const hears = (studio: StudioPage, hertz: number) =>
  expect.poll(async () => (await studio.listen()).pitch).toBeCloseTo(hertz, -1.4);
const region = (studio: StudioPage) => Promise.all([studio.value('regionStart'), studio.value('regionLength')]);

async function drag({ page }: StudioPage, from: number, to: number) {
  const { x, y, width, height } = await page.locator('[data-widget-id="wave"]').boundingBox();
  await page.mouse.move(x + width * from, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width * to, y + height / 2, { steps: 3 });
  await page.mouse.up();
}

async function choose({ page }: StudioPage, open: () => Promise<void>, files) {
  const chooser = page.waitForEvent('filechooser');
  await open();
  await (await chooser).setFiles(files);
}

/** Waits until the sampler has loaded the scale and its table can be dragged across. */
async function showsScale(studio: StudioPage) {
  await expect(studio.widget('status')).toContainText(file.name);
  await expect(studio.widget('wave').getByRole('slider')).toHaveAttribute('aria-valuemax', `${notes.length}`);
}

test('from a first visit to a bundle that plays its saved region in another browser', async ({
  studio,
  page,
  browser,
}, info) => {
  const server = await savoyServe(info.outputPath());
  try {
    await studio.goto(server.url);
    await studio.run();
    await expect.poll(async () => (await studio.listen()).rms).toBeGreaterThan(0.02);

    await choose(studio, () => studio.widget('sound').click(), file);
    await showsScale(studio);
    await drag(studio, 0.73, 0.52);
    await hears(studio, 700);
    const saved = await region(studio);
    expect(saved[0] / notes.length).toBeCloseTo(0.52, 2);
    expect(saved[1] / notes.length).toBeCloseTo(0.21, 2);
    await studio.button('Save region').click();
    await expect(studio.widget('status')).toContainText('Saved to slot 1');

    await drag(studio, 0.02, 0.23);
    await hears(studio, 300);
    await studio.button('Recall').click();
    await expect.poll(() => region(studio)).toEqual(saved);
    await hears(studio, 700);

    await studio.button('Export').click();
    const download = page.waitForEvent('download');
    await page.getByRole('button', { name: /^Download .*\.zip$/ }).click();
    const zip = info.outputPath('bundle.zip');
    await (await download).saveAs(zip);

    const entry = (end: string) => Object.entries(unzipSync(readFileSync(zip))).find(([path]) => path.endsWith(end))[1];
    expect(Buffer.from(entry(file.name)).equals(scale)).toBe(true);
    writeFileSync(info.outputPath('regions.db'), entry('regions.db'));
    const rows = execFileSync('sqlite3', [info.outputPath('regions.db'), 'SELECT * FROM regions'], {
      encoding: 'utf8',
    });
    expect(rows.trim()).toBe([file.name, 1, ...saved].join('|'));

    const other = new StudioPage(await browser.newPage());
    await other.goto(server.url);
    await choose(other, () => other.page.keyboard.press('ControlOrMeta+o'), zip);
    await expect.poll(async () => (await other.paths()).join()).toContain(file.name);
    await other.run();
    await showsScale(other);
    await hears(other, 700);
    await drag(other, 0.77, 0.98);
    await hears(other, 900);
    await other.button('Recall').click();
    await expect.poll(() => region(other)).toEqual(saved);
    await hears(other, 700);
    await other.page.close();

    const moves = ['--set', 'space=0'];
    const render = await savoy(info.outputPath(), ['render', zip, '-o', 'out.wav', '--duration', '0.4', ...moves]);
    expect(render.code, render.err).toBe(0);
    const { channels, sampleRate } = readWav(info.outputPath('out.wav'));
    expect(pitch(channels[0].subarray(sampleRate / 10), sampleRate)).toBeCloseTo(700, -1);
  } finally {
    await server.stop();
  }
});
