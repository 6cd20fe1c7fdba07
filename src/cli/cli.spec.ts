import * as fs from 'node:fs';
import { join } from 'node:path';
import { csd, expect, test } from '../../e2e/support/studio.ts';
import { encodeWav } from '../engine/files/wav.ts';
import { peak, pitch, sine } from '../engine/testing/measure.ts';
import { writeClip } from '../format/clip/clip-file.ts';
import { EMPTY_CLIP } from '../format/clip/clip.ts';
import { clipToMidi } from '../format/clip/midi.ts';
import { readWav, savoy, savoyServe } from './testing/command.ts';
import { temporaryFolder } from './testing/folders.ts';

const cleanUps = [];
const folder = (files) => temporaryFolder(files, (remove) => cleanUps.push(remove));
test.afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

const knob = { type: 'rotarySlider', channels: [{ id: 'hz', range: { max: 1000, defaultValue: 200, increment: 10 } }] };
const TONE = csd([knob], 'instr 1\nprints "hello\\n"\nout poscil:a(2, cabbageGetValue:k("hz")), inch:a(1)\nendin');
const wav = (hertz: number) => encodeWav({ sampleRate: 48000, channels: [sine(hertz, 1)] });

test('a wrong command line says what is wrong, with exit code 2', async () => {
  const root = folder({ 'a.csd': TONE });
  const cases = {
    chek: '"chek" is not a command',
    'check --jsn a.csd': 'no option --jsn',
    'render a.csd': '-o OUT.wav is missing',
    'render a.csd -o a.wav --duration soon': '--duration must be a number',
    'render a.csd -o a.wav': 'say how long to render with --duration',
    'render a.csd -o a.wav --set hz=1..2@1': "needs the ramp's length",
    'export a.csd --to vst -o x': 'must be one of bundle, html, csound',
  };
  for (const [line, message] of Object.entries(cases)) {
    expect(await savoy(root, line)).toMatchObject({ code: 2, err: expect.stringContaining(message) });
  }
  expect(await savoy(root, 'render --help')).toMatchObject({
    code: 0,
    out: expect.stringContaining('--sample-rate HZ'),
  });
  expect(await savoy(root, 'render a.csd --duration 1 -o a.csd')).toMatchObject({ code: 1 });
  expect(fs.readdirSync(root)).toEqual(['a.csd']);
});

test('check warns of what would be silent, and render says why it was', async () => {
  const synth = csd([], 'instr 1\nout poscil:a(0.3, cpsmidi())\nendin', 'f0 z');
  const root = folder({ 'lost.csd': csd([], 'instr 1\naTone poscil 0.3, 440\nendin'), 'synth.csd': synth });
  const checked = await savoy(root, 'check --json lost.csd');
  const warning = { severity: 'warning', message: expect.stringMatching(/^Nothing reaches out.*out aTone, aTone/) };
  expect([checked.code, JSON.parse(checked.out)]).toMatchObject([0, { ok: true, diagnostics: [warning] }]);
  const rendered = await savoy(root, 'render synth.csd -o a.wav --duration 0.1');
  expect(rendered).toMatchObject({ code: 0, err: expect.stringMatching(/waiting for a key.*--note 60/) });
});

