/** What the law's random steps leave out: notes while stopped, edits that override, timed commands, and stored data. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../../src/cli/testing/folders.ts';
import { decodeSound, separateChannels } from '../../src/engine/files/sound.ts';
import { desktopTest, runCsound } from '../../src/engine/testing/desktop.ts';
import { csd, pitch, play, rms } from '../../src/engine/testing/index.ts';
import { loadCsound } from '../../src/engine/wasm/load.ts';
import { readBundle } from '../../src/format/files/bundle.ts';
import { decodeText } from '../../src/format/files/text.ts';
import { projectOf } from '../../src/format/testing/projects.ts';
import { planPlainCsound } from '../../src/project/export/plain-csound.ts';
import { Headless } from './headless.ts';
import { FILES, ORCHESTRA, SCORE, WIDGETS } from './model.ts';

const LAW = csd(ORCHESTRA, { widgets: WIDGETS, score: SCORE });
const draw = (studio, samples, table = 2) =>
  studio.hand.sendCustomCommand('writeTable', null, { table, offset: 0, samples });
async function playing(text = LAW, files = FILES) {
  const studio = new Headless(projectOf(text, files));
  await studio.session.run();
  await studio.play();
  return studio;
}
async function again(studio) {
  await studio.session.run();
  return studio.play();
}

test('a key starts the instrument and sounds, bent as the wheel was left; a wheel alone starts nothing', async () => {
  const synth = 'instr 1\nkBend pchbend 0, 100\noutall oscili(0.3, cpsmidi() + kBend)\nendin';
  const studio = new Headless(projectOf(csd(synth, { widgets: [], score: 'f0 z' })));
  studio.hand.sendMidiMessageFromUI(0xe0, 0, 96);
  await studio.play();
  expect(studio.session.state).toBe('stopped');
  studio.hand.sendMidiMessageFromUI(0x90, 69, 100);
  expect(pitch((await studio.play()).slice(-1600))).toBeCloseTo(490, 0);
  studio.hand.sendMidiMessageFromUI(0x80, 69, 0);
  expect(rms((await studio.play()).slice(-1600))).toBe(0);
});

test('a press that cannot be delivered says so, and is not delivered later; a script cannot start the sound', async () => {
  const studio = new Headless(projectOf(LAW.replace('gkTone init', 'gkTone nonsense'), FILES));
  studio.press('poke');
  await studio.play();
  studio.session.bridge.connect(() => undefined).cabbage.sendMidiMessageFromUI(0x90, 60, 100);
  expect(studio.notices).toEqual([expect.stringMatching(/did not start/), expect.stringMatching(/Press Run/)]);
  studio.edit(() => LAW);
  await again(studio);
  expect(studio.shown.gain).toBe(2);
});

test('asking for a table to draw on starts the instrument', async () => {
  const studio = new Headless(projectOf(LAW, FILES));
  studio.hand.sendCustomCommand('showTable', null, { table: 2 });
  await studio.play();
  expect([...studio.pictures.steps]).toEqual([1, 1, 1, 1]);
});

test('a damaged sound that is chosen while stopped leaves the last good one', async () => {
  const studio = new Headless(projectOf(LAW, { ...FILES, 'bad.wav': 'RIFF' }));
  for (const path of ['media/short.wav', 'bad.wav']) {
    studio.set('sound', `/project/${path}`);
    await studio.play();
  }
  expect([studio.shown.sound, studio.pictures.wave.length]).toEqual(['/project/media/short.wav', 2000]);
  expect(studio.notices).toEqual([expect.stringContaining('bad.wav')]);
});

test.each([
  ['the score', LAW],
  [
    'the header',
    LAW.replace('f2 0 -4 -2 1 1 1 1', '').replace('massign', 'gi2 ftgen 2, 0, -4, -2, 1, 1, 1, 1\nmassign'),
  ],
  [
    'an instrument',
    LAW.replace('f2 0 -4 -2 1 1 1 1', '').replace('gkTone init', 'i2 ftgen 2, 0, 0, -2, 1, 1, 1, 1\ngkTone init'),
  ],
])('a table made in %s keeps its drawing, in a plain export too, until its GEN line is edited', async (_, text) => {
  const studio = await playing(text);
  draw(studio, [5, 0.1]);
  studio.set('tone', 9);
  const hertz = pitch((await again(studio)).slice(-1600));
  expect([studio.csound.channels.get('firstStepAtInit'), ...studio.csound.tables.samples(2)]).toEqual([
    5, 5, 0.1, 1, 1,
  ]);

  const { project, store } = studio.session;
  const { main, files } = readBundle(
    await (await planPlainCsound({ project: { ...project, state: store.capture('all') } })).build(),
  );
  const others = Object.fromEntries(files.paths().map((path) => [path, files.read(path)]));
  const plain = await play(decodeText(files.read(main)), { main, files: others, families: [] });
  expect(pitch(plain.render(0.1)[0].slice(-1600))).toBeCloseTo(hertz, 0);

  studio.edit((code) => code.replace(/-2(,?) 1\b/, '-2$1 3'));
  await again(studio);
  expect([[...studio.pictures.steps], store.capture('all').tables]).toEqual([[3, 1, 1, 1], []]);
});

desktopTest('desktop Csound plays a plain export with its drawn table, chosen sound and region', async () => {
  const studio = await playing();
  studio.set('sound', '/project/media/short.wav');
  await studio.play();
  studio.set('length', 1000);
  draw(studio, [5, 6]);
  const hertz = pitch((await studio.play()).slice(-1600));
  const { project, store } = studio.session;
  studio.edit((text) => text.replace('i1 0 z', 'i1 0 0.2'));
  const zip = await (await planPlainCsound({ project: { ...project, state: store.capture('all') } })).build();
  const folder = join(temporaryFolder(unzipSync(zip), onTestFinished), 'main');
  await runCsound(['main.csd', '-f', '-o', 'out.wav'], /errors in performance/, folder);
  const { channels, sampleRate } = separateChannels(
    decodeSound(await loadCsound(), readFileSync(join(folder, 'out.wav')), 'out.wav'),
  );
  expect(pitch(channels[0].slice(-4000), sampleRate)).toBeCloseTo(hertz, 0);
});

test('a default that is edited while the project is closed overrides the kept value', async () => {
  const studio = await playing();
  studio.set('gain', 8);
  studio.set('tone', 8);
  const state = studio.session.store.capture('session');
  const opened = new Headless({ ...projectOf(LAW.replace('"defaultValue":2', '"defaultValue":4'), FILES), state });
  expect([opened.shown.gain, opened.shown.tone]).toEqual([4, 8]);
});

test('a channel that is renamed key by key keeps its value, its presets and its MIDI mapping', async () => {
  const studio = await playing();
  const { presets, midiMap, store } = studio.session;
  studio.set('gain', 6);
  presets.save('Six');
  midiMap.learn('gain');
  midiMap.hear(0xb0, 74, 127);
  let name = 'gain';
  for (const next of ['gai', 't', 'tone', 'tones']) {
    studio.edit((text) => text.replace(`"id":"${name}"`, `"id":"${next}"`));
    await studio.play(1);
    name = next;
  }
  expect([store.value('tones'), store.value('tone'), midiMap.sourceOf('tones')?.number]).toEqual([10, 2, 74]);
  presets.load('Six');
  await studio.play();
  expect([studio.shown.tones, studio.csound.channels.get('gain'), presets.modified]).toEqual([6, 6, false]);
});

test('what cabbageSetStateValue stores, and the values of created widgets, outlast a reload and join presets', async () => {
  const orchestra = `cabbageCreate {{ {"type": "rotarySlider", "channels": [{"id": "made"}]} }}
    instr 1
      chnset cabbageGetValue:i("made"), "madeAtInit"
      kMade, kMoved cabbageGetValue "made"
      if kMoved == 1 then
        cabbageSetStateValue "twice", kMade * 2
      endif
      chnset cabbageGetStateValue:k("twice"), "twice"
    endin`;
  const studio = await playing(csd(orchestra, { widgets: [] }));
  const heard = () => ['made', 'twice'].map((name) => studio.csound.channels.get(name));
  studio.set('made', 0.25);
  await studio.play();
  studio.session.presets.save('Quarter');
  studio.set('made', 0.5);
  await studio.play();
  await studio.reload();
  await again(studio);
  expect([...heard(), studio.csound.channels.get('madeAtInit'), studio.shown.made]).toEqual([0.5, 1, 0.5, 0.5]);
  expect(decodeText(studio.session.project.files.read('presets/Quarter.json'))).toContain('twice');
  studio.session.presets.load('Quarter');
  await studio.play();
  expect(heard()).toEqual([0.25, 0.5]);

  studio.set('made', 0.75);
  await studio.reload();
  expect(studio.session.presets.modified).toBe(true);
  studio.session.presets.reset();
  await again(studio);
  expect(heard()).toEqual([0, 0]);
});

test('commands take effect in the k-cycle that holds their time, in whatever order they were sent', async () => {
  const run = await play(
    csd('massign 0, 2\ninstr 1\nout a(0), upsamp(chnget:k("x"))\nendin\ninstr 2\noutch 1, a(1)\nendin'),
  );
  const write = (value, time) => run.send({ type: 'channels', values: [['x', value]], retrigger: [], time });
  write(3, 1000);
  write(1, 64);
  write(9, 200);
  write(2, 200);
  run.send({ type: 'midi', status: 0x90, data1: 60, data2: 100, time: 320 });
  const [notes, values] = run.render(0.05);
  expect([1, 2, 3, 9].map((value) => values.indexOf(value))).toEqual([64, 192, 992, -1]);
  expect(notes.findIndex((sample) => sample > 0)).toBe(320);
});

test("the first bundle and preset formats that hold an instrument's whole state open", async () => {
  const fixture = (name) => new Uint8Array(readFileSync(new URL(`fixtures/${name}`, import.meta.url)));
  const studio = new Headless(readBundle(fixture('bundle-state-1.zip')));
  await again(studio);
  const seen = () => [studio.shown.brief, [...studio.csound.tables.samples(2)], studio.session.presets.current];
  expect(seen()).toEqual([9, [4, 3, 2, 1], 'Drawn']);
  studio.session.presets.load('Drawn');
  await studio.play();
  expect(seen()).toEqual([5, [8, 1, 1, 1], 'Drawn']);
});
