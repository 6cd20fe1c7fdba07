import { csd, expect, test } from '../../../e2e/support/studio.ts';
import { encodeWav } from '../../engine/files/wav.ts';
import { peak, pitch, sine } from '../../engine/testing/measure.ts';

const KNOB = { type: 'rotarySlider', channels: [{ id: 'hz', range: { min: 300, max: 800, defaultValue: 300 } }] };
const TONE = 'instr 1\nasig poscil 0.25, cabbageGetValue:k("hz")\nout asig, asig\nendin';
const PITCHES = [300, 330, 800, 880, 1800, 2000];
const HIGH = encodeWav({ sampleRate: 48000, channels: [sine(2000, 0.5).map((sample) => sample / 4)] });
const synth = (hertz: number) => `instr 1\niKey notnum\noutall poscil:a(0.25, ${hertz})\nendin`;

test.use({ permissions: ['microphone'] });

async function openMixer(studio) {
  await studio.page.getByRole('tab', { name: 'Mixer' }).click();
  const strip = (number: number) => {
    const group = studio.page.getByRole('group', { name: `Strip ${number}:` });
    return Object.assign(group, {
      key: (name: string) => group.getByRole('button', { name, exact: true }),
      slider: (name: string) => group.getByRole('slider', { name }),
    });
  };
  const add = async (name: string | RegExp) => {
    await studio.button('Add a strip').click();
    await studio.page.getByRole('menuitem', { name }).click();
  };
  const hears = (...expected: number[]) =>
    expect
      .poll(async () => {
        const { levelAt } = await studio.listen();
        return PITCHES.filter((hertz) => levelAt(hertz) > -45);
      })
      .toEqual(expected);
  return { strip, add, hears };
}

/** The same moment of the instrument's output and of the speakers, left and right. */
function capture(page) {
  return page.evaluate(async () => {
    const { context, output, speakers } = window.studio.session.engines.live;
    const merger = new ChannelMergerNode(context, { numberOfInputs: 4 });
    [output, speakers].forEach((node, index) => {
      const sides = node.connect(new ChannelSplitterNode(context));
      for (const side of [0, 1]) sides.connect(merger, side, 2 * index + side);
    });
    const tap = merger.connect(context.createScriptProcessor(4096, 4, 1));
    tap.connect(new GainNode(context, { gain: 0 })).connect(context.destination);
    let blocks = 0;
    const sound = await new Promise((resolve) => {
      tap.onaudioprocess = ({ inputBuffer }) =>
        ++blocks > 2 && resolve([0, 1, 2, 3].map((channel) => inputBuffer.getChannelData(channel).slice()));
    });
    tap.onaudioprocess = null;
    tap.disconnect();
    return { source: sound.slice(0, 2), heard: sound.slice(2), sampleRate: context.sampleRate };
  });
}

test('one instrument gains no latency and changes no sample; its strip then acts on it', async ({ studio, page }) => {
  await studio.open(csd([], 'instr 1\nout rand:a(0.5, 0.3), poscil:a(0.25, 300)\nendin'));
  const { strip } = await openMixer(studio);
  await strip(1).key('Play').click();
  await expect(strip(1).getByRole('meter')).toHaveAttribute('aria-valuetext', '−6.0 dB');
  const reminder = studio.button('The mixer is in use');
  const ratios = async () => {
    const { source, heard } = await capture(page);
    return [
      ...new Set(
        heard.flatMap((samples, side) => [...samples].flatMap((x, i) => (source[side][i] ? x / source[side][i] : []))),
      ),
    ];
  };
  expect(await ratios()).toEqual([1]);
  await expect(reminder).toBeHidden();

  // A quarter is exact in binary, so any delay or rounding on the way through the mixer would show.
  await strip(1).slider('Volume').fill('50');
  await expect.poll(ratios).toEqual([0.25]);
  await strip(1).slider('Volume').press('End');
  await strip(1).slider('Pitch').press('End');
  const right = async () => {
    const { heard, sampleRate } = await capture(page);
    return peak(heard[1]) > 0 ? Math.round(pitch(heard[1], sampleRate)) : 'silent';
  };
  await expect.poll(right).toBe(330);
  await strip(1).key('Pause').click();
  await expect.poll(right).toBe('silent');
  await studio.run();
  await expect.poll(right).toBe(330);
  await strip(1).key('Mute').click();
  await expect.poll(right).toBe('silent');
  await expect(reminder).toBeVisible();
  await studio.button('Reset the mixer').click();
  await expect.poll(right).toBe(300);
  await expect.poll(ratios).toEqual([1]);
});

