import type { Locator, Page } from '@playwright/test';

/** Drops real files or folders on an element, as from the system's file manager. */
export async function dropFiles(target: Locator, files: string[]) {
  const { x, y, width, height } = await target.boundingBox();
  const cdp = await target.page().context().newCDPSession(target.page());
  const drag = { x: x + width / 2, y: y + height / 2, data: { items: [], files, dragOperationsMask: 1 } };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await cdp.send('Input.dispatchDragEvent', { type, ...drag });
}

/** Answers the system's picker that an action opens. */
export async function pick(page: Page, action: () => Promise<unknown>, files) {
  const chooser = page.waitForEvent('filechooser');
  // A key press could otherwise overtake the request to catch the picker.
  await page.evaluate(() => undefined);
  await action();
  await (await chooser).setFiles(files);
}

/** Fills in the dialog that asks for a name. */
export async function answer(page: Page, name: string) {
  await page.getByRole('textbox', { name: 'Name' }).fill(name);
  await page.keyboard.press('Enter');
}
