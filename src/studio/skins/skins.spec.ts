import { csd, expect, test } from '../../../e2e/support/studio.ts';
import { bitmap } from '../../format/kuiml/testing/pictures.ts';

const SKIN = `<SKIN margin="20" background_color="#20242c">
  <IMAGE_PARAM_KNOB param_id="dsp.input0" image="dial.bmp" images_count="11" />
  <PARAM_TEXT id="shown" param_id="dsp.input0" content="{value} of {max}" value_format=".1" />
  <CANVAS />
</SKIN>`;

test('a skin opens as an instrument, and lists what was left out', async ({ studio, page }) => {
  await studio.open(csd([]));
  const chooser = page.waitForEvent('filechooser');
  await page.keyboard.press('ControlOrMeta+o');
  const files = { 'dial.bmp': bitmap(30, 330), 'Trim.xml': SKIN };
  await (
    await chooser
  ).setFiles(Object.entries(files).map(([name, content]) => ({ name, mimeType: '', buffer: Buffer.from(content) })));
  const dialog = page.getByRole('dialog', { name: 'Converted Trim.xml' });
  await expect(dialog.getByRole('row').last()).toHaveText(/4\s+CANVAS has no counterpart/);
  await dialog.getByRole('button', { name: 'Show line 4' }).click();
  await expect(studio.editor).toContainText('<CANVAS />');
  expect(await studio.paths()).toEqual(['Trim.csd', 'Trim.xml', 'dial.bmp']);

  await studio.run();
  await studio.widget('dsp.input0').getByRole('slider').press('PageUp');
  await expect(studio.widget('shown').locator('.words')).toHaveText('0.1 of 1.0');
  await expect(studio.widget('dsp.input0').locator('.strip')).toHaveAttribute('data-frame', '1');
});
