/** The work that needs no browser. */

import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { render } from '../../src/bridge/render.ts';
import { readWav } from '../../src/cli/testing/command.ts';
import { encodeWav } from '../../src/engine/files/wav.ts';
import { csd } from '../../src/engine/testing/index.ts';
import { loadCsound } from '../../src/engine/wasm/load.ts';
import { projectOf } from '../../src/format/testing/projects.ts';
import { drumming, RATE, SAVOY } from './material.ts';
import { ensure, execute, medians, needProgram, timed, type Row } from './measure.ts';

const HEADER = `sr = ${RATE}\nksmps = 32\nnchnls = 2\n0dbfs = 1`;
const range = (count: number) => Array.from({ length: count }, (_, index) => index);

async function rendered(text: string, files = {}): Promise<Float32Array> {
  const { ok, diagnostics, sound } = await render(loadCsound, projectOf(text, files));
  ensure(ok, JSON.stringify(diagnostics));
  return sound.channels[0];
}

export async function inFolder<T>(work: (path: (name: string) => string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'savoy-bench-'));
  return work((name) => join(folder, name)).finally(() => rmSync(folder, { recursive: true }));
}

/** The stock library expects a page as it is imported. */
async function stockCsound() {
  const added = Object.entries({ self: globalThis, window: globalThis, navigator: { maxTouchPoints: 0 } }).filter(
    ([name]) => !(name in globalThis),
  );
  Object.assign(globalThis, Object.fromEntries(added));
  const { libcsound } = await import('@csound/browser/dist/csound.js');
  return libcsound().finally(() => added.forEach(([name]) => delete globalThis[name]));
}

export async function channels(): Promise<Row[]> {
  const seconds = 120;
  const names = range(100).map((index) => `control${index}`);
  const orchestra = (opcode: string) => `instr 1
    ${names.map((name, index) => `k${index} ${opcode} "${name}"`).join('\n')}
    a1 poscil 0.2, ${range(100)
      .map((index) => `k${index}`)
      .join(' + ')}
    out a1, a1\nendin`;
  const score = `i1 0 ${seconds}`;
  const widgets = names.map((id) => ({ type: 'rotarySlider', channels: [{ id, range: { max: 9, defaultValue: 4 } }] }));
  const stock = await stockCsound();
  const heard = [];

  const bare = () => {
    const csound = stock.csoundCreate();
    stock.wasm.exports.csoundCreateMessageBuffer(csound, 0);
    stock.csoundCompileCSD(csound, csd(orchestra('chnget'), { header: HEADER, score, options: '-n -d -m0' }), 1);
    stock.csoundStart(csound);
    for (const name of names) stock.csoundSetControlChannel(csound, name, 4);
    const { csoundPerformKsmps, csoundGetSpout, memory } = stock.wasm.exports;
    const [left, right] = [0, 1].map(() => new Float32Array(seconds * RATE + 32));
    let spout = new Float64Array();
    for (let at = 0; csoundPerformKsmps(csound) === 0; at += 32) {
      if (spout.length === 0) spout = new Float64Array(memory.buffer, csoundGetSpout(csound), 64);
      for (let i = 0; i < 32; i++) {
        left[at + i] = spout[2 * i];
        right[at + i] = spout[2 * i + 1];
      }
    }
    stock.csoundDestroy(csound);
    heard[1] = left[RATE + 7];
  };
  const text = csd(orchestra('cabbageGetValue'), { header: HEADER, score, widgets });
  const [ours, peer] = await medians(
    7,
    () => timed(async () => (heard[0] = (await rendered(text))[RATE + 7])),
    () => timed(bare),
  );
  ensure(heard[0] !== 0 && heard[0] === heard[1], `the two renders differ: ${heard}`);
  return [{ name: 'Render reading 100 channels', ours, peer, unit: 'ms', atMost: 1.05 }];
}

