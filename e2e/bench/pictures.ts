/** From a ten-minute file to its whole picture in the studio, beside wavesurfer.js. Both draw 1000 × 200 pixels. */

import { writeFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { encodeWav } from '../../src/engine/files/wav.ts';
import { csd } from '../support/player.ts';
import { inStudio, withPeer } from './browser.ts';
import { drumming, RATE } from './material.ts';
import { ensure, execute, median, needProgram, type Row } from './measure.ts';
import { inFolder } from './offline.ts';

const [ROUNDS, ZOOMS] = [3, 6];

interface Times {
  first: number;
  zooms: number[];
}

/** Gives the page a file that is on disk, as a drop or a picker does. */
async function offer(page: Page, path: string): Promise<void> {
  await page.evaluate(() =>
    document.body.append(Object.assign(document.createElement('input'), { id: 'offer', type: 'file', hidden: true })),
  );
  await page.setInputFiles('#offer', path);
  await page.evaluate(() => void (window.file = document.querySelector('#offer').files[0]));
}

/**
 * Times `window.show()` until the frame in which the sound reaches the right edge of `window.canvas()`. Then it times each
 * `window.zoom(factor)` until the pixels can be read.
 */
async function measure(page: Page, zooms: number): Promise<Times> {
  await page.waitForTimeout(1500);
  const { times, inked } = await page.evaluate(async (zooms) => {
    const isInked = (share: number) => {
      const canvas = window.canvas();
      if (!canvas?.width) return false;
      const { data } = canvas
        .getContext('2d')
        .getImageData(share * (canvas.width - 4) - 32, canvas.height * 0.4, 32, 1);
      return data.some(Boolean);
    };
    const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    let inked = !isInked(1);
    let began = performance.now();
    window.show();
    while (!isInked(1) && performance.now() - began < 30_000) await frame();
    const times = [performance.now() - began];
    inked &&= isInked(0.04) && isInked(1);
    for (let step = 1; step <= zooms; step++) {
      await new Promise((resolve) => setTimeout(resolve, 200));
      began = performance.now();
      await window.zoom(2 ** step);
      inked &&= isInked(0.5);
      times.push(performance.now() - began);
    }
    return { times, inked };
  }, zooms);
  ensure(inked, 'the sound was not drawn');
  return { first: times[0], zooms: times.slice(1) };
}

const bounds = { left: 0, top: 0, width: 1000, height: 200 };
const WIDGETS = [
  { type: 'form', size: { width: 1000, height: 240 } },
  { type: 'genTable', id: 'wave', bounds, tableNumber: 1, selectableRegions: true, style: { gridColor: '#00000000' } },
  { type: 'fileButton', id: 'file', channels: [{ id: 'file' }], bounds: { ...bounds, top: 205, height: 30 } },
];
const PLAY = 'instr 1\nendin';
const LOAD_AT_START = `giSound ftgen 1, 0, 0, 1, "ten.wav", 0, 0, 0\n${PLAY}`;
const LOAD_WHEN_CHOSEN = `instr 1
  Sfile, kChosen cabbageGetValue "file"
  if kChosen == 1 then
    event "i", 2, 0, 0
  endif
endin
instr 2
  iSound ftgen 1, 0, 0, 1, cabbageGetValue:S("file"), 0, 0, 0
  cabbageSet "wave", "tableNumber", 1
endin`;

/** `run` presses Run with the file in the project. The others drop it on a file button. */
const savoy = (path: string, how: 'run' | 'playing' | 'stopped', zooms = 0) =>
  inStudio(async (studio, page) => {
    await page.setViewportSize({ width: 1920, height: 900 });
    await studio.open(csd(WIDGETS, how === 'run' ? LOAD_AT_START : LOAD_WHEN_CHOSEN));
    await offer(page, path);
    if (how === 'playing') await studio.run();
    if (how === 'run') {
      await page.evaluate(async () =>
        window.studio.project.files.write('ten.wav', new Uint8Array(await window.file.arrayBuffer())),
      );
      await page.waitForTimeout(2000);
    }
    const target = how === 'run' ? studio.button('Run') : page.locator('[data-widget-id="file"] button');
    await target.evaluate((element: HTMLElement, how) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(window.file);
      const drop = new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true, composed: true });
      window.show = () => (how === 'run' ? element.click() : element.dispatchEvent(drop));
    }, how);
    await page.locator('[data-widget-id="wave"]').evaluate((table) => {
      window.zoom = () => {
        table.view.zoom(2, 0);
        table.draw();
      };
      window.canvas = () => table.shadowRoot.querySelector('canvas');
    });
    return measure(page, zooms);
  });

const wavesurfer = (path: string, zooms = 0) =>
  withPeer('wavesurfer.js/dist/wavesurfer.esm.js', async (page) => {
    await offer(page, path);
    await page.evaluate(() => {
      const surfer = window.peer.default.create({ container: '#here', height: 200 });
      const drawn = () => new Promise((resolve) => surfer.once('redrawcomplete', resolve));
      window.show = () => surfer.loadBlob(window.file);
      window.zoom = (factor) => Promise.all([drawn(), surfer.zoom((factor * 1000) / 600)]);
      window.canvas = () => surfer.getWrapper().querySelector('canvas');
    });
    return measure(page, zooms);
  });

/** Runs the jobs in turn, round after round, and gives each one's medians. */
async function rounds(...jobs: (() => Promise<Times>)[]): Promise<Record<keyof Times, number>[]> {
  const results = jobs.map((): Times[] => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [index, job] of jobs.entries()) results[index].push(await job());
  return results.map((all) => ({
    first: median(all.map(({ first }) => first)),
    zooms: median(all.flatMap(({ zooms }) => zooms)),
  }));
}

function faster(name: string, ours: number, peer: number, atLeast: number): Row {
  return { name: `${name}, times faster`, ours, peer, unit: 'ms', ratio: peer / ours, atLeast };
}

function withTenMinutes(work: (wav: string) => Promise<Row[]>): Promise<Row[]> {
  return inFolder((path) => {
    writeFileSync(path('ten.wav'), encodeWav({ sampleRate: RATE, channels: [drumming(600 * RATE)] }, '16'));
    return work(path('ten.wav'));
  });
}

export function pictures(): Promise<Row[]> {
  return withTenMinutes(async (wav) => {
    const [peer, run, playing, stopped] = await rounds(
      () => wavesurfer(wav, ZOOMS),
      () => savoy(wav, 'run', ZOOMS),
      () => savoy(wav, 'playing'),
      () => savoy(wav, 'stopped'),
    );
    return [
      faster('Run to a ten-minute WAV’s picture', run.first, peer.first, 3),
      faster('That file dropped while playing', playing.first, peer.first, 3),
      faster('That file dropped while stopped', stopped.first, peer.first, 3),
      faster('A zoom step on it', run.zooms, peer.zooms, 20),
    ];
  });
}

export function compressed(): Promise<Row[]> {
  needProgram('sox', 'sox libsox-fmt-mp3');
  return withTenMinutes(async (wav) => {
    const rows = [];
    for (const format of ['flac', 'ogg', 'mp3']) {
      const file = wav.replace(/wav$/, format);
      execute('sox', [wav, file]);
      const [peer, playing, stopped] = await rounds(
        () => wavesurfer(file),
        () => savoy(file, 'playing'),
        () => savoy(file, 'stopped'),
      );
      rows.push(
        faster(`A ten-minute ${format.toUpperCase()} dropped while playing`, playing.first, peer.first, 1),
        faster('The same while stopped', stopped.first, peer.first, 1),
      );
    }
    return rows;
  });
}
