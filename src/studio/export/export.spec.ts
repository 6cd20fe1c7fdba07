import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { csd, expect, test } from '../../../e2e/support/studio.ts';

async function openExport(studio, target: string) {
  const dialog = studio.page.getByRole('dialog', { name: 'Export' });
  if (!(await dialog.isVisible())) await studio.button('Export').click();
  await dialog.getByRole('radio', { name: target }).check();
  return dialog;
}

async function save(studio, button: string | RegExp) {
  const download = studio.page.waitForEvent('download');
  await studio.page.getByRole('button', { name: button }).click();
  const path = test.info().outputPath((await download).suggestedFilename());
  await (await download).saveAs(path);
  return path;
}

test('a bundle says what it holds and lacks, and opens again; a small project travels in a link', async ({
  studio,
  page,
}) => {
  const text = csd([{ type: 'meter' }, { type: 'image', file: '<b>gone</b>.png' }]);
  const sound = randomBytes(60_000);
  await studio.open(text, { 'media/é.wav': sound, 'notes.md': 'mine' });
  const dialog = await openExport(studio, 'Bundle');
  await expect(dialog.getByRole('region', { name: 'Included' })).toContainText(
    /main\.csd[^]*notes\.md[^]*media\/é\.wav/,
  );
  await expect(dialog.getByRole('region', { name: 'Before you export' })).toContainText('"<b>gone</b>.png" is missing');
  await expect(dialog.getByRole('region', { name: /Only in Savoy/ })).toContainText('The meter widget');
  await studio.expectAccessible('dialog');

  await openExport(studio, 'Link');
  await expect(dialog).toContainText('the limit is 64,000');
  await dialog.getByRole('button', { name: 'Export a bundle instead' }).click();
  const zip = await save(studio, 'Download main.zip');

  await studio.open(csd([{ type: 'label', label: { text: 'Linked' } }]));
  await openExport(studio, 'Link');
  const link = await dialog.getByRole('textbox', { name: 'Link' }).inputValue();
  await page.keyboard.press('Escape');

  const chooser = page.waitForEvent('filechooser');
  await page.keyboard.press('ControlOrMeta+o');
  await (await chooser).setFiles(zip);
  await expect.poll(() => studio.paths()).toEqual(['main.csd', 'media/é.wav', 'notes.md']);
  expect([await studio.text(), await studio.bytes('media/é.wav')]).toEqual([text, sound]);

  await page.goto(link);
  await expect.poll(() => studio.text()).toContain('Linked');
  await page.goto('about:blank');
  await studio.goto(process.env.SAVOY_URL + readFileSync('src/project/export/fixtures/link-v1.txt', 'utf8'));
  await expect.poll(() => studio.text()).toContain('Linked tone');
  expect(await studio.state()).toBe('stopped');
  await studio.replace('330', '440');
  await expect.poll(() => page.url()).toBe(process.env.SAVOY_URL);
});
