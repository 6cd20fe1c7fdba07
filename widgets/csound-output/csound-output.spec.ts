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
  const printUpTo = async (count: number) => {
    await page.evaluate((value) => window.player.cabbage.sendControlData({ channel: 'lines', value }), count);
    await expect.poll(() => area.innerText(), { intervals: [40] }).toMatch(new RegExp(`<b>line ${count}$`));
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
  const kept = (await area.innerText()).split('\n');
  expect([await area.evaluate((it) => it.scrollTop), kept.length, kept[0]]).toEqual([0, 500, '<b>line 11']);

  // A line is laid out once: new ones leave the old ones, and a selection of them, alone.
  await page.keyboard.press('ControlOrMeta+a');
  await printUpTo(511);
  expect(await page.evaluate(() => String(getSelection()))).toMatch(/^<b>line 12\n[^]*line 510\s*$/);
});
