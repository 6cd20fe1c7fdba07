/** Exports 300 MB of sound, on the command line and in the studio. */

import { mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { encodeWav } from '../../src/engine/files/wav.ts';
import { csd } from '../../src/engine/testing/index.ts';
import { inStudio } from './browser.ts';
import { drumming, RATE, SAVOY, TONE } from './material.ts';
import { ensure, execute, medians, needProgram, timed, type Row } from './measure.ts';
import { inFolder } from './offline.ts';

const TAKES = ['one.wav', 'two.wav', 'three.wav'];
const TAKE_BYTES = 100 * 2 ** 20;

export function bundle(): Promise<Row[]> {
  needProgram('zip', 'zip');
  return inFolder(async (path) => {
    const take = encodeWav({ sampleRate: RATE, channels: [drumming(Math.ceil(TAKE_BYTES / 3))] });
    const files = [...TAKES, 'main.csd'].map((name) => path(`project/${name}`));
    mkdirSync(path('project'));
    for (const file of files) writeFileSync(file, file.endsWith('.csd') ? csd(TONE) : take);
    const zip = path('a.zip');
    const making = (make: () => unknown) => async () => {
      const time = await timed(make);
      ensure(statSync(zip).size > TAKES.length * TAKE_BYTES, 'the zip is too small');
      rmSync(zip);
      return time;
    };
    return inStudio(async (studio, page) => {
      await studio.open(csd(TONE));
      const chooser = page.waitForEvent('filechooser');
      await page.keyboard.press('ControlOrMeta+o');
      await (await chooser).setFiles(files);
      while ((await studio.paths()).length < files.length) await page.waitForTimeout(200);
      const inPage = async () => {
        await studio.button('Export').click();
        const button = page.getByRole('button', { name: 'Download main.zip' });
        await button.hover();
        return making(async () => {
          const [download] = await Promise.all([page.waitForEvent('download', { timeout: 0 }), button.click()]);
          await download.saveAs(zip);
        })();
      };
      const [command, browser, peer] = await medians(
        3,
        making(() => execute(process.execPath, [SAVOY, 'export', files.at(-1), '--to', 'bundle', '--all', '-o', zip])),
        inPage,
        making(() => execute('zip', ['-q0r', zip, path('project')])),
      );
      return [
        { name: 'savoy export of 300 MB beside zip -0', ours: command, peer, unit: 'ms', atMost: 3 },
        { name: 'The same in the studio', ours: browser, peer, unit: 'ms', atMost: 4 },
      ];
    });
  });
}
