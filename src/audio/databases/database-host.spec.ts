import { csd, expect, test } from '../../../e2e/support/player.ts';
import { ENDLESS } from '../../database/testing/ask.ts';

const WIDGETS = [
  { type: 'button', id: 'add', bounds: { left: 10 } },
  { type: 'button', id: 'slow', bounds: { left: 110 } },
];

const ORCHESTRA = `
gidb dbconnect "sqlite", "data/takes.db"
gimemory dbconnect "sqlite", ":memory:"
dbexec gidb, "CREATE TABLE IF NOT EXISTS takes(hz); INSERT INTO takes VALUES (100)"
chnset dbscalar(gidb, "SELECT sum(hz) FROM takes"), "at start"

instr 1
  k1, kadd cabbageGetValue "add"
  kadded dbexec_k gidb, "INSERT INTO takes VALUES (200)", kadd
  khz init chnget:i("at start")
  kdone, khz dbscalar_k gidb, "SELECT sum(hz) FROM takes", kadded
  asound oscili 0.3, khz
  out asound, asound
  k2, kslow cabbageGetValue "slow"
  schedkwhen kslow, 0, 0, "Slow", 0, 60
endin

instr Slow
  kdone, kcount dbscalar_k gimemory, "${ENDLESS}", -1
  chnset timeinsts(), "waited"
endin`;

for (const isolated of [true, false]) {
  test(`a database file keeps its commits on a page that is ${isolated ? '' : 'not '}isolated`, async ({ player }) => {
    const { page } = player;
    const saved = () => page.evaluate(() => window.player.session.project.files.read('data/takes.db')?.join());
    const pitch = async () => (await player.listen()).pitch;
    const add = () => player.widget('add').getByRole('button').click();
    await player.open(csd(WIDGETS, ORCHESTRA), {}, { isolated });
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(isolated);

    await player.run();
    await expect.poll(saved).toBeDefined();
    await add();
    await expect.poll(pitch).toBeCloseTo(300, -1);

    await player.stop();
    await player.run();
    await expect.poll(() => player.csoundValue('at start')).toBe(400);
    await add();
    await expect.poll(pitch).toBeCloseTo(600, -1);

    // Run again without a Stop, while the last commit may still be unsaved.
    await player.run();
    await expect.poll(() => player.csoundValue('at start')).toBe(700);
    expect(await player.diagnostics()).toEqual([]);
    if (!isolated) return;

    // The query never ends, so the note's clock can advance only if the sound does not wait for it.
    await player.widget('slow').getByRole('button').click();
    await expect.poll(() => player.csoundValue('waited')).toBeGreaterThan(0.5);
    await expect.poll(pitch).toBeCloseTo(700, -1);
    await player.stop();
    await player.run();
    await expect.poll(() => player.csoundValue('at start')).toBe(800);
  });
}
