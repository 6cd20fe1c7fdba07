/** Opening, playing and editing a project ten times the usual size, beside the usual size. */

import { holdings } from '../support/memory.ts';
import { csd } from '../support/player.ts';
import { inStudio } from './browser.ts';
import { panel, RATE, TONE } from './material.ts';
import { timed, type Row } from './measure.ts';

/** A cost that grows exactly with the job measures 10, give or take the noise. */
const TEN_TIMES = 11;
const times = <T>(count: number, make: (index: number) => T): T[] => Array.from({ length: count }, (_, i) => make(i));

const JOBS: Record<string, (scale: number) => [text: string, files?: Record<string, string>]> = {
  '100 widgets': (scale) => [csd(panel(100 * scale), TONE)],
  'a one-minute table': (scale) => [
    csd([{ type: 'genTable', tableNumber: 1 }], `gi1 ftgen 1, 0, ${-60 * RATE * scale}, 21, 3\n${TONE}`),
  ],
  '10,000 rows': (scale) => [
    csd(
      [],
      `gidb dbconnect "sqlite", "rows.db"
      dbexec gidb, {{CREATE TABLE t AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n
        WHERE i < ${10_000 * scale}) SELECT i, i * 2 FROM n}}
      girows[][] dbarray gidb, "SELECT * FROM t"\n${TONE}`,
    ),
  ],
  '1,000 lines': (scale) => [
    csd(
      [],
      TONE + times(200 * scale, (i) => `\ninstr ${i + 2}\nk1 line 0, p3, 1\na1 poscil k1, p4\nout a1\nendin`).join(''),
    ),
  ],
  '200 files': (scale) => [
    csd([], TONE),
    Object.fromEntries(times(200 * scale, (i) => [`folder${i % 20}/file${i}.txt`, `${i} `.repeat(500)])),
  ],
};

function cost(text: string, files = {}): Promise<{ time: number; memory: number }> {
  return inStudio(async (studio, page) => {
    await studio.open(csd([], TONE));
    await studio.run();
    const before = (await holdings(page)).bytes;
    const time = await timed(async () => {
      await studio.open(text, files);
      await studio.run();
      await page.locator('[data-widget-id] [aria-busy]').waitFor({ state: 'detached', timeout: 120_000 });
      await studio.replace('poscil 0.2', 'poscil 0.1');
      await studio.saved();
    });
    return { time, memory: ((await holdings(page)).bytes - before) / 1e6 };
  });
}

export async function growth(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [job, make] of Object.entries(JOBS)) {
    const [usual, large] = [await cost(...make(1)), await cost(...make(10))];
    rows.push(
      { name: `Ten times ${job}: time`, ours: large.time, peer: usual.time, unit: 'ms', atMost: TEN_TIMES },
      { name: `Ten times ${job}: memory`, ours: large.memory, peer: usual.memory, unit: 'MB', atMost: TEN_TIMES },
    );
  }
  return rows;
}
