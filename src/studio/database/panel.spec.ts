import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { csd, expect, StudioPage, test } from '../../../e2e/support/studio.ts';
import { ENDLESS } from '../../database/testing/ask.ts';

const ORCHESTRA = `
gifile dbconnect "sqlite", "tuning.db"
gimemory dbconnect "sqlite", ":memory:"
dbexec gifile, {{CREATE TABLE IF NOT EXISTS strings(name TEXT UNIQUE, hz REAL);
  INSERT OR IGNORE INTO strings VALUES ('G', 200)}}
dbexec gimemory, "CREATE TABLE shifts(hz); INSERT INTO shifts VALUES (0)"

instr 1
  k1, kadd cabbageGetValue "add"
  k2 dbexec_k gifile, "INSERT INTO strings VALUES ('=D', 100)", kadd
  k3 dbexec_k gimemory, "INSERT INTO shifts VALUES (50)", kadd
  k4, khz dbscalar_k gifile, "SELECT total(hz) FROM strings", metro:k(20)
  k5, kshift dbscalar_k gimemory, "SELECT total(hz) FROM shifts", metro:k(20)
  asound oscili 0.3, khz + kshift
  out asound, asound
endin

instr 2
  dbexec gimemory, "SELECT * FROM nowhere"
endin
schedule 2, 0, 1`;

function panelOf(page) {
  const panel = page.getByRole('tabpanel', { name: 'Database' });
  const menu = async (button, item) => {
    await panel.getByRole('button', { name: button }).click();
    await page.getByRole('menu').getByText(item).click();
  };
  return {
    panel,
    cells: panel.getByRole('gridcell'),
    show: () => page.getByRole('tab', { name: 'Database' }).click(),
    turnTo: (name) => panel.getByRole('tab', { name }).click(),
    choose: (name) => menu(/^Database:/, name),
    async save(item) {
      const [download] = await Promise.all([page.waitForEvent('download'), menu(/^Save as/, item)]);
      return download.path();
    },
    async load(name, content) {
      const choosing = page.waitForEvent('filechooser');
      await panel.getByRole('button', { name: /^Import/ }).click();
      await (await choosing).setFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });
    },
    async execute(sql) {
      await panel.getByRole('textbox', { name: 'SQL' }).fill(sql);
      await page.keyboard.press('ControlOrMeta+Enter');
    },
  };
}

test("a playing instrument's databases are browsed and edited, and outlive a killed tab", async ({
  studio,
  page,
  context,
}) => {
  const { panel, cells, show, turnTo, choose, save, execute } = panelOf(page);
  const pitch = async () => (await studio.listen()).pitch;
  await studio.open(csd([{ type: 'button', id: 'add' }], ORCHESTRA));
  await show();
  await expect(panel).toContainText('No database yet');
  await studio.run();
  await expect(cells).toHaveText(['G', '200']);
  await studio.widget('add').getByRole('button').click();
  await expect(cells).toHaveText(['G', '200', '=D', '100']);

  await cells.first().click();
  for (const key of ['ArrowRight', 'Enter', '3', '0', '0', 'Enter']) await page.keyboard.press(key);
  await expect.poll(pitch).toBeCloseTo(450, -1);
  await studio.expectAccessible('savoy-database-panel');

  await choose(':memory: 1');
  await expect(cells).toHaveText(['0', '50']);
  await cells.last().click();
  await page.keyboard.press('Delete');
  await expect.poll(pitch).toBeCloseTo(400, -1);
  await studio.toasts.getByRole('button', { name: 'Undo' }).click();
  await expect(cells).toHaveText(['0', '50']);

  await choose('tuning.db');
  await turnTo('SQL');
  await execute(ENDLESS);
  await expect.poll(pitch).toBeCloseTo(450, -1);
  await panel.getByRole('button', { name: 'Cancel' }).click();
  await expect(panel.getByRole('alert')).toHaveText('The query was cancelled');
  await execute("INSERT INTO strings VALUES ('Ä', 150); SELECT count(*) FROM strings");
  await expect(cells).toHaveText(['3']);
  await expect.poll(pitch).toBeCloseTo(600, -1);

  await turnTo('Queries');
  await expect(panel.getByRole('row', { name: /FROM nowhere/ })).toContainText('No such table: nowhere');
  await expect(panel.getByRole('row', { name: /total\(hz\) FROM strings/ }).first()).toContainText(/\d ms/);
  await studio.expectAccessible('savoy-database-panel');

  expect(readFileSync(await save('The table as CSV'), 'utf8')).toBe(
    '\ufeff"name","hz"\r\n"G",300.0\r\n"\'=D",100.0\r\n"Ä",150.0\r\n',
  );
  const sql = 'PRAGMA integrity_check; SELECT total(hz) FROM strings';
  expect(execFileSync('sqlite3', [await save('.sqlite'), sql]).toString()).toBe('ok\n550.0\n');

  // The page gets no chance to save anything more.
  await studio.saved();
  (await context.newCDPSession(page)).send('Page.crash').catch(() => undefined);
  await page.waitForEvent('crash');
  const next = new StudioPage(await context.newPage());
  await next.goto();
  await panelOf(next.page).show();
  await expect(panelOf(next.page).cells).toHaveText(['G', '300', '=D', '100', 'Ä', '150']);
});