test('two instruments, a sound and the input are mixed, crossfaded and cued', async ({ studio, page }) => {
  await studio.open(csd([KNOB], TONE), { 'media/high.wav': HIGH, 'media/broken.wav': 'no sound' });
  const { strip, add, hears } = await openMixer(studio);
  await studio.run();
  await studio.widget('hz').getByRole('slider').press('End');
  await add(/A copy/);
  await strip(2).waitFor();
  await studio.widget('hz').first().getByRole('slider').press('Home');
  await hears(300, 800);
  await page.getByRole('slider', { name: 'Crossfader' }).press('End');
  await strip(2).slider('Pitch').press('End');
  await hears(880);
  await strip(2).key('Controls').click();
  await page.getByRole('region', { name: 'Controls of Test copy' }).getByRole('slider').press('Home');
  await hears(330);
  await page.keyboard.press('Escape');
  await page.getByRole('slider', { name: 'Crossfader' }).press('Home');

  await add('broken.wav');
  await expect(page.getByLabel('Notifications')).toContainText('broken.wav');
  await add('high.wav');
  await hears(300, 2000);
  await strip(3).slider('Pitch').press('Home');
  await hears(300, 1800);
  await strip(3).key('Pause').click();
  await hears(300);

  await strip(2).key('Cue').click();
  await page.getByRole('menuitemcheckbox', { name: /Split/ }).click();
  const sides = async () => {
    const { heard, sampleRate } = await capture(page);
    return heard.map((samples) => Math.round(pitch(samples, sampleRate)));
  };
  await expect.poll(sides).toEqual([330, 300]);
  await page.evaluate(() => {
    const { play } = HTMLMediaElement.prototype;
    HTMLMediaElement.prototype.play = function () {
      return play.call((window.headphones = this));
    };
  });
  await studio.button('Cue output: Split').click();
  await page.getByRole('menuitemcheckbox', { name: 'Fake Audio Output 1' }).click();
  await expect.poll(sides).toEqual([300, 300]);
  await page.waitForFunction(() => window.headphones);
  await page.evaluate(() => {
    const context = new AudioContext();
    context.createMediaStreamSource(window.headphones.srcObject).connect(context.destination);
  });
  await hears(330);
  expect(await page.evaluate(() => [window.headphones.paused, window.headphones.sinkId !== ''])).toEqual([false, true]);

  await add('The audio input');
  await strip(4).key('Mute').click();
  await expect(strip(4).getByRole('meter')).toHaveAttribute('aria-valuetext', /dB/);
  await strip(4).getByRole('textbox').fill('<b>Voice');
  await strip(4).getByRole('textbox').press('Enter');
  await expect(strip(4)).toHaveAccessibleName('Strip 4: <b>Voice');
  for (const number of [5, 6, 7, 8]) {
    await add('high.wav');
    await strip(number).waitFor();
  }
  await expect(studio.button('Add a strip')).toBeHidden();
  await studio.expectAccessible('.mixer');
  const workers = page.workers().length;
  await strip(2).key('Remove').click();
  await expect(studio.button('Add a strip')).toBeFocused();
  await expect.poll(() => page.workers().length).toBeLessThan(workers);
});

test('Stop, Panic and Run reach every strip, and removing B brings A back', async ({ studio, page }) => {
  await studio.open(csd([KNOB], TONE), { 'high.wav': HIGH, 'synth.csd': csd([], synth(800), 'f0 z') });
  const { strip, add, hears } = await openMixer(studio);
  const stop = page.getByRole('banner').getByRole('button', { name: 'Stop', exact: true });
  await add('high.wav');
  await hears(2000);
  await stop.click();
  await hears();
  await expect(stop).toHaveClass(/stopped/);
  await strip(2).key('Play').click();
  await expect(stop).toHaveClass(/playing/);

  await add('synth.csd');
  await strip(3).key('Controls').click();
  await page.keyboard.down('a');
  await hears(800, 2000);
  await page.keyboard.press('!');
  await hears();
  await page.keyboard.up('a');
  await page.keyboard.press('Escape');
  await studio.run();
  await hears(300, 2000);
  await strip(1).key('Play').click();
  await hears(2000);
  await strip(2).key('Play').click();
  await stop.click();
  await expect(strip(3).key('Play')).toHaveAttribute('aria-pressed', 'false');
  await studio.run();
  await expect(strip(3).key('Play')).toHaveAttribute('aria-pressed', 'true');
  await hears(300);

  await page.getByRole('slider', { name: 'Crossfader' }).press('End');
  await hears();
  await strip(2).key('Remove').click();
  await hears(300);

  // Another .csd takes the stage, and the project's strips play on.
  await page.evaluate(() => window.studio.documents.reveal({ path: 'synth.csd' }));
  await hears();
  await expect(strip(3).key('Play')).toHaveAttribute('aria-pressed', 'true');
});

