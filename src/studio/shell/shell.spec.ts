import { csd, expect, test } from '../../../e2e/support/studio.ts';

test('a first visit shows the first example, fitted, in a shell that the keyboard and axe can use', async ({
  studio,
  page,
}) => {
  await studio.goto(undefined, { firstVisit: true });
  await expect(page).toHaveTitle('Region sampler – Savoy');
  await expect(studio.editor).toHaveText(/^ksmps/);
  const columns = await studio.editor.evaluate(async (content) => {
    await document.fonts.ready;
    const pen = Object.assign(document.createElement('canvas').getContext('2d'), {
      font: `${getComputedStyle(content).fontSize} ${getComputedStyle(content).fontFamily}`,
    });
    const { clientWidth } = content.closest('.cm-scroller');
    return (clientWidth - content.offsetLeft) / pen.measureText('0').width;
  });
  expect(columns).toBeGreaterThan(80);
  expect(await page.evaluate(() => window.studio.stage.scale)).toBeGreaterThan(0.7);
  await studio.expectAccessible();

  const [viewport, player] = [page.getByRole('group', { name: 'Instrument' }).first(), page.locator('savoy-player')];
  const expectFitted = () =>
    expect(async () => {
      const [outer, inner] = [await viewport.boundingBox(), await player.boundingBox()];
      expect(Math.abs(outer.x + outer.width / 2 - inner.x - inner.width / 2)).toBeLessThan(3);
      expect(Math.abs(outer.y + outer.height / 2 - inner.y - inner.height / 2)).toBeLessThan(3);
      expect(Math.max(inner.width / outer.width, inner.height / outer.height)).toBeCloseTo(0.9, 0.7);
    }).toPass();
  await expectFitted();

  await test.step('panes resize by pointer and keys, and the stage follows', async () => {
    await studio.button('Files').click();
    const splitter = page.getByRole('separator', { name: 'Resize the left pane' });
    const { x } = await splitter.boundingBox();
    await page.mouse.move(x, 300);
    await page.mouse.down();
    await page.mouse.move(x + 100, 300);
    await page.mouse.up();
    await splitter.press('ArrowLeft');
    expect((await splitter.boundingBox()).x).toBe(x + 84);
    await expectFitted();
  });

  await test.step('zooming keeps the point under the pointer, and Space pans', async () => {
    // A table under the pointer would take the wheel for its own zoom.
    await page.evaluate(() => window.studio.session.store.patch('wave', { zoomable: false }));
    for (let i = 0; i < 5; i++) await studio.button('Zoom in').click();
    const pointer = { clientX: 1000, clientY: 300 };
    const under = () =>
      page.evaluate((at) => ({ ...window.studio.stage.toForm(at), scale: window.studio.stage.scale }), pointer);
    const before = await under();
    await page.mouse.move(pointer.clientX, pointer.clientY);
    await page.keyboard.down('Control');
    await page.mouse.wheel(0, -100);
    await page.keyboard.up('Control');
    await expect.poll(async () => (await under()).scale).toBeGreaterThan(before.scale);
    const after = await under();
    expect(Math.hypot(after.x - before.x, after.y - before.y)).toBeLessThan(1.5);
    await viewport.focus();
    await page.keyboard.down('Space');
    await page.mouse.down();
    await page.mouse.move(pointer.clientX - 50, pointer.clientY);
    await page.mouse.up();
    await page.keyboard.up('Space');
    expect((await under()).x).toBeCloseTo(after.x + 50 / after.scale, 0);
    await page.keyboard.press('0');
    await expectFitted();
  });

  await test.step('menus and dialogs work by keys, and give the focus back', async () => {
    await studio.button('More').press('Enter');
    await studio.expectAccessible('.menu');
    await page.keyboard.press('d');
    await page.keyboard.press('Enter');
    await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
    await expect(studio.button('More')).toBeFocused();
    await page.keyboard.press('?');
    await expect(page.getByRole('dialog', { name: 'Keyboard shortcuts' })).toContainText(/Run\s*CtrlEnter/);
    await page.keyboard.press('Escape');
    await expect(studio.button('More')).toBeFocused();
    const [manual] = await Promise.all([page.context().waitForEvent('page'), page.keyboard.press('Shift+F1')]);
    await manual.getByRole('navigation').getByRole('link', { name: 'Designer' }).click();
    await expect(manual.getByRole('heading', { level: 1 })).toHaveText('The designer');
    await manual.close();
  });

  await studio.reload();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await expect(page.getByRole('separator', { name: 'Resize the left pane' })).toHaveAttribute('aria-valuenow', '300');
});

