import { chromium } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { csd, expect, StudioPage, test } from '../../../e2e/support/studio.ts';
import { temporaryFolder } from '../../cli/testing/folders.ts';
import { readBundle } from '../../format/files/bundle.ts';

const cleanUps = [];
test.afterAll(() => cleanUps.forEach((remove) => remove()));

test('what the first release stored still opens, and typing writes only the text', async ({ studio, page }) => {
  const fixture = JSON.parse(
    readFileSync(new URL('../../project/storage/fixtures/store-1.json', import.meta.url), 'utf8'),
  );
  await page.goto(`${process.env.SAVOY_URL}examples/index.json`);
  await page.evaluate(async ({ database, version, projects, contents }) => {
    const request = indexedDB.open(database, version);
    request.onupgradeneeded = () => {
      const records = request.result.createObjectStore('projects', { keyPath: 'id' });
      const bytes = request.result.createObjectStore('contents');
      for (const record of projects) records.put(record);
      for (const { key, base64 } of contents)
        bytes.put(
          Uint8Array.from(atob(base64), (c) => c.charCodeAt(0)),
          key,
        );
    };
    await new Promise((resolve) => (request.onsuccess = resolve));
  }, fixture);
  await studio.goto();
  await expect(page).toHaveTitle('Kept since the first release – Savoy');
  await expect(page.getByRole('treeitem')).toHaveText(['empty', 'media', 'data.bin', 'same.bin', 'Café.csd']);
  expect([...(await studio.bytes('media/same.bin'))]).toEqual([0, 1, 254, 255]);
  expect(await studio.value('kept')).toBe(1);

  await page.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    window.sizes = [];
    IDBObjectStore.prototype.put = function (value, key) {
      if (value instanceof Uint8Array && this.transaction.db.name === 'savoy') window.sizes.push(value.length);
      return put.call(this, value, key);
    };
  });
  await studio.replace('Café', 'Thés');
  await studio.saved();
  expect(await page.evaluate(() => window.sizes)).toEqual([fixture.projects[0].files[0].size]);
  const stored = () =>
    page.evaluate(async () => {
      const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      return result((await result(indexedDB.open('savoy'))).transaction('contents').objectStore('contents').count());
    });
  await expect.poll(stored, 'the old text and the long-deleted project are gone').toBe(2);
});

test('two tabs follow each other, and ask rather than overwrite', async ({ studio: one, page, context }) => {
  await one.open(csd([], '; first\n; second'));
  await one.saved();
  const two = new StudioPage(await context.newPage());
  await two.goto();
  await one.replace('first', 'from one');
  await expect(two.editor).toContainText('from one');

  // As when a tab is frozen in the background, and misses the news.
  await page.evaluate(() => (BroadcastChannel.prototype.postMessage = () => undefined));
  await one.replace('second', 'one again');
  await one.saved();
  await two.replace('second', 'from two');
  await expect(two.page.getByRole('alert')).toContainText('“main.csd” was changed in another tab');
  await two.expectAccessible('.banner');
  expect(await one.text()).toContain('one again');
  await two.button('Keep both').click();
  await expect(two.editor).toContainText('one again');
  await two.button('Open it').click();
  await expect(two.page).toHaveTitle('Test copy – Savoy');
  expect(await two.text()).toContain('from two');
});

test('a full or unavailable store is reported, and the work can still be taken away', async ({
  studio,
  page,
  context,
}) => {
  const cdp = await context.newCDPSession(page);
  const origin = new URL(process.env.SAVOY_URL).origin;
  await cdp.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 300_000 });
  await studio.open(csd([], '; text'));
  await studio.saved();
  await page.evaluate(() => {
    const noise = Uint8Array.from({ length: 2 ** 20 }, () => Math.random() * 256);
    window.studio.project.files.write('big.bin', noise);
  });
  await expect(page.getByRole('alert')).toContainText('the browser’s storage is full');
  await studio.projectMenu('Examples…');
  await studio.button('Poly synth').click();
  await page.getByRole('dialog', { name: 'Leave without saving?' }).getByRole('button', { name: 'Cancel' }).click();
  await page.getByRole('treeitem', { name: 'big.bin' }).press('Delete');
  await page.getByRole('dialog', { name: 'Delete for good?' }).getByRole('button', { name: 'Delete' }).click();
  await studio.saved();

  await page.addInitScript(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException('denied', 'SecurityError');
    };
  });
  await studio.reload();
  await studio.replace('"Region sampler"', '"Not lost"');
  await expect(page.getByRole('alert')).toContainText('the browser’s storage is unavailable');
  await studio.button('Download a copy').click();
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: /^Download .*zip$/ }).click();
  const { main, files } = readBundle(readFileSync(await (await download).path()));
  expect(Buffer.from(files.read(main)).toString()).toContain('"Not lost"');
});

test('killing the browser in the middle of a save leaves a whole project', async ({ launchOptions }) => {
  const profile = temporaryFolder({}, (remove) => cleanUps.push(remove));
  const launch = async () => {
    const context = await chromium.launchPersistentContext(profile, launchOptions);
    const studio = new StudioPage(context.pages()[0]);
    await studio.goto();
    return { context, studio };
  };
  const first = await launch();
  const cdp = await first.context.browser().newBrowserCDPSession();
  const { id } = (await cdp.send('SystemInfo.getProcessInfo')).processInfo.find(({ type }) => type === 'browser');
  await first.studio.open('0');
  await first.studio.saved();
  // Each version changes the text and a large file together. This returns as the third is handed to the store.
  await first.studio.page.evaluate(
    () =>
      new Promise((resolve) => {
        const { files } = window.studio.project;
        const { commit } = IDBTransaction.prototype;
        let version = 0;
        const next = () => {
          files.write('main.csd', new TextEncoder().encode(String(++version)));
          files.write('big.bin', new Uint8Array(2 ** 23).fill(version));
        };
        IDBTransaction.prototype.commit = function () {
          commit.call(this);
          if (this.db.name !== 'savoy') return;
          if (version === 3) resolve();
          else this.addEventListener('complete', next);
        };
        next();
      }),
  );
  const closed = first.context.waitForEvent('close');
  process.kill(-id, 'SIGKILL');
  await closed;

  const { context, studio } = await launch();
  const version = Number(await studio.text());
  const big = await studio.page.evaluate(() => {
    const bytes = window.studio.project.files.read('big.bin');
    return [bytes.length, bytes[0], bytes.at(-1)];
  });
  await context.close();
  expect([2, 3]).toContain(version);
  expect(big).toEqual([2 ** 23, version, version]);
});
