import { holdings, residentBytes } from './support/memory.ts';
import { csd, expect, test } from './support/studio.ts';

const MB = 2 ** 20;
const WIDGETS = [
  { type: 'rotarySlider', channels: [{ id: 'hz', range: { max: 800, defaultValue: 400 } }] },
  { type: 'genTable', tableNumber: 1, bounds: { top: 100 } },
  { type: 'keyboard', bounds: { top: 300 } },
];
/** Its table fills 4 MB, so a run or a project that was kept would show. */
const ORCHESTRA = `giWave ftgen 1, 0, 2^19, -7, -0.2, 2^19, 0.2
instr 1\nprints "playing\\n"\nout poscil:a(1, cabbageGetValue:k("hz"), 1)\nendin`;
const DATABASE = 'gidb dbconnect "sqlite", "a.db"\ndbexec gidb, "CREATE TABLE IF NOT EXISTS t(n)"\n';

test('300 runs and 50 projects leave memory, nodes and Workers flat', async ({ studio, page }) => {
  test.setTimeout(400_000);
  const runs = (count: number) =>
    page.evaluate(async (count) => {
      for (let round = 0; round < count; round++) {
        if (!(await window.studio.run())) throw new Error(`Run ${round} did not start`);
        // The last fifth crossfade, each from the one before.
        if (round < 0.8 * count) await window.studio.stop();
      }
      await window.studio.stop();
    }, count);
  const projects = async (count: number) => {
    for (let round = 0; round < count; round++) {
      await studio.open(csd(WIDGETS, (round % 2 ? '' : DATABASE) + ORCHESTRA), { 'notes.txt': 'x'.repeat(200_000) });
      await page.evaluate(() => window.studio.run());
    }
  };
  const settled = async () => {
    await studio.run();
    await expect.poll(async () => (await studio.listen()).pitch).toBeCloseTo(400, -1);
    await studio.stop();
    await studio.saved();
    return holdings(page);
  };
  const expectFlat = async (before, resident: number) => {
    await expect(async () => {
      const after = await settled();
      expect(after.bytes - before.bytes).toBeLessThan(4 * MB);
      expect(after.nodes - before.nodes).toBeLessThan(100);
      expect(after.listeners - before.listeners).toBeLessThan(25);
      expect(after.audioNodes).toBeLessThanOrEqual(before.audioNodes);
      expect(after.workers).toBeLessThanOrEqual(before.workers);
    }).toPass({ timeout: 30_000 });
    // Other threads collect when they choose, so this bound is loose. Keeping each run's Csound would take gigabytes.
    expect((await residentBytes(page)).page - resident).toBeLessThan(500 * MB);
  };

  // The editor's checker starts its Worker some time after a project opens, and it must be there for the first count.
  await studio.open(csd([], 'print giMissing'));
  await expect(page.getByRole('button', { name: /^Line \d+: .*giMissing/ })).toBeVisible();
  await projects(4);
  await runs(10);
  const [before, resident] = [await settled(), (await residentBytes(page)).page];
  await runs(300);
  await expectFlat(before, resident);
  await projects(50);
  await expectFlat(before, resident);
});