export async function lookups(): Promise<Row[]> {
  const count = 10_000;
  const SQL = await createRequire(import.meta.url)('sql.js')();
  const maker = new SQL.Database();
  maker.run(`CREATE TABLE steps(id INTEGER PRIMARY KEY, hz REAL);
    WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < ${count}) INSERT INTO steps SELECT i, 1 FROM n`);
  const file = maker.export();
  const instrument = (queries: number) =>
    csd(
      `gidb dbconnect "sqlite", "steps.db"
      instr 1\nitotal, index init 0, 0
      while index < ${queries} do
        ihz dbscalar gidb, sprintf("SELECT hz FROM steps WHERE id = %d", index)
        itotal += ihz\nindex += 1
      od\nout a(itotal)\nendin`,
      { header: HEADER, score: 'i1 0 0.01' },
    );
  const savoy = (queries: number) => () =>
    timed(async () => {
      const total = (await rendered(instrument(queries), { 'steps.db': file }))[100];
      ensure(total === queries, `the lookups add up to ${total}`);
    });
  const straight = new SQL.Database(file.slice());
  const [busy, idle, peer] = await medians(9, savoy(count), savoy(0), () =>
    timed(() => range(count).forEach((id) => straight.exec(`SELECT hz FROM steps WHERE id = ${id}`))),
  );
  return [{ name: '10,000 dbscalar lookups', ours: busy - idle, peer, unit: 'ms', atMost: 1.5 }];
}

export function tables(): Promise<Row[]> {
  needProgram('csound', 'csound');
  return inFolder(async (path) => {
    const sound = encodeWav({ sampleRate: RATE, channels: [drumming(RATE / 4)] }, '16');
    for (const index of range(4000)) writeFileSync(path(`${index}.wav`), sound);
    const [few, many] = [1000, 4000].map((count) => {
      const loads = range(count).map((index) => `gi${index} ftgen 0, 0, 0, 1, "${index}.wav", 0, 0, 0`);
      const play = `instr 1\nout a(ftlen(gi${count - 1}) / ${RATE})\nendin`;
      writeFileSync(path(`${count}.csd`), csd([...loads, play].join('\n'), { header: HEADER, score: 'i1 0 0.01' }));
      return path(`${count}.csd`);
    });
    const savoy = (file: string) => () =>
      timed(() => execute(process.execPath, [SAVOY, 'render', file, '-o', path('a.wav')]));
    const [quarter, ours, peer] = await medians(3, savoy(few), savoy(many), () =>
      timed(() => execute('csound', ['-d', '-W', '-o', path('b.wav'), many])),
    );
    ensure(readWav(path('a.wav')).channels[0][100] === Math.fround(11025 / RATE), 'the last table is not its sound');
    return [
      { name: '4,000 GEN01 tables beside native csound', ours, peer, unit: 'ms' },
      { name: 'The same beside 1,000', ours, peer: quarter, unit: 'ms', atMost: 4 },
    ];
  });
}

export function onsets(): Promise<Row[]> {
  needProgram('vamp-simple-host', 'vamp-plugin-sdk vamp-examples');
  // Debian keeps the plugins in a folder named after the processor, where its host does not look.
  process.env.VAMP_PATH ??= readdirSync('/usr/lib')
    .flatMap((name) => [`/usr/lib/${name}`, `/usr/lib/${name}/vamp`])
    .filter((path) => path.endsWith('/vamp'))
    .join(':');
  return inFolder(async (path) => {
    writeFileSync(path('ten.wav'), encodeWav({ sampleRate: RATE, channels: [drumming(600 * RATE)] }, '16'));
    const args = ['vamp-example-plugins:percussiononsets:onsets', path('ten.wav')];
    const found = [];
    const [ours, peer] = await medians(
      5,
      () => timed(() => (found[0] = execute(process.execPath, [SAVOY, 'analyse', ...args]))),
      () => timed(() => (found[1] = execute('vamp-simple-host', args))),
    );
    ensure(found[0].length > 1000 && found[0] === found[1], 'the two hosts found different onsets');
    return [{ name: 'Onset detection on ten minutes', ours, peer, unit: 'ms', atMost: 1.5 }];
  });
}
