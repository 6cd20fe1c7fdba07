import { csd, expect, test } from './support/studio.ts';

const MARKUP = '<img src=x id=planted onerror=planted()>';
const text = { label: { text: MARKUP } };
const WIDGETS = [
  { type: 'form', caption: MARKUP, size: { width: 800, height: 500 } },
  ...['label', 'button', 'checkBox', 'rotarySlider', 'groupBox', 'genTable'].map((type) => ({ type, ...text })),
  ...['comboBox', 'listBox'].map((type) => ({ type, items: [MARKUP] })),
  { type: 'horizontalSlider', channels: [{ id: MARKUP }], valueText: { visible: true, postfix: MARKUP } },
  { type: 'csoundOutput' },
  { type: 'label', id: 'result', bounds: { left: 400, width: 400 } },
].map((widget, index) => (index === 0 ? widget : { bounds: { top: 40 * index, width: 380, height: 36 }, ...widget }));
const ORCHESTRA = `gidb dbconnect "sqlite", "${MARKUP}.db"
dbexec gidb, {{CREATE TABLE IF NOT EXISTS "${MARKUP}"("${MARKUP}"); INSERT INTO "${MARKUP}" VALUES ('${MARKUP}')}}
instr 1
  Sfound dbscalar gidb, {{SELECT * FROM "${MARKUP}"}}
  cabbageSet "result", "label.text", Sfound
  cabbageSet "result", "__proto__.planted", 1
  cabbageSet "result", "style.constructor.prototype.planted", 1
  puts Sfound, 1
endin`;

test('markup in labels, names, SQL results and console lines stays text', async ({ studio, page }) => {
  await studio.open(csd(WIDGETS, ORCHESTRA), { [`${MARKUP}.txt`]: '' }, MARKUP);
  await studio.run();
  const shows = async (place) => {
    await expect(place.getByText(MARKUP).first()).toBeVisible();
    await expect(page.locator('#planted')).toHaveCount(0);
  };
  const panel = async (name: string) => {
    await page.getByRole('tab', { name }).click();
    return page.getByRole('tabpanel', { name });
  };
  await shows(studio.widget('result'));
  await shows(studio.log);
  await shows(page.getByRole('tree'));
  await shows(page.getByRole('button', { name: /^Project:/ }));
  await shows(await panel('Channels'));
  await shows((await panel('Database')).getByRole('gridcell'));
  await studio.button('Design').click();
  await shows(await panel('Outline'));
  await studio.button('Export').click();
  await shows(page.getByRole('dialog').getByRole('region', { name: 'Included' }));
  expect(await page.evaluate(() => 'planted' in {})).toBe(false);
});
