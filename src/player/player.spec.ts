import { csd, expect, test } from '../../e2e/support/player.ts';
import { writeBundle } from '../format/files/bundle-writer.ts';
import { projectOf } from '../format/testing/projects.ts';

const PITCH = {
  type: 'horizontalSlider',
  channels: [{ id: 'hz', range: { max: 2000, defaultValue: 220, increment: 10 } }],
};
const TONE =
  'instr 1\nkhz cabbageGetValue "hz"\noutall oscili(0.3, khz)\ncabbageSetValue "twice", khz * 2, changed(khz)\nendin';
const TWICE = {
  type: 'horizontalSlider',
  bounds: { top: 60 },
  channels: [{ id: 'twice', range: { max: 4000, increment: 1 } }],
};

const pitch = async (player, nth?) => Math.round((await player.listen(nth)).pitch / 10) * 10;

test("a page's own hostMessageCallback hears the host, cuts off no widget and starts no loop", async ({ player }) => {
  const { page } = player;
  await player.open(csd([PITCH, TWICE], TONE));
  await page.evaluate(() => {
    const before = window.hostMessageCallback;
    window.messages = [];
    window.hostMessageCallback = (message) => {
      before(message);
      window.messages.push(message);
      if (message.command === 'parameterChange')
        window.Cabbage.sendControlData({ ...message, value: message.value + 50 });
    };
  });
  await player.run();
  await page.evaluate(() => window.Cabbage.sendControlData({ channel: 'hz', value: 443 }, null));
  await expect.poll(() => pitch(player)).toBe(440);
  await expect(player.widget('twice').getByRole('slider')).toHaveAttribute('aria-valuenow', '880');

  await player.widget('hz').getByRole('slider').press('End');
  await expect.poll(() => pitch(player)).toBe(2000);
  await expect
    .poll(() => page.evaluate(() => window.messages.filter(({ command }) => command === 'updateWidget').at(-1)))
    .toEqual({ command: 'updateWidget', id: 'twice', value: 4000 });
  expect(await page.evaluate(() => window.messages.find(({ command }) => command === 'parameterChange'))).toMatchObject(
    {
      channel: 'hz',
      value: 2000,
      paramIdx: 0,
    },
  );
});

test('players open their src, are independent, and are freed when removed', async ({ player }) => {
  const { page } = player;
  const body = Buffer.from(writeBundle(projectOf(csd([PITCH], TONE))));
  await page.route('**/tone.zip', (route) => route.fulfill({ body }));
  await page.route('**/gone.zip', (route) => route.fulfill({ status: 404 }));
  await player.open(csd([PITCH], TONE));
  await player.run();
  await page.evaluate(() => {
    document.body.insertAdjacentHTML('beforeend', '<savoy-player id="b" src="tone.zip"></savoy-player>');
    document.body.insertAdjacentHTML('beforeend', '<savoy-player id="c" src="gone.zip"></savoy-player>');
  });
  await expect(page.locator('#c').getByRole('status')).toHaveText(
    'gone.zip could not be opened: the server answered 404',
  );
  await page.locator('#b').getByRole('button', { name: 'Run' }).click();
  await page.locator('#b').getByRole('slider').press('End');
  await expect.poll(async () => [await pitch(player, 0), await pitch(player, 1)]).toEqual([220, 2000]);

  await page.locator('#b').evaluate((element) => element.remove());
  await expect
    .poll(() => page.evaluate(() => window.taps.map(({ context }) => context.state)))
    .toEqual(['running', 'closed']);
  await expect.poll(() => pitch(player)).toBe(220);
});
