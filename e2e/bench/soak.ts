/** Ten minutes of a busy instrument: the last three minutes beside the third to the fifth. */

import { holdings, residentBytes } from '../support/memory.ts';
import { csd } from '../support/player.ts';
import { inStudio } from './browser.ts';
import { panel } from './material.ts';
import { ensure, type Row } from './measure.ts';

const SAMPLES = 30;
const INTERVAL_MS = 20_000;
const WIDGETS = [
  ...panel(80).with(0, { type: 'form', size: { width: 1280, height: 400 } }),
  { type: 'genTable', id: 'wave', tableNumber: 1, bounds: { left: 0, top: 100, width: 400, height: 200 } },
  { type: 'label', id: 'count', bounds: { left: 420, top: 100, width: 200, height: 30 } },
  { type: 'csoundOutput', bounds: { left: 640, top: 100, width: 400, height: 200 } },
];
const ORCHESTRA = `gidb dbconnect "sqlite", "notes.db"
dbexec gidb, "CREATE TABLE IF NOT EXISTS notes(slot INTEGER PRIMARY KEY, hz REAL)"
giWave ftgen 1, 0, 4096, 10, 1, 0.5, 0.3
instr 1
  kcount init 0
  ktick metro 20
  kcount += ktick
  khz random 100, 1500
  schedkwhen ktick, 0, 0, 2, 0, 0.4, khz, kcount
  kdone dbexec_k gidb, sprintfk("REPLACE INTO notes VALUES(%d, %f)", kcount % 64, khz), ktick
  cabbageSet ktick, "count", "label.text", sprintfk("Note %d", kcount)
  cabbageSet metro(4), "wave", "tableNumber", 1
endin
instr 2
  prints "note %d at %f\\n", p5, p4
  tableiw rnd(1), p5 % 4096, 1
  kfall linseg 1, p3, 0
  cabbageSetValue sprintf("c%d", p5 % 20), kfall
  a1 moogladder poscil(0.05 * kfall, p4, 1), 3000, 0.3
  out a1, a1
endin`;

export function soak(): Promise<Row[]> {
  return inStudio(async (studio, page) => {
    await studio.open(csd(WIDGETS, ORCHESTRA));
    await studio.run();
    const [heaps, processes] = [[], []];
    while (heaps.length < SAMPLES) {
      await page.waitForTimeout(INTERVAL_MS);
      heaps.push((await holdings(page)).bytes / 1e6);
      processes.push((await residentBytes(page)) / 1e6);
    }
    ensure((await studio.state()) === 'playing' && (await studio.listen()).rms > 0, 'the instrument stopped');
    // Garbage made between a collection and its reading adds up to 2 MB. Only a leak raises the lowest reading.
    const row = (name: string, values: number[]): Row => ({
      name: `Ten-minute soak: ${name}`,
      ours: Math.min(...values.slice(-9)),
      peer: Math.min(...values.slice(6, 15)),
      unit: 'MB',
      atMost: 1.05,
    });
    return [row("the page's memory", heaps), row('its whole process', processes)];
  });
}
