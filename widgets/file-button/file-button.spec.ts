import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { axeFor } from '../../e2e/support/axe.ts';
import { csd, expect, test, widget } from '../testing/test.ts';

const READER = `instr 1
  path:S, chosen:k = cabbageGetValue("file")
  if chosen == 1 then
    event("i", 2, 0, 0)
  endif
endin
instr 2
  ; Only the end of the file makes readfi close it.
  number:i = 0
  while number >= 0 do
    line:S, number = readfi(chnget:S("file"))
    printf_i("read %s", number, line)
  od
endin`;

test('files and folders are picked, dropped and listed, and Csound reads them', async ({
  player,
  hands,
  page,
}, info) => {
  const kit = info.outputPath('kit');
  mkdirSync(join(kit, 'deep'), { recursive: true });
  for (const name of ['süß one.txt', 'b.txt', 'deep/c.txt', 'd.png']) writeFileSync(join(kit, name), `${name}\n`);
  await player.open(
    csd(
      [
        widget('fileButton', 'file', [10, 10, 90, 30], { filters: '*.txt;*.dat' }),
        widget('fileButton', 'folder', [110, 10, 90, 30], { mode: 'directory' }),
        widget('fileButton', 'listed', [210, 10, 90, 30], { directory: 'sounds', filters: '*.wav' }),
      ],
      READER,
    ),
    { 'sounds/<i>.wav': '', 'sounds/notes.txt': '', 'sounds/more/b.wav': '' },
  );
  await player.run();
  const pick = async (target, path) => {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), target.click()]);
    const accept = await chooser.element().getAttribute('accept');
    await chooser.setFiles(path);
    return accept;
  };
  const reads = async () => (await player.console()).match(/read .*/g);
  expect(await pick(player.widget('file'), join(kit, 'süß one.txt'))).toBe('.txt,.dat');
  await expect.poll(reads).toEqual(['read süß one.txt']);
  await pick(player.widget('file'), join(kit, 'süß one.txt'));
  await expect.poll(reads).toHaveLength(2);
  await hands.drop('file', join(kit, 'd.png'), join(kit, 'b.txt'));
  await expect.poll(reads).toEqual(['read süß one.txt', 'read süß one.txt', 'read b.txt']);
  await hands.drop('file', join(kit, 'd.png'));
  await expect.poll(() => player.notices()).toHaveLength(1);
  await hands.drop('file', kit);
  await expect
    .poll(() => player.notices())
    .toEqual(['"d.png" is not one of *.txt;*.dat', '"kit" is a folder; this button takes a file']);
  await player.stop();

  await pick(player.widget('folder'), kit);
  await expect.poll(() => player.value('folder')).toBe('/project/media/kit');
  await hands.drop('folder', join(kit, 'deep'));
  await expect.poll(() => player.value('folder')).toBe('/project/media/deep');
  const paths = await page.evaluate(() => window.player.session.project.files.paths());
  expect(paths).toEqual(expect.arrayContaining(['media/süß one.txt', 'media/kit/deep/c.txt', 'media/deep/c.txt']));

  const dialog = page.getByRole('dialog', { name: 'Choose a file' });
  const rows = dialog.locator('.entries button');
  await player.widget('listed').click();
  await expect(rows).toHaveText(['Up one folder', 'more', '<i>.wav']);
  expect((await (await axeFor(page)).include('body > div').analyze()).violations).toEqual([]);
  await page.keyboard.press('Enter');
  await page.keyboard.press('Enter');
  await expect.poll(() => player.value('listed')).toBe('/project/sounds/more/b.wav');
  await page.keyboard.press('Enter');
  await expect(rows).toHaveText(['Up one folder', 'b.wav']);
  await page.keyboard.press('Escape');
  await expect(dialog).toHaveCount(0);
  await hands.set('listed', { openAtLastKnownLocation: false, filters: '*.txt' });
  await player.widget('listed').click();
  await expect(rows).toHaveText(['Up one folder', 'more', 'notes.txt']);
  await pick(dialog.getByRole('button', { name: 'From this device' }), join(kit, 'b.txt'));
  await expect.poll(() => player.value('listed')).toBe('/project/media/b.txt');
});
