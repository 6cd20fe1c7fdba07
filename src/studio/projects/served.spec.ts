import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { csd, expect, test } from '../../../e2e/support/studio.ts';
import { savoyServe } from '../../cli/testing/command.ts';
import { temporaryFolder } from '../../cli/testing/folders.ts';
import { answer } from '../testing/gestures.ts';

const cleanUps = [];
test.afterAll(() => Promise.all(cleanUps.map((cleanUp) => cleanUp())));

const version = (word: string) => csd([{ type: 'button', id: 'b', label: { text: word } }]).replaceAll('\n', '\r\n');

test('served files are edited on disk, reloaded when they change, and a conflict asks', async ({ studio, page }) => {
  const root = temporaryFolder({ 'a.csd': version('first'), 'gone.txt': '' }, (remove) => cleanUps.push(remove));
  const server = await savoyServe(root, ['.']);
  cleanUps.push(server.stop);
  const onDisk = () => readFileSync(join(root, 'a.csd'), 'utf8');
  await studio.goto(server.url);

  await studio.replace('first', 'typed');
  await expect.poll(onDisk).toBe(version('typed'));
  await studio.saved();
  writeFileSync(join(root, 'a.csd'), version('outside'));
  writeFileSync(join(root, 'new.txt'), 'new');
  rmSync(join(root, 'gone.txt'));
  await expect(studio.widget('b')).toContainText('outside');
  await expect(page.getByRole('treeitem')).toHaveText(['a.csd', 'new.txt']);

  // The other program writes just before the studio's save arrives.
  const clash = async (before: string, mine: string, theirs: string) => {
    const intervene = (route) => (writeFileSync(join(root, 'a.csd'), version(theirs)), route.continue());
    await page.route(/api\/file\?.*base=/, intervene, { times: 1 });
    await studio.replace(before, mine);
    await expect(page.getByRole('alert')).toContainText('“a.csd” was changed on disk');
    expect([onDisk(), await studio.text()]).toEqual([version(theirs), expect.stringContaining(mine)]);
  };
  await clash('outside', 'mine', 'theirs');
  await studio.button('Keep mine').click();
  await studio.saved();
  expect(onDisk()).toBe(version('mine'));
  await clash('mine', 'dropped', 'wins');
  await studio.button('Load from disk').click();
  await expect(studio.widget('b')).toContainText('wins');

  await page.getByRole('treeitem', { name: 'a.csd' }).press('F2');
  await answer(page, 'b.csd');
  await expect.poll(() => readdirSync(root)).toEqual(['.savoy', 'b.csd', 'new.txt']);
  await studio.saved();
});