test('check reports each file in order, and changes none', async () => {
  const broken = csd([], 'instr 1\nnonsense 1\nendin');
  const writer = csd([], 'instr 1\nfprints "made.txt", "x"\nendin');
  const root = folder({ 'a.csd': TONE, 'b.csd': broken, 'c.csd': writer, 'd.zip': 'PK' });
  const { code, out, err } = await savoy(root, 'check --json a.csd b.csd gone.csd c.csd d.zip');
  const fault = (line: number, text: string) => [{ severity: 'error', line, message: expect.stringContaining(text) }];
  expect(
    out
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual([
    { file: 'a.csd', ok: true, widgets: 2, csound: 7, diagnostics: [] },
    {
      file: 'b.csd',
      ok: false,
      widgets: 1,
      csound: 7,
      diagnostics: fault(broken.split('\n').indexOf('nonsense 1') + 1, 'nonsense'),
    },
    { file: 'gone.csd', ok: false, widgets: 0, diagnostics: fault(0, 'no such file') },
    { file: 'c.csd', ok: true, widgets: 1, csound: 7, diagnostics: [] },
    { file: 'd.zip', ok: false, widgets: 0, diagnostics: fault(0, 'zip') },
  ]);
  expect([code, err.includes('hello'), fs.existsSync(join(root, 'made.txt'))]).toEqual([1, true, false]);
  expect(await savoy(root, 'check a.csd')).toMatchObject({ code: 0, out: 'a.csd: ok, 2 widgets\n' });
  const toWav = 'a.csd --duration 0.1 -o a.wav';
  expect(err).not.toContain('SECTION 1:');
  for (const line of ['check a.csd', `render ${toWav}`, `export --to audio ${toWav}`]) {
    expect((await savoy(root, `${line} --verbose`)).err).toMatch(/SECTION 1:[^]*hello/);
  }
});

test('render moves controls, plays notes, takes input and keeps what the instrument writes', async () => {
  const sampler = csd(
    [{ type: 'fileButton', channels: [{ id: 'file' }] }],
    'instr 1\nfprints "log.txt", "%d", notnum()\nout poscil:a(0.5, cpsmidi()), diskin2:a(chnget:S("file"))\nendin',
    'f0 0.5',
  );
  const root = folder({ 'p/a.csd': TONE, 'p/b.csd': sampler, 'in.wav': wav(700) });
  const moved = await savoy(
    root,
    'render p/a.csd -o out/a.wav --duration 1 --set hz=304 --set hz=5000@0.5 --input in.wav',
  );
  expect(moved.code, moved.err).toBe(0);
  const [left, right] = readWav(join(root, 'out/a.wav')).channels;
  expect([left.length, peak(left)]).toEqual([48000, expect.closeTo(2, 3)]);
  const pitches = [left.subarray(0, 24000), left.subarray(24000), right].map((part) => Math.round(pitch(part)));
  expect(pitches).toEqual([300, 1000, 700]);

  const played = await savoy(
    root,
    'render p/b.csd -o b.wav --note 69 --set file=in.wav --sample-rate 44100 --format 16',
  );
  expect(played.code, played.err).toBe(0);
  const { bits, sampleRate, channels } = readWav(join(root, 'b.wav'));
  expect([bits, sampleRate, ...channels.map((part) => Math.round(pitch(part, 44100)))]).toEqual([16, 44100, 440, 700]);
  expect(channels[0].length / 44100).toBeCloseTo(0.5, 2);
  expect(fs.readdirSync(join(root, 'p')).sort()).toEqual(['a.csd', 'b.csd', 'log.txt']);
  expect((await savoy(root, 'render p/a.csd -o c.wav --duration 1 --set hz=high')).err).toContain('needs a number');
});

test('export warns of what is outside the project, and copies it in only when asked', async () => {
  const root = folder({ 'shared/far.wav': wav(500), 'p/near.wav': wav(300), 'p/other.txt': '' });
  const orchestra = `instr 1\nout diskin2:a("${root}/p/near.wav"), diskin2:a("../shared/far.wav")\nendin`;
  fs.writeFileSync(join(root, 'p/a.csd'), csd([], orchestra, 'i1 0 0.5'));
  const inside = await savoy(root, 'export p/a.csd --to bundle -o a.zip');
  expect(inside).toMatchObject({ code: 0, err: expect.stringMatching(/a\.csd:\d+: warning: .*far\.wav" is outside/) });
  expect(inside.out.match(/(?<=\d {2}).*/g)).toEqual(['a.csd', 'near.wav']);

  expect((await savoy(root, 'export p/a.csd --to bundle -o a.zip --with-outside')).err).toBe('');
  for (const name of ['p', 'shared']) fs.rmSync(join(root, name), { recursive: true });
  expect((await savoy(root, 'export a.zip --to audio -o a.wav')).code).toBe(0);
  expect(readWav(join(root, 'a.wav')).channels.map((samples) => Math.round(pitch(samples)))).toEqual([300, 500]);
});

test('serve edits the files on disk, and opens a bundle as a copy', async ({ studio, page }) => {
  const root = folder({ 'a.csd': TONE });
  const onDisk = () => fs.readFileSync(join(root, 'a.csd'), 'utf8');
  const server = await savoyServe(root, ['a.csd']);
  cleanUps.push(server.stop);
  await studio.goto(server.url);
  expect([await page.evaluate(() => crossOriginIsolated), page.url().includes('token')]).toEqual([true, false]);
  await studio.replace('hello', 'typed');
  await expect.poll(onDisk).toBe(TONE.replace('hello', 'typed'));
  await studio.saved();
  fs.writeFileSync(join(root, 'a.csd'), TONE.replace('hello', 'outside'));
  await expect.poll(() => studio.text()).toContain('outside');
  await studio.reload();
  expect(await studio.text()).toContain('outside');
  expect((await savoy(root, `serve --port ${new URL(server.url).port}`)).err).toContain('is in use');

  await savoy(root, 'export a.csd --to bundle -o a.zip');
  const second = await savoyServe(root, ['a.zip']);
  cleanUps.push(second.stop);
  await page.goto(second.url);
  await studio.ready();
  expect(await studio.text()).toBe(onDisk());
  expect(await server.stop()).toBe(0);
});

test('--csound pins a check and an export, and check says which Csound ran', async () => {
  const old = `<Cabbage>\nform size(100, 100)\n</Cabbage>\n${csd([], 'instr 1\nk1 = abs(rand(2))\nendin').replace(/^[^]*<\/Cabbage>/, '')}`;
  const root = folder({ 'new.csd': TONE, 'old.csd': old });
  const verdicts = async (line: string) =>
    (await savoy(root, `check --json ${line}`)).out
      .trim()
      .split('\n')
      .map((each) => JSON.parse(each))
      .map(({ csound, ok }) => [csound, ok]);
  await savoy(root, 'export old.csd --to bundle --csound 7 -o pinned.zip');
  expect(await verdicts('new.csd old.csd pinned.zip')).toEqual([
    [7, true],
    [6, true],
    [7, false],
  ]);
  expect(await verdicts('--csound 6 pinned.zip')).toEqual([[6, true]]);
  expect(await savoy(root, 'check --csound 5 old.csd')).toMatchObject({
    code: 2,
    err: expect.stringContaining('one of 6, 7'),
  });
});

test('render plays a MIDI file or a clip, at any tempo, with ramps', async () => {
  const orchestra =
    'instr 1\nout poscil:a(.5, cpsmidi()), poscil:a(.5, cabbageGetValue:k("hz") + chnget:k("HOST_BPM"))\nendin';
  const notes = [69, 81].map((key, beat) => ({ beat, length: 1, key, velocity: 100, channel: 1 }));
  const clip = { ...EMPTY_CLIP, length: 2, tempo: 100, tempoChanges: [[1, 200]], notes };
  const midi = clipToMidi(clip);
  const root = folder({
    'a.csd': csd([knob], orchestra, 'f0 z'),
    'a.mid': midi,
    'cut.mid': midi.subarray(0, -9),
    'other.clip.json': writeClip({ ...clip, lanes: [{ channel: 'gone', points: [[0, 1]] }] }),
    'a.clip.json': writeClip({ ...clip, lanes: [{ channel: 'hz', points: [[0, 700]] }] }),
  });
  const hear = async (options: string, times: number[]) => {
    expect(await savoy(root, `render a.csd -o a.wav ${options}`)).toMatchObject({ code: 0 });
    const { channels } = readWav(join(root, 'a.wav'));
    const at = (time) =>
      channels.map((samples) => Math.round(pitch(samples.subarray(48000 * time, 48000 * (time + 0.1)))));
    return [channels[0].length / 48000, ...times.map(at)];
  };
  expect(await hear('--midi a.mid', [0.4, 0.7])).toEqual([expect.closeTo(0.9, 1), [440, 300], [880, 400]]);
  expect(await hear('--clip a.clip.json --tempo 50 --tail 1', [1, 1.5])).toEqual([2.8, [440, 750], [880, 800]]);
  expect(await hear('--note 69 --duration 4 --set hz=400..800@1+2', [0.5, 1.95, 3.5])).toEqual([
    4,
    ...[320, 720, 920].map((hertz) => [440, hertz]),
  ]);
  expect((await savoy(root, 'render a.csd -o a.wav --clip other.clip.json --duration 0.01')).err).toContain(
    'The clip has a lane for "gone"',
  );
  expect(await savoy(root, 'render a.csd -o b.wav --midi cut.mid')).toMatchObject({
    code: 1,
    err: expect.stringMatching(/"cut.mid": it is cut short/),
  });
  expect(fs.existsSync(join(root, 'b.wav'))).toBe(false);
});

test('the built command imports a library of plugins, even one that awaits', async () => {
  const root = folder({ 'mine.mjs': 'await null;\nexport default (vamp) => console.log(typeof vamp.plugins);' });
  const { code, out } = await savoy(root, 'analyse --library mine.mjs --list');
  expect([code, out.split('\n')[0]]).toEqual([0, 'object']);
});
