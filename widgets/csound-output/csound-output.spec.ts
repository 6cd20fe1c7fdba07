import { csd, expect, test, widget } from '../testing/shared-page.ts';

const ORCHESTRA = `instr 1
  kLine init 0
  while kLine < cabbageGetValue:k("lines") do
    kLine += 1
    printf "<b>line %d\\n", kLine, kLine
  od
endin`;

test('the console follows its end until it is scrolled back, and keeps the last 500 lines', async ({
  player,
  hands,
  page,
}) => {
  const lines = widget('numberSlider', 'lines', [300, 10, 60, 20], { range: { max: 1000, increment: 1 } });
  await player.open(csd([{ ...widget('csoundOutput', 'log', [10, 10, 250, 100]), channels: [] }, lines], ORCHESTRA));
  const area = page.getByRole('textbox', { name: 'Csound Output' });
  const shown = () => area.locator(':scope > * > *').allTextContents();
  const printUpTo = async (count: number) => {
    await page.evaluate((value) => window.player.cabbage.sendControlData({ channel: 'lines', value }), count);
    await expect.poll(async () => (await shown()).at(-1), { intervals: [40] }).toBe(`<b>line ${count}`);
  };
  const fromEnd = () => area.evaluate((it) => Math.round(it.scrollHeight - it.scrollTop - it.clientHeight));
  await player.run();
  await printUpTo(40);
  expect(await fromEnd()).toBeLessThanOrEqual(1);

  await hands.drag('log', [0.5, 0.5], [0, 0]);
  await page.keyboard.type('x');
  await page.mouse.wheel(0, -5000);
  await expect.poll(() => area.evaluate((it) => it.scrollTop), { intervals: [40] }).toBe(0);
  await printUpTo(510);
  const kept = await shown();
  expect([await area.evaluate((it) => it.scrollTop), kept.length, kept[0]]).toEqual([0, 500, '<b>line 11']);

  // A line is laid out once: new ones leave the old ones, and a selection of them, alone.
  await page.keyboard.press('ControlOrMeta+a');
  await printUpTo(511);
  expect(await page.evaluate(() => String(getSelection()))).toMatch(/^<b>line 12\n[^]*line 510/);

  // Lines far out of sight have no layout, and are there again when the reader comes back to them.
  await area.click();
  await page.keyboard.press('End');
  await expect.poll(fromEnd, { intervals: [40] }).toBeLessThanOrEqual(1);
  await printUpTo(600);
  await printUpTo(630);
  const isDrawn = () =>
    area.getByText('line 200').evaluate((it) => it.checkVisibility({ contentVisibilityAuto: true }));
  await expect.poll(isDrawn).toBe(false);
  expect(await fromEnd()).toBeLessThanOrEqual(1);
  await page.keyboard.press('ControlOrMeta+a');
  await expect.poll(() => page.evaluate(() => String(getSelection()).trim().split('\n').length)).toBe(500);
  await area.click();
  await page.keyboard.press('Home');
  await expect(area.getByText('<b>line 131')).toBeInViewport();
});
