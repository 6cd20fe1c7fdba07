import { readFileSync } from 'node:fs';
import initSqlJs from 'sql.js';
import { csd, expect, test } from '../../../e2e/support/studio.ts';
import { encodeWav } from '../../engine/files/wav.ts';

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

test("one genTable's sounds are saved under their own names", async ({ studio, page }) => {
  const wav = (hertz) =>
    encodeWav({
      sampleRate: 48000,
      channels: [Float32Array.from({ length: 4800 }, (_, at) => Math.sin((at * hertz) / 7640) / 2)],
    });
  const widgets = [
    { type: 'genTable', id: 'wave', tableNumber: 1, file: 'a.wav', overlays: ['zerocrossing:counts'] },
    { type: 'fileButton', channels: [{ id: 'sound', type: 'string' }], bounds: { top: 120 } },
  ];
  const orchestra = `instr 1
    Spath, kchosen cabbageGetValue "sound"
    if kchosen == 1 then
      schedulek 2, 0, 0
    endif
  endin
  instr 2
    itable ftgen 1, 0, 0, 1, cabbageGetValue:S("sound"), 0, 0, 0
    cabbageSet "wave", "tableNumber", 1
  endin`;
  await studio.open(csd(widgets, orchestra), { 'a.wav': wav(400), 'b.wav': wav(900) });
  await studio.run();
  const dialog = page.getByRole('dialog', { name: 'Save features' });
  const shown = () => page.evaluate(() => window.studio.instrument.shownTables('wave')[0]?.samples[5] ?? 0);
  for (const sound of ['a.wav', 'b.wav']) {
    const before = sound === 'a.wav' ? 0 : await shown();
    if (before) await page.evaluate((sound) => window.studio.session.store.setControl('sound', sound), sound);
    await expect.poll(shown).not.toBe(before);
    await studio.projectMenu(/features/);
    await dialog.getByLabel('Save as').selectOption({ index: 1 });
    await expect(dialog.getByLabel('Name of the sound')).toHaveValue(sound);
    await dialog.getByRole('button', { name: 'Save' }).click();
    await expect(dialog).toHaveCount(0);
  }
  const database = new (await initSqlJs()).Database(await studio.bytes('features.db'));
  expect(database.exec('SELECT DISTINCT sound FROM features')[0].values.flat()).toEqual(['a.wav', 'b.wav']);
});
