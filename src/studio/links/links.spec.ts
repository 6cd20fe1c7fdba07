import { pathToFileURL } from 'node:url';
import { listen } from '../../../e2e/support/sound.ts';
import { expect, test } from '../../../e2e/support/studio.ts';
import { LINKED_FILES, LINKED_TONE } from '../../state/testing/linked-tone.ts';

test('links are edited with a plot, and sound alike in the studio and in its exported page', async ({
  studio,
  page,
}) => {
  const hears = (hertz) => expect.poll(async () => Math.round((await listen(page)).pitch)).toBe(hertz);
  await studio.open(LINKED_TONE, LINKED_FILES);
  await studio.run();
  await hears(400);
  await studio.button('Design').click();
  await page.getByRole('tab', { name: 'Links' }).click();
  const editor = page.locator('savoy-link-editor');
  await expect(editor.locator('.reading')).toHaveText('0.5 → 400');
  await expect(editor.locator('.curve')).toHaveAttribute('d', /^M0.0 100.0.*L50.0 75.0.*L100.0 0.0$/);

  await editor.getByRole('radio', { name: 'square_root' }).check();
  expect(await studio.text()).toBe(LINKED_TONE.replace('"square"', '"square_root"'));
  await hears(766);
  await editor.getByRole('slider', { name: 'Try macro' }).press('End');
  await hears(1000);
  await editor.getByRole('slider', { name: 'Try macro' }).fill('0.5');
  await editor.getByLabel('Formula').pressSequentially('x /');
  await expect(editor.getByRole('alert')).toContainText('cannot be read');
  await page.keyboard.type(' 2');
  await expect(editor.locator('.reading')).toHaveText('0.5 → 400');
  await studio.expectAccessible('savoy-link-editor');

  const before = await studio.text();
  await editor.getByRole('button', { name: 'Add link' }).click();
  await page.keyboard.type('macro\n');
  await editor.getByLabel('To', { exact: true }).pressSequentially('said.style.opacity\n');
  await expect(studio.widget('said')).toHaveCSS('opacity', '0.5');
  await editor.getByRole('button', { name: 'Delete link' }).click();
  expect(await studio.text()).toBe(before);

  await page.getByRole('tab', { name: 'Outline' }).click();
  await page.getByRole('treeitem', { name: /^macro,/ }).click();
  await page.keyboard.press('Delete');
  await expect(studio.toasts).toContainText(/lost (its|a) source: “macro”/);
  await studio.toasts.getByRole('button', { name: 'Undo' }).click();
  expect(await studio.text()).toBe(before);

  await studio.button('Export').click();
  await page.getByRole('radio', { name: 'Web page' }).check();
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Download main.html' }).click();
  const path = test.info().outputPath('main.html');
  await (await download).saveAs(path);
  await page.goto(pathToFileURL(path).href);
  await studio.button('Run').click();
  await hears(400);
  await studio.widget('macro').getByRole('slider').press('End');
  await hears(600);
  await expect(studio.widget('said').locator('.words')).toHaveText('600 Hz');
  await expect(studio.widget('macro').locator('.strip')).toHaveAttribute('data-state', 'focus');
  await studio.widget('menu').click();
  await page.getByRole('menuitem', { name: 'Undo' }).click();
  await hears(400);
});
