import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '../support/studio.ts';

const read = (name: string) => readFileSync(join(process.env.CORPUS, 'founding', name));

test('button.csd is silent until started and unmuted, then sounds at 300 Hz and at 600 Hz', async ({ studio }) => {
  const press = (id: string) => studio.widget(id).getByRole('button').click();
  const pitch = async () => Math.round((await studio.listen()).pitch);
  await studio.open(read('button.csd'));
  await studio.run();
  expect((await studio.listen()).peak).toBe(0);
  await press('trigger');
  await expect(studio.log).toContainText('Starting Synth');
  expect((await studio.listen()).peak).toBe(0);
  await press('mute');
  await expect.poll(pitch).toBe(300);
  await expect.poll(async () => (await studio.listen()).peak).toBeCloseTo(0.5, 2);
  await press('toggleFreq');
  await expect.poll(pitch).toBe(600);
  await press('trigger');
  await expect.poll(async () => (await studio.listen()).peak).toBe(0);
});

test('in gentable.csd a slider changes both the spectrum and the picture', async ({ studio }) => {
  /** How far the third harmonic is below the first, in decibels. */
  const third = async () => {
    const { levelAt } = await studio.listen();
    return levelAt(200) - levelAt(600);
  };
  /** How often the drawn wave turns between rising and falling, from the top of what is painted green in each column. */
  const turns = () =>
    studio
      .widget('gentable1')
      .locator('canvas')
      .first()
      .evaluate((canvas) => {
        const { data, width, height } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        const heights = Array.from({ length: 40 }, (_, step) => {
          let sum = 0;
          for (let y = 0, x = Math.floor(((step + 0.5) * width) / 40); y < height; y++) {
            const [, green, blue, alpha] = data.subarray(4 * (y * width + x));
            if (alpha > 128 && green > blue + 100) sum += y < height / 2 ? 1 : -1;
          }
          return sum;
        });
        const slopes = heights.slice(1).flatMap((value, i) => Math.sign(value - heights[i]) || []);
        return slopes.filter((slope, i) => i > 0 && slope !== slopes[i - 1]).length;
      });
  await studio.open(read('gentable.csd'));
  await studio.run();
  await expect.poll(async () => Math.round((await studio.listen()).pitch)).toBe(200);
  await expect.poll(third).toBeGreaterThan(50);
  await expect.poll(turns).toBe(2);
  await studio.widget('harm3').getByRole('slider').press('End');
  await expect.poll(async () => Math.abs(await third())).toBeLessThan(2);
  await expect.poll(turns).toBe(6);
});
