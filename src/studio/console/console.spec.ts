import { csd, expect, test } from '../../../e2e/support/studio.ts';

test("Csound's chatter is behind a switch, which shows the run so far and is remembered", async ({ studio }) => {
  await studio.open(csd([{ type: 'csoundOutput', id: 'output' }], 'massign 0, 0\ninstr 1\nprints "hello\\n"\nendin'));
  const toggle = studio.button('Show all of Csound’s messages');
  await studio.run();
  await expect(studio.log).toContainText('hello');
  await expect(studio.log).not.toContainText('muted');
  await toggle.click();
  await expect(studio.log).toContainText(/MIDI channel 16 muted.*hello/);
  await expect(studio.widget('output').getByRole('textbox')).toHaveText('hello');

  await studio.reload();
  await expect(toggle).toHaveAttribute('aria-pressed', 'true');
  await studio.run();
  await expect(studio.log).toContainText('muted');
  await toggle.click();
  await expect(studio.log).not.toContainText('muted');
  await expect(studio.log).toContainText('hello');
});
