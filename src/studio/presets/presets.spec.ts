import { csd, expect, test } from '../../../e2e/support/studio.ts';

const PITCH = { type: 'rotarySlider', channels: [{ id: 'pitch', range: { min: 200, max: 800, defaultValue: 400 } }] };

test('presets are saved, heard, renamed and deleted, and outlast a re-run and a reload', async ({ studio, page }) => {
  const heard = () => expect.poll(async () => Math.round((await studio.listen()).pitch / 10) * 10);
  const bar = page.getByRole('button', { name: /^Preset:/ });
  const choose = async (name, answer) => {
    await bar.click();
    await page.getByRole('menu').getByText(name, { exact: true }).click();
    if (answer === undefined) return;
    await page.getByRole('textbox', { name: 'Name' }).fill(answer);
    await page.keyboard.press('Enter');
  };
  const move = (key) => studio.widget('pitch').getByRole('slider').press(key);
  await studio.open(csd([PITCH], 'instr 1\noutall oscili(0.3, cabbageGetValue:k("pitch"))\nendin'));
  await studio.run();
  await move('End');
  await expect(bar).toHaveAccessibleName('Preset: Default, modified');
  await choose('Save', 'High');
  await move('Home');
  await choose('Save as…', '<b>Low</b>');
  await expect(bar).toHaveAccessibleName('Preset: <b>Low</b>');
  await heard().toBe(200);
  await studio.button('Next preset').click();
  await heard().toBe(800);

  await move('Home');
  await studio.stop();
  await studio.run();
  await heard().toBe(200);
  await studio.saved();
  await studio.reload();
  await expect(bar).toHaveAccessibleName('Preset: High, modified');
  await studio.run();
  await bar.click();
  await page.getByRole('menuitem', { name: 'Revert' }).click();
  await heard().toBe(800);

  await choose('Rename…', 'Top');
  await choose('<b>Low</b>');
  await choose('Delete…');
  await studio.button('Delete').click();
  await expect.poll(() => studio.paths()).toEqual(['main.csd', 'presets/Top.json']);
  await choose('Reset to default');
  await heard().toBe(400);
  await expect(bar).toHaveAccessibleName('Preset: Default');
});
