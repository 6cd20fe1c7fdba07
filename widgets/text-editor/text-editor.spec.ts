import { csd, expect, test, widget } from '../testing/shared-page.ts';

test('text boxes send what is typed and show what Csound sets and prints', async ({ player, hands, page }) => {
  await player.open(
    csd(
      [
        widget('textEditor', 'notes', [10, 10, 200, 60], { label: 'a' }),
        widget('textEditor', 'line', [10, 80, 200, 24], { sendOnEnter: true }),
        widget('textEditor', 'help', [10, 110, 200, 60], { file: 'help.txt', readOnly: 1 }),
        { type: 'csoundOutput', id: 'log', bounds: { left: 220, top: 10, width: 300, height: 100 } },
      ],
      'instr 1\n n:i = 0\n while n < 60 do\n prints("<b>line %d\\n", n)\n n += 1\n od\nendin',
    ),
    { 'help.txt': 'Read me' },
  );
  const box = (id) => player.widget(id).getByRole('textbox');
  await box('notes').click();
  await page.keyboard.type('b');
  await box('line').pressSequentially('go\n');
  await box('help').pressSequentially('x');
  expect(await hands.sent()).toEqual(['notes ab complete', 'line go complete']);
  await expect(box('help')).toHaveValue('Read me');
  await hands.set('notes', { label: { text: 'a' } });
  await expect(box('notes')).toHaveValue('a');

  await player.run();
  await expect(box('log')).toHaveText(/<b>line 58\n<b>line 59/, { useInnerText: true });
  expect(await box('log').evaluate((area) => area.scrollHeight - area.scrollTop - area.clientHeight)).toBeLessThan(2);
});
