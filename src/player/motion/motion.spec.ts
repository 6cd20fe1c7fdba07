import { csd, expect, test, widget } from '../../../widgets/testing/shared-page.ts';

const range = { increment: 0.001 };
const KINDS = [
  ['rotarySlider', { valueText: { visible: true } }],
  ['rotarySlider', { skin: 'legacy' }],
  ['rotarySlider', { filmStrip: { file: 'strip.svg', frames: 2 } }],
  ['horizontalSlider', { style: { shape: 'fader' } }],
  ['verticalSlider', {}],
  ['numberSlider', {}],
  ['button', {}],
  ['checkBox', {}],
  ['meter', { peakHold: false }],
  ['label', { label: { text: 'At {value}' } }],
];
const CROWD = Array.from({ length: 30 }, (_, index) => {
  const [type, props] = KINDS[index % KINDS.length];
  return widget(type, `w${index}`, [70 * (index % 10), 70 * Math.floor(index / 10), 66, 66], { range, ...props });
});
const STRIP = `<svg xmlns="http://www.w3.org/2000/svg" width="20" height="10">
  <circle cx="5" cy="5" r="2" fill="red"/><circle cx="15" cy="5" r="4" fill="lime"/></svg>`;

/** The share of pixels in either picture that have no like within a pixel of their place in the other. */
async function difference(files) {
  const [a, b] = await Promise.all(
    files.map(async (file) => {
      const bitmap = await createImageBitmap(await (await fetch(`data:image/png;base64,${file}`)).blob());
      const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d');
      context.drawImage(bitmap, 0, 0);
      return context.getImageData(0, 0, bitmap.width, bitmap.height);
    }),
  );
  const near = [-1, 0, 1].flatMap((row) => [-1, 0, 1].map((column) => 4 * (row * a.width + column)));
  const isLike = (one, other, at, by) =>
    [0, 1, 2].every((part) => Math.abs(one[at + part] - other[at + by + part]) < 120);
  const hasLike = (one, other, at) => isLike(one, other, at, 0) || near.some((by) => isLike(one, other, at, by));
  const [first, second] = [a.data, b.data];
  let count = 0;
  for (let at = 0; at < first.length; at += 4) count += !hasLike(first, second, at) || !hasLike(second, first, at);
  return (4 * count) / first.length;
}

test('a moving crowd is drawn on one canvas, and looks, reads and answers as before', async ({
  player,
  hands,
  page,
}) => {
  const form = { type: 'form', size: { width: 700, height: 240 } };
  await player.open(csd([form, ...CROWD, widget('image', 'lid', [0, 215, 20, 20])]), { 'strip.svg': STRIP });
  await hands.zoom(1.3);
  await page.mouse.move(1200, 700);
  const picture = async () => (await page.locator('[part=form]').screenshot()).toString('base64');
  const drawsItself = () =>
    page.evaluate(
      (ids) => ids.filter((id) => !window.player.widgetElement(id).shadowRoot.querySelector('[data-traced]')),
      CROWD.map(({ id }) => id),
    );
  const setAll = (value) =>
    page.evaluate((value) => {
      const { store } = window.player.session;
      clearInterval(window.moving);
      const write = (each) => {
        for (let index = 0; index < 30; index++) store.write(`w${index}`, each, { origin: 'engine' });
      };
      write(value);
      // Each change is taken back at once, so the picture holds still.
      window.keepMoving = () => (window.moving = setInterval(() => [0.5, value].forEach(write), 16));
    }, value);

  await setAll(0.875);
  await expect(player.widget('w29')).toHaveText('At 0.875');
  await expect(player.widget('w22').locator('.strip')).toBeAttached();
  const rendered = await picture();
  await setAll(0);
  await page.evaluate(() => window.keepMoving());
  await expect.poll(drawsItself, { intervals: [50] }).toEqual([]);
  const atZero = await picture();
  await setAll(0.875);
  await page.evaluate(() => window.keepMoving());
  await expect(player.widget('w0').getByRole('slider')).toHaveAttribute('aria-valuetext', '0.875');
  await expect(player.widget('w6').getByRole('button')).toHaveAttribute('aria-pressed', 'true');
  await expect(player.widget('w7').getByRole('checkbox')).toBeChecked();
  await expect(player.widget('w8').getByRole('meter')).toHaveAttribute('aria-valuenow', '0.875');
  await expect(player.widget('w9').getByRole('button')).toHaveAccessibleName('At 0.875');
  const mismatch = async () => {
    const drawn = await picture();
    return (await drawsItself()).length > 0 ? 1 : page.evaluate(difference, [rendered, drawn]);
  };
  await expect.poll(mismatch).toBeLessThan(0.0005);
  expect(await page.evaluate(difference, [rendered, atZero])).toBeGreaterThan(0.1);

  await hands.set('lid', { bounds: { left: 80, top: 160 } });
  await player.widget('w4').getByRole('slider').focus();
  await hands.hover('w0');
  await expect.poll(drawsItself, { intervals: [50] }).toEqual(['w0', 'w4', 'w21']);
  await expect(player.widget('w0').locator('[part=value]')).toHaveText('0.875');

  // The value that it was last rendered with must come back too.
  await setAll(0);
  await expect.poll(drawsItself, { intervals: [100] }).toHaveLength(30);
  await expect(page.locator('.form > canvas')).toHaveCount(0);
  await expect(player.widget('w10').getByRole('slider')).toHaveAttribute('aria-valuenow', '0');
  await expect(player.widget('w9').getByRole('button')).toHaveAccessibleName('At 0.000');
});
