import { csd, expect, test } from '../../../e2e/support/player.ts';
import { Picture } from '../../../widgets/gen-table/testing/table.ts';
import { Hands } from '../../../widgets/testing/hands.ts';

const LINES = `form size(400, 300)
encoder bounds(10, 100, 70, 70) channel("turn") increment(0.5)
nslider bounds(100, 120, 80, 24) channel("wide") range(0, 5000, 0, 1, 0.001)
combobox bounds(200, 120, 80, 24) channel("size") mode("resize")
gentable bounds(0, 200, 400, 100) channel("tables") tableNumber(1:2) ampRange(0, 1000, 1, 100) ampRange(0, 1, 2, 1) active(1)`;

const ORCHESTRA = 'instr 1\noutall oscili(0.2 * table:k(k(0), 2), table:k(k(0), 1))\nendin';

test("Cabbage 2's encoder, number box, stacked tables and resize menu answer the hand", async ({ player, page }) => {
  const text = csd([], ORCHESTRA, 'f1 0 4 -2 300\nf2 0 4 -2 1\ni1 0 z');
  await player.open(text.replace(/(?<=<Cabbage>\n)[^<]*/, `${LINES}\n`));
  await player.run();
  const hands = new Hands(player);
  const heard = (channel: string) => expect.poll(() => player.csoundValue(channel));

  await hands.drag('turn', [0.5, 0.5], [0, 480]);
  await heard('turn').toBe(-60);
  for (const key of ['ArrowUp', 'PageUp', 'End']) await page.keyboard.press(key);
  await heard('turn').toBe(-54.5);
  await hands.drag('wide', [0.5, 0.5], [0, -100]);
  await heard('wide').toBe(1000);

  const tables = new Picture(player.widget('tables'));
  await tables.click(0.1, 0.12);
  await expect.poll(async () => (await player.listen()).pitch).toBeCloseTo(800, -1);
  await tables.click(0.1, 0.75);
  await expect.poll(async () => (await player.listen()).rms).toBe(0);

  await player.widget('size').getByRole('combobox').selectOption({ label: '150%' });
  await expect.poll(async () => (await player.widget('tables').boundingBox()).width).toBe(600);
});