test('typing plays the instrument that was touched last, and a release follows its press', async ({ studio, page }) => {
  const keys = { type: 'keyboard', bounds: { top: 100, width: 300, height: 60 } };
  await studio.open(csd([KNOB], synth(300), 'f0 z'), { 'other.csd': csd([KNOB, keys], synth(800), 'f0 z') });
  const { strip, add, hears } = await openMixer(studio);
  const controls = page.getByRole('region', { name: 'Controls of other' });
  await studio.run();
  await add('other.csd');
  await strip(2).key('Controls').click();
  await page.keyboard.down('a');
  await hears(800);
  await studio.widget('hz').first().getByRole('slider').focus();
  await page.keyboard.down('s');
  await hears(300, 800);
  await page.keyboard.up('a');
  await hears(300);
  await controls.getByRole('slider').click();
  await page.keyboard.up('s');
  await page.keyboard.down('d');
  await hears(800);
  await page.keyboard.press('Escape');
  await page.keyboard.up('d');
  await page.keyboard.down('f');
  await hears(300);
});

test('a project keeps its strips, which wait for Run', async ({ studio, page }) => {
  const mixerCode = () =>
    page.evaluate(() =>
      [...document.styleSheets].some(({ cssRules }) => [...cssRules].some((rule) => rule.selectorText === '.mixer')),
    );
  await studio.open(csd([KNOB], TONE), { 'high.wav': HIGH });
  const { strip, add, hears } = await openMixer(studio);
  await add(/A copy/);
  await strip(2).key('Controls').click();
  await page.getByRole('region', { name: 'Controls of Test copy' }).getByRole('slider').press('End');
  await page.keyboard.press('Escape');
  await strip(2).slider('Pitch').press('End');
  await studio.replace('poscil 0.25, ', 'poscil 0.25, 330 + 0 * ');
  await add('high.wav');
  await strip(3).slider('Pitch').press('Home');
  const chooser = page.waitForEvent('filechooser');
  await add(/A sound file/);
  await (await chooser).setFiles({ name: 'outside.wav', mimeType: 'audio/wav', buffer: Buffer.from(HIGH) });
  await strip(4).slider('Volume').fill('80');
  await add('The audio input');
  await expect(strip(5).key('Play')).toHaveAttribute('aria-pressed', 'true');
  await page.getByRole('slider', { name: 'Crossfader' }).fill('60');
  await page.getByRole('treeitem', { name: 'high.wav' }).press('F2');
  await page.getByRole('dialog').getByRole('textbox').fill('moved.wav');
  await page.keyboard.press('Enter');
  await hears(880, 1800, 2000);
  const settings = () => page.locator('.mixer input').evaluateAll((inputs) => inputs.map(({ value }) => value));
  const before = await settings();
  await studio.saved();

  await studio.reload();
  await page.getByRole('tab', { name: 'Mixer' }).click();
  await expect.poll(settings).toEqual(before);
  await expect(page.getByText('Starts with Run')).toHaveCount(4);
  await expect(page.locator('.mixer .play[aria-pressed=true]')).toHaveCount(0);
  await studio.run();
  await hears(330, 880, 1800, 2000);
  await expect(strip(5).key('Play')).toHaveAttribute('aria-pressed', 'true');
  await expect(strip(5).key('Mute')).toHaveAttribute('aria-pressed', 'true');

  await page.evaluate(() => window.studio.project.files.remove('moved.wav'));
  await studio.open(csd([], TONE), {}, 'Other');
  await expect(strip(2)).toBeHidden();
  await hears();
  await page.getByRole('tab', { name: 'Console' }).click();
  await studio.reload();
  expect(await mixerCode()).toBe(false);
  await page.context().clearPermissions();
  await page.evaluate(async () => {
    const { workspace } = window.studio;
    await workspace.openStored((await workspace.store.list()).find(({ name }) => name === 'Test').id);
  });
  await expect(studio.alert('"moved.wav" is no longer in the project')).toBeVisible();
  expect(await mixerCode()).toBe(true);
  await page.getByRole('tab', { name: 'Mixer' }).click();
  await studio.run();
  await hears(330, 880, 2000);
  await expect(strip(3)).toContainText('Missing');
  await expect(studio.toasts).toContainText('allow the microphone');
  await studio.expectAccessible('.mixer');
  await studio.button('Remove the strip').click();
  await expect(strip(3)).toBeHidden();
});
