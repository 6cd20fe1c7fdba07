import { writeFileSync } from 'node:fs';
import { savoy } from '../src/cli/testing/command.ts';
import { encodeWav } from '../src/engine/files/wav.ts';
import { sine } from '../src/engine/testing/measure.ts';
import { csd, expect, test, type StudioPage } from './support/studio.ts';

const TONE = 'instr 1\nout poscil:a(0.2, 440)\nendin';
const FILES = {
  'cut.wav': encodeWav({ sampleRate: 48000, channels: [sine(440, 0.1)] }).subarray(0, 30),
  'words.wav': 'A letter, saved under the name of a sound. '.repeat(9),
};
const inNote = (code: string) => csd([], `opcode Again, 0, 0\nAgain\nendop\ninstr 1\n${code}\nendin`);
/** On a busy machine, recursion can meet the time limit before the end of the stack. */
const ENDLESS = /Endless recursion was stopped|An endless loop was stopped/;
const FAULTS = {
  loop: [inNote('a1 = 0\nwhile 1 == 1 do\na1 += 1\nod'), 'An endless loop was stopped'],
  score: [csd([], TONE, '{ 2000000000 N\ni1 $N 1\n}'), 'look for a macro or a score loop that has no end'],
  recursion: [inNote('Again'), ENDLESS],
  table: [csd([], 'gi1 ftgen 1, 0, 2^30, 10, 1'), 'does not fit'],
  truncated: [csd([], 'gi1 ftgen 1, 0, 0, 1, "cut.wav", 0, 0, 0'), '"cut.wav" is damaged'],
  mislabelled: [inNote('a1 diskin2 "words.wav"'), '"words.wav" is damaged'],
};

async function playsAgain(studio: StudioPage) {
  await studio.open(csd([], TONE));
  await studio.run();
  await expect.poll(async () => (await studio.listen()).pitch).toBeCloseTo(440, -1);
}

test('the studio and the command line give one message for each fault, and Run works again', async ({
  studio,
}, info) => {
  test.setTimeout(240_000);
  for (const [name, bytes] of Object.entries(FILES)) writeFileSync(info.outputPath(name), bytes);
  for (const [name, [text]] of Object.entries(FAULTS)) writeFileSync(info.outputPath(`${name}.csd`), text);
  const checking = savoy(info.outputPath(), ['check', '--json', ...Object.keys(FAULTS).map((name) => `${name}.csd`)]);

  const shown = [];
  for (const [text, message] of Object.values(FAULTS)) {
    await studio.open(text, FILES);
    await studio.button('Run').click();
    await expect(studio.log).toContainText(message, { timeout: 60_000 });
    const said = await studio.page.evaluate(() => window.studio.session.diagnostics[0].message);
    shown.push(message === ENDLESS ? expect.stringMatching(ENDLESS) : said);
  }
  await playsAgain(studio);

  const { code, out } = await checking;
  const reports = out.trim().split('\n').map(JSON.parse);
  expect([code, ...reports.map(({ diagnostics }) => diagnostics[0].message)]).toEqual([1, ...shown]);
});

test('a flood of printing and of widget changes leaves the page usable', async ({ studio, page }) => {
  const label = { type: 'label', id: 'count', bounds: { top: 200 } };
  const slider = { type: 'horizontalSlider', channels: [{ id: 'hz', range: { max: 800, defaultValue: 200 } }] };
  const flood = `instr 1
    kcount timeinstk
    printk 0, kcount
    cabbageSet 1, "count", "label.text", sprintfk("%d", kcount)
    cabbageSet 1, "count", "bounds.left", kcount % 300
    out poscil:a(0.2, cabbageGetValue:k("hz"))\nendin`;
  await studio.open(csd([label, slider], flood).replace('ksmps = 32', 'ksmps = 8'));
  await studio.run();
  await expect(studio.log).toContainText('because the instrument prints too fast', { timeout: 60_000 });
  await studio.widget('hz').getByRole('slider').press('End');
  await expect.poll(async () => (await studio.listen()).pitch).toBeCloseTo(800, -1.5);
  await studio.button('Stop').click();
  await expect(studio.widget('count')).toHaveText(/^\s*\d{4,}\s*$/);
  expect(await page.evaluate(() => window.studio.player.state)).toBe('stopped');
  await playsAgain(studio);
});