test('files are imported, and one that is not a database is named and left alone', async ({ studio, page }) => {
  const { panel, cells, turnTo, choose, load, execute } = panelOf(page);
  await studio.open(csd([], ''), { 'notes.db': 'Not a database, this.' });
  await page.getByRole('treeitem', { name: 'notes.db' }).click();
  await expect(panel).toContainText('"notes.db" is not a SQLite database');
  await turnTo('SQL');
  await execute('CREATE TABLE t(x)');
  await expect(panel.getByRole('alert')).toContainText('is not a SQLite database');
  await load('other.sqlite', 'Nor is this.');
  await expect(page.getByText('"other.sqlite" is not a SQLite database')).toBeVisible();
  expect([await studio.paths(), await studio.text('notes.db')]).toEqual([
    ['main.csd', 'notes.db'],
    'Not a database, this.',
  ]);

  await turnTo('Rows');
  await choose('New database…');
  await studio.button('Create').click();
  await expect(panel).toContainText('No tables yet');
  const rows = Array.from({ length: 150 }, (_, index) => `Ré ${index};${index},5\r\n`);
  await load('scale.csv', Buffer.from(`My scale;\r\n;\r\nnote;hz\r\n${rows.join('')}`, 'latin1'));
  await expect(page.getByRole('dialog')).toContainText('150 rows in a new table');
  const preview = page.getByRole('dialog').getByRole('gridcell');
  await page.getByLabel('Type of hz').selectOption('Text');
  await expect(preview.nth(1)).toHaveText('0,5');
  await page.getByLabel('Type of hz').selectOption('Real');
  await page.getByLabel('First row').selectOption('Data');
  await expect(preview.first()).toHaveText('note');
  await page.getByLabel('First row').selectOption('Names');
  await studio.expectAccessible('dialog');
  await studio.button('Import').dblclick();
  await expect(panel).toContainText('1–100 of 150 rows');
  await panel.getByRole('button', { name: 'Next page' }).click();
  await expect(cells.first()).toHaveText('Ré 100');

  await panel.getByRole('button', { name: 'Add a row' }).dblclick();
  await page.getByRole('dialog').getByLabel('hz').fill('1,149');
  await page.keyboard.press('Enter');
  await expect(studio.alert('could be 1.149 or 1149')).toBeVisible();
  await page.getByRole('dialog').getByLabel('hz').fill('1 149');
  await studio.button('Add').dblclick();
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await panel.getByRole('searchbox').fill('149');
  await panel.getByRole('columnheader', { name: 'note' }).click();
  await expect(cells).toHaveText(['NULL', '1149', 'Ré 149', '149.5']);

  await cells.last().dblclick();
  await page.keyboard.type('149,x\n');
  await expect(studio.alert('“hz” holds numbers, and “149,x” is not one')).toBeVisible();
  for (const key of ['Backspace', '2', 'Enter']) await page.keyboard.press(key);
  await expect(cells.last()).toHaveText('149.2');
  await turnTo('SQL');
  await panel.getByRole('textbox', { name: 'SQL' }).fill('INSERT INTO scale DEFAULT VALUES');
  await studio.button('Execute').dblclick({ delay: 100 });
  await expect(panel.getByRole('status')).toContainText('1 row changed');
  await turnTo('Rows');

  await load('data.db', await studio.bytes('data.db'));
  await expect(panel.getByRole('button', { name: 'Database: data 2.db' })).toBeVisible();
  await expect(panel).toContainText('152 rows');
});
