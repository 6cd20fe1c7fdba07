import { expect, test } from '../../../e2e/support/studio.ts';
import { answer } from '../testing/gestures.ts';

test('projects are made, renamed, duplicated, deleted and brought back', async ({ studio, page }) => {
  const dialog = page.getByRole('dialog', { name: 'Projects' });
  const cards = dialog.locator('.card-title');
  const act = async (project: string, action: string) => {
    await studio.button(`Actions for ${project}`).click();
    await page.getByRole('menuitem', { name: action }).click();
  };
  await studio.goto();

  await test.step('an example joins the projects only when it is changed', async () => {
    await studio.button('Examples').click();
    await expect(studio.button('Step sequencer')).toBeVisible();
    await studio.expectAccessible('dialog');
    await studio.button('Poly synth').click();
    await expect(page).toHaveTitle('Poly synth – Savoy');
    await page.keyboard.press('Control+p');
    await expect(dialog).toContainText('No projects yet');
    await page.keyboard.press('Escape');
    await studio.replace('"Poly synth"', '"Mine"');
  });

  await test.step('a new project starts from a template, and leaving saves the last', async () => {
    await studio.projectMenu('New project…');
    await page.getByRole('textbox', { name: 'Name' }).fill('Bells <i>');
    await studio.expectAccessible('dialog');
    await studio.button('Sampler').click();
    await expect(page).toHaveTitle('Bells <i> – Savoy');
    expect(await studio.paths()).toEqual(['Bells i.csd', 'media/bell.wav']);
    await studio.projectMenu('Rename…');
    await answer(page, 'Bells');
    await studio.projectMenu('Duplicate');
    await expect(page).toHaveTitle('Bells copy – Savoy');
    await studio.replace('"Root note"', '"Only in the copy"');
  });

  await test.step('deleting can be undone, at once or later', async () => {
    await studio.projectMenu('Delete');
    await expect(page).toHaveTitle('Bells – Savoy');
    expect(await studio.text()).toContain('"Root note"');
    await studio.toasts.getByRole('button', { name: 'Undo' }).click();
    await expect(page).toHaveTitle('Bells copy – Savoy');
    expect(await studio.text()).toContain('"Only in the copy"');

    await studio.projectMenu('Your projects…');
    await act('Poly synth', 'Rename…');
    await answer(page, 'Pad');
    await act('Pad', 'Delete');
    await expect(cards).toHaveCount(2);
    await act('Bells', 'Delete');
    await expect(cards).toHaveText(['Bells copy']);
    await studio.expectAccessible('dialog');
    await studio.button('Restore').last().click();
    await expect(cards).toHaveText(['Bells copy', 'Pad']);
    await studio.button('Delete for good').click();
    await studio.button('Delete').click();
    await expect(studio.button('Restore')).toHaveCount(0);
    await studio.button('Pad').click();
    await expect(page).toHaveTitle('Pad – Savoy');
  });

  await page.getByRole('slider', { name: 'Cutoff' }).press('End');
  await studio.saved();
  await studio.reload();
  expect(await studio.value('cutoff')).toBe(12000);
  expect(await studio.text()).toContain('"Mine"');
});
