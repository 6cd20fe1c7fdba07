import { readFileSync } from 'node:fs';
import initSqlJs from 'sql.js';
import { csd, expect, test } from '../../../e2e/support/studio.ts';

test("a sound's features are saved as CSV and into a database", async ({ studio, page }) => {
  const files = {
    'hits.wav': readFileSync('src/analysis/vamp/fixtures/percussive.wav'),
    'notes.txt': 'Not a database, this.',
  };
  await studio.open(csd([]), files);
  const dialog = page.getByRole('dialog', { name: 'Save features' });
  const save = dialog.getByRole('button', { name: 'Save' });
  await studio.projectMenu(/features/);
  await expect(dialog.getByLabel('Sensitivity')).toHaveValue('40');
  await expect(dialog.getByRole('figure')).toHaveText('5 events in 1.7 s');
  const [download] = await Promise.all([page.waitForEvent('download'), save.click()]);
  expect(download.suggestedFilename()).toBe('hits.onsets.csv');
  expect(readFileSync(await download.path(), 'utf8')).toMatch(/^seconds,frame\n0\.104489796,4608\n(.+\n){4}$/);

  const toDatabase = async (path) => {
    await dialog.getByLabel('Save as').selectOption({ index: 1 });
    await dialog.getByRole('combobox', { name: 'Database', exact: true }).fill(path);
    await save.click();
  };
  await studio.projectMenu(/features/);
  await toDatabase('notes.txt');
  await expect(dialog.getByRole('alert')).toContainText('Nothing was saved in "notes.txt"');
  expect(await studio.text('notes.txt')).toBe(files['notes.txt']);
  await studio.expectAccessible('dialog');
  await toDatabase('data/found');
  await expect(dialog).toHaveCount(0);
  await studio.projectMenu(/features/);
  await toDatabase('data/found.db');
  await expect(dialog).toHaveCount(0);
  const database = new (await initSqlJs()).Database(await studio.bytes('data/found.db'));
  const [{ values }] = database.exec('SELECT sound, plugin, output, count(*), min(frame) FROM features');
  expect(values).toEqual([['hits.wav', 'percussiononsets', 'onsets', 5, 4608]]);
});