test('the editor follows typing, marks faults, searches, and shares one history with plug-ins', async ({
  studio,
  page,
}) => {
  const text = csd([{ type: 'button', id: 'go', label: { text: 'Before' } }], '#include "lib/x.udo"');
  await studio.open(text, { 'lib/x.udo': '; one\n; two two\n' });
  await studio.replace('Before', 'After');
  await expect(studio.widget('go')).toContainText('After');

  await test.step('invalid JSON is marked at its line, and the last good stage stays', async () => {
    await studio.replace('"go",', '"go"');
    const line = text.split('\n').findIndex((each) => each.includes('"go"')) + 1;
    await expect(page.getByRole('button', { name: new RegExp(`^Line (${line}|${line + 1}): `) })).toBeVisible();
    await expect(page.locator('.cm-line.cm-errorLine')).toHaveCount(1);
    await expect(studio.widget('go')).toBeVisible();
    await page.keyboard.press('Control+Enter');
    await expect(studio.log.getByRole('link')).toHaveText(new RegExp(`^main.csd:(${line}|${line + 1})$`));
    await page.keyboard.press('Control+f');
    await studio.expectAccessible('.centre');
    await page.keyboard.press('Escape');
    await page.keyboard.press('Control+z');
    await expect(page.locator('.cm-errorLine')).toHaveCount(0);
  });

  await test.step('the keys go to a section, and wrap long lines', async () => {
    await page.keyboard.press('Control+Shift+o');
    await expect(page.getByRole('menuitem')).toHaveText(['Interface', 'Orchestra', 'Score']);
    await page.getByRole('menuitem', { name: 'Score' }).click();
    expect(await page.evaluate(() => window.studio.documents.selection.from)).toBe(
      (await studio.text()).indexOf('<CsScore>'),
    );
    await page.keyboard.press('Alt+z');
    await expect(studio.editor).toHaveCSS('white-space', 'break-spaces');
  });

  await test.step('an included file has a tab, and undo reaches it from anywhere', async () => {
    await page.getByRole('tab', { name: 'x.udo' }).click();
    await page.keyboard.press('Control+f');
    await page.keyboard.type('two');
    await expect(page.getByText('2 found')).toBeVisible();
    await page.getByRole('textbox', { name: 'Replace with' }).fill('three');
    await studio.button('Replace all').click();
    expect(await studio.text('lib/x.udo')).toBe('; one\n; three three\n');
    await page.getByRole('tab', { name: 'main.csd' }).click();
    await page.evaluate(() => window.studio.documents.edit([{ path: 'lib/x.udo', from: 2, to: 5, insert: 'uno' }]));
    await page.keyboard.press('Control+z');
    await expect(studio.editor).toHaveText('; one; three three');
    for (const keys of ['Control+z', 'Control+z']) await page.keyboard.press(keys);
    expect([await studio.text(), await studio.text('lib/x.udo')]).toEqual([text, '; one\n; two two\n']);
    await page.keyboard.press('Control+Shift+z');
    await expect(studio.widget('go')).toContainText('After');
  });

  await test.step('a view shows one section under its own line numbers, and keys cannot reach the rest', async () => {
    const before = await studio.text();
    await studio.view('Score').click();
    await expect(studio.editor).toHaveText('i1 0 z');
    const line = before.split('\n').indexOf('i1 0 z') + 1;
    await expect(page.locator('.cm-lineNumbers .cm-gutterElement:visible')).toHaveText([String(line)]);
    await studio.editor.click();
    for (const key of ['Control+a', 'Backspace', 'Backspace', 'Delete', 'Alt+ArrowUp']) await page.keyboard.press(key);
    await page.keyboard.insertText(before);
    await expect(studio.toasts).toContainText('That is a whole instrument');
    await page.keyboard.type('f0 9');
    expect(await studio.text()).toBe(before.replace('i1 0 z', 'f0 9'));
  });

  await test.step('find, a problem and the designer turn to the view that has their place', async () => {
    const expectView = (name: string) => expect(studio.view(name)).toHaveAttribute('aria-selected', 'true');
    await page.keyboard.press('Control+f');
    await page.keyboard.type('After');
    await page.keyboard.press('Enter');
    await expectView('Interface');
    await page.keyboard.press('Escape');
    await page.keyboard.type('\\');
    await page.keyboard.press('Control+Alt+2');
    await expectView('Orchestra');
    await page.getByRole('button', { name: /^Line \d+: / }).click();
    await expectView('Interface');
    await page.keyboard.press('Control+z');
    await studio.view('Score').click();
    await studio.button('Design').click();
    await page.getByRole('tab', { name: 'Outline' }).click();
    await page.getByRole('treeitem', { name: /^go,/ }).click();
    await expectView('Interface');
    await studio.button('Design').click();
  });

  await test.step('the console keeps its newest lines, as text', async () => {
    await page.evaluate(() => {
      for (let i = 1; i <= 50_000; i++) window.studio.log(`<b>${i}</b>`);
    });
    await expect(studio.log.getByText('<b>50000</b>')).toBeInViewport();
    await expect(studio.log.locator(':scope > * > *')).toHaveCount(1000);
  });

  await test.step('a panel loads when it is shown, and one that fails says so', async () => {
    await page.evaluate(() => {
      const { studio } = window;
      const load = () => Object.assign(document.createElement('p'), { textContent: 'Loaded late' });
      studio.addPanel({ id: 'late', place: 'drawer', title: 'Late', icon: [], load });
      studio.addPanel({
        id: 'bad',
        place: 'drawer',
        title: 'Bad',
        icon: [],
        load: () => Promise.reject(new Error('no luck')),
      });
    });
    await expect(page.getByText('Loaded late')).toHaveCount(0);
    await page.getByRole('tab', { name: 'Late' }).click();
    await expect(page.getByRole('tabpanel', { name: 'Late' })).toHaveText('Loaded late');
    await page.keyboard.press('ArrowRight');
    await expect(page.getByRole('tabpanel', { name: 'Bad' })).toContainText('no luck');
  });
});
