/** A busy instrument, left to play. Memory is read from outside, and no collection is forced, since a user gets none. */

import { chromium } from '@playwright/test';
import { setTimeout as sleep } from 'node:timers/promises';
import { savoyServe } from '../../src/cli/testing/command.ts';
import { CHROMIUM_FLAGS, findChromium } from '../support/browser.ts';
import { residentBytes } from '../support/memory.ts';
import { csd } from '../support/player.ts';
import { StudioPage } from '../support/studio.ts';
import { panel, SAVOY } from './material.ts';
import { ensure, median, type Row } from './measure.ts';

const READINGS_A_MINUTE = 12;
/** A shorter run warms up for half of its length. */
const WARM_UP_MINUTES = 10;
const NOTES_A_SECOND = 20;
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
  ktick metro ${NOTES_A_SECOND}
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

/** Of the least-squares line, for each step. */
function slope(values: number[]): number {
  const offsets = values.map((_, index) => index - (values.length - 1) / 2);
  const sum = (terms: number[]) => terms.reduce((total, term) => total + term);
  return sum(offsets.map((x, index) => x * values[index])) / sum(offsets.map((x) => x * x));
}

/** The median of the last third of the time after the warm-up, beside that of the first third. */
function rowOf(name: string, readings: number[], minutes: number): Row {
  const warmUp = Math.min(WARM_UP_MINUTES, minutes / 2);
  const warm = readings.slice(warmUp * READINGS_A_MINUTE);
  const third = Math.floor(warm.length / 3);
  console.error(`After minute ${warmUp}, ${name}: ${(slope(warm) * READINGS_A_MINUTE).toFixed(2)} MB a minute`);
  const [ours, peer] = [median(warm.slice(-third)), median(warm.slice(0, third))];
  return { name: `Soak of ${minutes} minutes: ${name}`, ours, peer, unit: 'MB', atMost: 1.05 };
}

/** The number of the last note in the console, which shows that the load is really there. */
const lastNote = (studio: StudioPage) =>
  studio.log.evaluate((log) => Number([...log.textContent.matchAll(/note (\d+) /g)].at(-1)?.[1]));

async function watch(studio: StudioPage, minutes: number): Promise<Row[]> {
  const [own, others]: number[][] = [[], []];
  const started = performance.now();
  for (let minute = 1; minute <= minutes; minute++) {
    while (own.length < minute * READINGS_A_MINUTE) {
      await sleep(Math.max(0, started + ((own.length + 1) * 60_000) / READINGS_A_MINUTE - performance.now()));
      const bytes = await residentBytes(studio.page);
      own.push(bytes.page / 1e6);
      others.push(bytes.others / 1e6);
    }
    const note = await lastNote(studio);
    const spread = (readings: number[]) => {
      const last = readings.slice(-READINGS_A_MINUTE);
      const [middle, least, most] = [median(last), Math.min(...last), Math.max(...last)].map((it) => it.toFixed(1));
      return `${middle} MB (${least} to ${most})`;
    };
    console.error(
      `Minute ${minute}: the page's process ${spread(own)}, the others ${spread(others)}; ${note} notes so far`,
    );
  }
  const rows = [rowOf("the page's process", own, minutes), rowOf("Chromium's other processes", others, minutes)];
  ensure((await studio.state()) === 'playing' && (await studio.listen()).rms > 0, 'the instrument stopped');
  return rows;
}

export async function soak(minutes: number): Promise<Row[]> {
  ensure(Number.isInteger(minutes) && minutes > 0, '--minutes takes a whole number, such as 60');
  const server = await savoyServe('.', [], [process.execPath, SAVOY]);
  // A browser of its own, with a profile on disk as a user has: a private window keeps in memory all that is saved.
  const context = await chromium.launchPersistentContext('', { executablePath: findChromium(), args: CHROMIUM_FLAGS });
  try {
    const studio = new StudioPage(context.pages()[0]);
    await studio.goto(server.url);
    await studio.open(csd(WIDGETS, ORCHESTRA));
    await studio.run();
    return await watch(studio, minutes);
  } finally {
    await Promise.all([context.close(), server.stop()]);
  }
}
