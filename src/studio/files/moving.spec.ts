import { csd, expect, test } from '../../../e2e/support/studio.ts';
import { encodeWav } from '../../engine/files/wav.ts';
import { sine } from '../../engine/testing/measure.ts';

const WIDGETS = [
  { type: 'fileButton', channels: [{ id: 'sound', type: 'string', stringValue: 'low.wav' }] },
  {
    type: 'genTable',
    id: 'view',
    file: 'low.wav',
    selectableRegions: true,
    bounds: { top: 60 },
    channels: [{ id: 'start' }, { id: 'length' }],
  },
];
/** Like a sampler, it clears its region for each new sound. Each of its notes opens the file again. */
const SAMPLER = `instr 1
  gSfile, kNew cabbageGetValue "sound"
  if changed(gSfile) == 1 && timeinsts() > 0.1 then
    cabbageSetValue "start", k(0)
  endif
  schedkwhen metro(4), 0, 0, 2, 0, 0.25
endin
instr 2
  out diskin2:a(gSfile, 1, 0, 1)
endin`;
const tone = (hertz) => encodeWav({ sampleRate: 48000, channels: [sine(hertz, 0.5)] });

test('a sound and an instrument are renamed and moved, and nothing that is heard or kept changes', async ({
  studio,
  page,
}) => {
  const hears = (hertz) => expect.poll(async () => Math.round((await studio.listen()).pitch)).toBe(hertz);
  const move = (from, to) => page.evaluate(([from, to]) => window.studio.fileActions.move(from, to), [from, to]);
  const set = (values) =>
    page.evaluate(
      (all) => Object.entries(all).forEach((each) => window.studio.instrument.controls.setControl(...each)),
      values,
    );
  const now = () =>
    page.evaluate(() => {
      const { presets, controls } = window.studio.instrument;
      return [controls.value('sound'), controls.value('start'), presets.current, presets.modified];
    });
  const show = (path) => page.evaluate((path) => window.studio.documents.reveal({ path }), path);
  const text = csd(WIDGETS, SAMPLER);
  await studio.open(text, { 'other.csd': text, 'media/low.wav': tone(200), 'media/high.wav': tone(600) });
  await show('other.csd');
  await set({ sound: '/project/media/high.wav' });
  await show('main.csd');
  await set({ sound: '/project/media/high.wav', start: 900, length: 4000 });
  await page.evaluate(() => window.studio.instrument.presets.save('High'));
  await page.getByRole('button', { name: /A\/B|Compare/ }).click();
  await studio.run();
  await hears(600);

  await move('media/high.wav', 'media/bright.wav');
  await move('media', 'sounds');
  const expected = ['/project/sounds/bright.wav', 900, 'High', false];
  expect(await studio.text()).toBe(text.replaceAll('low.wav', 'sounds/low.wav'));
  await expect(studio.toasts).toContainText('Updated 4 file names in main.csd and other.csd');
  const time = await page.evaluate(() => window.studio.instrument.audio.context.currentTime);
  await page.waitForFunction((time) => window.studio.instrument.audio.context.currentTime > time + 0.6, time);
  await hears(600);
  expect([await now(), await page.evaluate(() => window.studio.instrument.diagnostics)]).toEqual([expected, []]);

  await move('main.csd', 'live/set.csd');
  expect(await studio.paths()).toEqual([
    'live/presets/High.json',
    'live/set.csd',
    'other.csd',
    'sounds/bright.wav',
    'sounds/low.wav',
  ]);
  await expect.poll(() => studio.state()).toBe('playing');
  await hears(600);
  expect(await now()).toEqual(expected);

  await studio.saved();
  await studio.reload();
  expect(await now()).toEqual(expected);
  await page.getByRole('button', { name: /A\/B|Compare/ }).click();
  expect(await now()).toEqual(expected);
  await set({ sound: 'elsewhere.wav' });
  await page.evaluate(() => window.studio.instrument.presets.load('High'));
  expect(await now()).toEqual(expected);
  await show('other.csd');
  expect(await studio.value('sound')).toBe(expected[0]);
});
