import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { csd, expect, test } from '../../../e2e/support/studio.ts';
import { wav } from '../../analysis/testing/wav.ts';
import { temporaryFolder } from '../../cli/testing/folders.ts';
import { answer, dropFiles } from '../testing/gestures.ts';

const tone = (hertz: number, amplitude: number) =>
  wav(Array.from({ length: 8820 }, (_, i) => amplitude * Math.sin((2 * Math.PI * hertz * i) / 44100)));

const ORCHESTRA = `instr 1
  iFile, iRatio sounddb_mel_nearestnote "Bells", 72
  iTable, iChannels, iSeconds, iFactor sounddb_get iFile
  prints "sound %d at %.2f and %.2f\\n", iFile, iRatio, iFactor
endin`;

test('dropped sounds become collections that can be edited, played, exported and found again', async ({
  studio,
  page,
}) => {
  const cleanUp = [];
  const folder = temporaryFolder(
    {
      'Bells/bell C4.wav': tone(500, 0.8),
      'Bells/hum.wav': tone(220, 0.2),
      'Bells/bad.wav': 'RIFF',
      'loose.wav': tone(440, 0.5),
    },
    (remove) => cleanUp.push(remove),
  );
  await studio.open(csd([], ORCHESTRA));
  await page.getByRole('tab', { name: 'Sounds' }).click();
  const panel = page.getByRole('tabpanel', { name: 'Sounds' });
  const bells = panel.getByRole('group', { name: 'Bells' });
  const note = (name: string) => panel.getByRole('textbox', { name: `Note of ${name}` });
  await expect(panel).toContainText('No sounds yet');

  await dropFiles(panel, [join(folder, 'Bells'), join(folder, 'loose.wav')]);
  await expect(page.getByText('"bad.wav" is damaged')).toBeVisible();
  await answer(page, 'Others');
  await expect(note('loose')).toHaveValue('A4');
  await expect(note('bell C4')).toHaveValue('C4');
  await expect(note('hum')).toHaveValue('A3');
  await expect(bells.getByRole('listitem').first()).toContainText('mono · 0.20 s · ×0.25');
  await dropFiles(bells, [join(folder, 'Bells/hum.wav'), join(folder, 'loose.wav')]);
  await expect(bells.getByRole('listitem')).toHaveCount(3);
  cleanUp.forEach((remove) => remove());
  await studio.expectAccessible('savoy-sounds');

  await bells.getByRole('button', { name: 'Remove loose' }).press('Enter');
  await expect(bells.getByRole('listitem')).toHaveCount(2);
  await studio.run();
  await expect(studio.log).toContainText('sound 1 at 2.00 and 0.25');
  await note('hum').fill('H9');
  await note('hum').press('Enter');
  await expect(note('hum')).toHaveValue('A3');
  await note('hum').fill('84');
  await note('bell C4').fill('');
  await note('bell C4').press('Enter');
  await expect(bells.getByRole('img')).toHaveAccessibleName('Recorded notes: C6');
  await panel.getByRole('button', { name: 'Restart' }).click();
  await expect(studio.log).toContainText('sound 2 at 0.50 and 1.00');

  const [download] = await Promise.all([page.waitForEvent('download'), studio.button('Export extract').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('xdb_describe 2, "sounds/Bells/hum.wav", 1, 0.2, 1');

  await bells.getByRole('button', { name: 'More for Bells' }).click();
  await page.getByRole('menuitem', { name: 'Remove' }).click();
  await expect(bells).toHaveCount(0);
  await page.locator('.toast', { hasText: '“Bells” was removed' }).getByRole('button', { name: 'Undo' }).click();
  await expect(note('hum')).toHaveValue('C6');
  await studio.saved();
  await studio.reload();
  await page.getByRole('tab', { name: 'Sounds' }).click();
  await expect(note('hum')).toHaveValue('C6');
});
