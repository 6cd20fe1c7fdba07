import { csd, expect, test } from '../../e2e/support/player.ts';
import { encodeWav } from '../../src/engine/files/wav.ts';

test('a long table is first drawn from its file, just as its samples then draw it', async ({ player, page }) => {
  const swell = (rate: number) => new Float32Array(300_000).map((_, i) => 0.3 * Math.sin(i / 7) * Math.sin(i / rate));
  const wav = encodeWav({ sampleRate: 44100, channels: [swell(9000), swell(40_000)] }, '16');
  const wave = { type: 'genTable', id: 'wave', tableNumber: 1, bounds: { left: 0, top: 0, width: 400, height: 100 } };
  await player.open(csd([wave], 'gi1 ftgen 1, 0, 0, 1, "a.wav", 0.5, 0, 2\ninstr 1\nendin'), { 'a.wav': wav });
  await player.widget('wave').evaluate((widget) => {
    const hear = widget.hostMessageCallback.bind(widget);
    window.pictures = [];
    widget.hostMessageCallback = (message) => {
      hear(message);
      if (!message.tables?.[0] || message.tables[0].loaded === window.pictures.at(-1)?.loaded) return;
      widget.draw();
      const canvas = widget.shadowRoot.querySelector('canvas');
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      window.pictures.push({ loaded: message.tables[0].loaded, alphas: data.filter((_, i) => i % 4 === 3) });
    };
  });
  await player.run();
  await page.waitForFunction(() => window.pictures.length > 1);
  const { loaded, inked, differing } = await page.evaluate(() => {
    const [first, second] = window.pictures.map(({ alphas }) => alphas);
    return {
      loaded: window.pictures.map(({ loaded }) => loaded),
      inked: first.filter((alpha) => alpha > 128).length / first.length,
      differing: first.filter((alpha, i) => Math.abs(alpha - second[i]) > 2).length,
    };
  });
  expect([loaded, differing]).toEqual([[0, 300_000 - 22_050], 0]);
  expect(inked).toBeGreaterThan(0.4);
});
