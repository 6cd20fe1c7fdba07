import { csd, expect, test } from '../../../e2e/support/player.ts';

const LINES = `form size(400, 200) guiRefresh(8)
button bounds(10, 10, 80, 24) channel("open") text("Tuning") latched(0)
combobox bounds(100, 10, 100, 24) channel("preset") populate("*.snaps")
filebutton bounds(210, 10, 50, 24) text("Store") mode("named preset")
filebutton bounds(270, 10, 50, 24) text("Drop") mode("remove preset")
filebutton bounds(330, 10, 60, 24) text("Log") channel("log") mode("save") populate("*.txt")
image bounds(100, 100, 50, 50) channel("pad")
image bounds(100, 100, 50, 50) channel("veil") colour(0, 0, 0, 40) mouseInteraction(0)
groupbox bounds(0, 0, 500, 120) text("Tuning") popup(1) identChannel("window") {
  combobox bounds(410, 40, 80, 24) channel("harmonic") items("First", "Second", "Third")
}`;

const ORCHESTRA = `instr 1
  if trigger(chnget:k("open"), 0.5, 0) == 1 then
    chnsetks "visible(1)", "window"
  endif
  outall oscili(0.2, 300 * chnget:k("harmonic"))
endin`;

test('a Cabbage 2 instrument has its popups, presets, and mouse and key channels', async ({ player, page }) => {
  const text = csd([], `; KEY_PRESSED\n${ORCHESTRA}`).replace(/(?<=<Cabbage>\n)[^<]*/, `${LINES}\n`);
  await player.open(text, { 'main.snaps': '{"Low": {"harmonic": 1}}' });
  await player.run();
  const pitch = async () => Math.round((await player.listen()).pitch / 10) * 10;
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  await expect.poll(pitch).toBe(300);

  await test.step('a popup may be wider than the form, and opens again once closed', async () => {
    const popup = page.getByRole('dialog', { name: 'Tuning' });
    await expect(popup).toBeHidden();
    await button('Tuning').click();
    await player.widget('harmonic').getByRole('combobox').click({ trial: true });
    await player.widget('harmonic').getByRole('combobox').selectOption({ label: 'Third' });
    await expect.poll(pitch).toBe(900);
    await button('Close').click();
    await expect(popup).toBeHidden();
    await button('Tuning').click();
    await button('Close').press('Escape');
    await expect(popup).toBeHidden();
  });

  await test.step('presets are saved, recalled and removed', async () => {
    const menu = player.widget('preset').getByRole('combobox');
    const saved = () => page.evaluate(() => Object.keys(JSON.parse(window.player.session.media.text('main.snaps'))));
    await button('Store').click();
    await page.getByRole('textbox', { name: 'Preset name' }).fill('High');
    await page.keyboard.press('Enter');
    await expect.poll(saved).toEqual(['Low', 'High']);
    await menu.selectOption({ label: 'Low' });
    await expect.poll(pitch).toBe(300);
    await menu.selectOption({ label: 'High' });
    await expect.poll(pitch).toBe(900);
    await button('Drop').click();
    await expect.poll(saved).toEqual(['Low']);
  });

  await test.step('a save button asks for a name', async () => {
    await button('Log').click();
    await page.getByRole('textbox', { name: 'File name' }).fill('../take');
    await button('Save').click();
    await expect.poll(() => player.csoundValue('log')).toBe('/project/take.txt');
  });

  await test.step('the pointer is told in form pixels, also outside the form while held', async () => {
    const heard = (...names: string[]) => Promise.all(names.map((name) => player.csoundValue(name)));
    const mouse = () => heard('MOUSE_X', 'MOUSE_Y', 'MOUSE_DOWN_LEFT', 'CURRENT_WIDGET');
    await page.evaluate(() => (window.player.zoom = 2));
    await page.mouse.move(240, 260);
    await page.mouse.down();
    await expect.poll(mouse).toEqual([120, 130, 1, 'pad']);
    await page.mouse.move(900, 20);
    await page.mouse.up();
    await expect.poll(mouse).toEqual([450, 10, 0, 'pad']);
    await page.keyboard.down('q');
    await expect.poll(() => heard('KEY_PRESSED', 'KEY_DOWN')).toEqual(['q', 1]);
  });
});
