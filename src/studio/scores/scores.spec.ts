import { csd, expect, test } from '../../../e2e/support/studio.ts';
import { savoyServe } from '../../cli/testing/command.ts';
import { temporaryFolder } from '../../cli/testing/folders.ts';

const cleanUps = [];
test.afterAll(() => Promise.all(cleanUps.map((cleanUp) => cleanUp())));

const MAKE = `const fs = require('fs'), [input, output] = process.argv.slice(2);
console.log('made it');
fs.writeFileSync(output, 'i1 0 z ' + 2 * fs.readFileSync(input, 'utf8'));`;

const scored = (command: string, body: string) =>
  csd([], 'instr 1\noutall oscili(0.2, p4)\nendin').replace(/<CsScore>[^<]*/, `<CsScore bin="${command}">\n${body}\n`);

test('the studio plays CsBeats, and the scores of programs that were allowed', async ({ studio, page }) => {
  const text = scored('node make.cjs', '150');
  const root = temporaryFolder({ 'a.csd': text, 'make.cjs': MAKE }, (remove) => cleanUps.push(remove));
  const server = await savoyServe(root, ['a.csd', '--allow-bin', 'node']);
  cleanUps.push(server.stop);
  const pitch = async () => Math.round((await studio.listen()).pitch / 10) * 10;
  await studio.goto(server.url);
  await studio.replace('150', '250');
  await studio.run();
  await expect.poll(pitch).toBe(500);
  await expect(studio.log).toContainText('made it');

  await studio.open(text, { 'make.cjs': MAKE });
  await studio.button('Run').click();
  await page.getByRole('dialog').getByRole('button', { name: 'Run program' }).click();
  await expect.poll(pitch).toBe(300);

  await studio.open(scored('python3 make.py', ''));
  await studio.button('Run').click();
  await expect(studio.log).toContainText('only with --allow-bin python3');

  await studio.open(scored('csbeats', 'beats = 1\ni1 m1 b1 A4 w'));
  await studio.run();
  await expect.poll(pitch).toBe(440);
});
