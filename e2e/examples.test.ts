import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { render } from '../src/bridge/render.ts';
import { levelAt, peak, play, rms } from '../src/engine/testing/index.ts';
import { loadCsound } from '../src/engine/wasm/load.ts';
import { projectOf } from '../src/format/testing/projects.ts';

const HOME = new URL('../public/examples/', import.meta.url);
const EXAMPLES = JSON.parse(readFileSync(new URL('index.json', HOME), 'utf8'));
const RATE = 48000;

function playExample(name: string, values = {}, more = {}) {
  const { id, main, files } = EXAMPLES.find(({ id }) => id === name);
  const contents = Object.fromEntries(files.map((path) => [path, readFileSync(new URL(`${id}/${path}`, HOME))]));
  return play(contents[main].toString(), { main, files: { ...contents, ...more }, values });
}

test.each(EXAMPLES.map(({ id }) => id))('%s sounds from the start, without a warning or clipping', async (id) => {
  const run = await playExample(id);
  const [left, right] = run.render(3);
  expect(run.diagnostics).toEqual([]);
  expect(run.console).not.toMatch(/warning|error/i);
  expect(Math.min(rms(left), rms(right))).toBeGreaterThan(0.02);
  expect(Math.max(peak(left), peak(right))).toBeLessThan(1);
});

test('a key starts nothing in an example that is not played by notes', async () => {
  const [pressed, alone] = await Promise.all([playExample('mosaic', { demo: 0 }), playExample('mosaic', { demo: 0 })]);
  expect(rms(pressed.midi(0x90, 60, 100).render(0.2)[0])).toBe(rms(alone.render(0.2)[0]));
});

test('the synth plays a chord from MIDI', async () => {
  const run = await playExample('poly-synth', { demo: 0, detune: 0, vibrato: 0, hall: 0, sub: 0 });
  expect(peak(run.render(0.2)[0])).toBeLessThan(1e-6);
  const [sound] = run.midi(0x90, 57, 100).midi(0x90, 64, 100).render(0.5);
  for (const hertz of [220, 329.63])
    expect(levelAt(sound, hertz, RATE)).toBeGreaterThan(levelAt(sound, 277, RATE) * 10);
});

test('the echo sends its input left, then right', async () => {
  const run = await playExample('tape-echo', { demo: 0, time: 200, mix: 1, wow: 0 });
  const burst = Float32Array.from({ length: RATE }, (_, i) => (i < 2400 ? Math.sin(i / 8) * 0.3 : 0));
  const [left, right] = run.render(0.5, [burst, burst]);
  const heard = (side, seconds) => rms(side.subarray(seconds * RATE, (seconds + 0.05) * RATE)) > 0.02;
  expect([heard(left, 0.2), heard(right, 0.2), heard(left, 0.4), heard(right, 0.4)]).toEqual([
    true,
    false,
    false,
    true,
  ]);
});

test('the sequencer keeps an edited step in its database, for its own pattern', async () => {
  const first = await playExample('step-sequencer', { play: 0 });
  first.step(4).set({ step1: 1 }).render(0.2);
  first.set({ pattern: 1 }).render(0.2);
  expect([first.channel('step1'), first.channel('step4')]).toEqual([0, 1]);
  const kept = { 'patterns.db': first.close().files.read('patterns.db') };
  const second = (await playExample('step-sequencer', {}, kept)).step(4);
  expect([second.channel('step1'), second.channel('step4')]).toEqual([1, 0]);
});

test('a fader of the additive table brings in its harmonic', async () => {
  const run = await playExample('additive-table', { shimmer: 0 });
  const before = levelAt(run.render(0.5)[0], 770, RATE);
  expect(levelAt(run.set({ harmonic7: 1 }).render(0.5)[0], 770, RATE)).toBeGreaterThan(before * 10);
  const silent = Object.fromEntries(Array.from({ length: 12 }, (_, n) => [`harmonic${n + 1}`, 0]));
  run.set(silent).render(0.1);
  expect([run.errors, peak(run.table(1))]).toEqual([[], 0]);
});

test("Bloom's big knob brightens the sound through its links alone", async () => {
  const text = readFileSync(new URL('bloom/Bloom.csd', HOME), 'utf8');
  const brightness = async (value) => {
    const options = { duration: 1.5, controls: [{ channel: 'bloom', value }] };
    const [left] = (await render(await loadCsound(), projectOf(text), options)).sound.channels;
    expect(peak(left)).toBeLessThan(0.9);
    return rms(left.map((sample, i) => sample - (left[i - 1] ?? 0))) / rms(left);
  };
  expect(text).not.toMatch(/cabbageGet\S*"bloom"/);
  expect(await brightness(100)).toBeGreaterThan(5 * (await brightness(0)));
});

test('the mosaic answers high noise with its shaker and a low tone with a drum, and shows where', async () => {
  const run = await playExample('mosaic', { demo: 0, mix: 1, hall: 0 });
  expect(peak(run.render(0.8)[0])).toBe(0);
  const matchFor = (at) => {
    const input = Float32Array.from({ length: RATE / 4 }, (_, i) => at(i));
    expect(rms(run.render(0.25, [input])[0])).toBeGreaterThan(0.01);
    return run.channel('matchStart') / 32000;
  };
  expect(matchFor((i) => 0.15 * Math.sin(i ** 3))).toBeGreaterThan(8);
  expect(matchFor((i) => 0.5 * Math.sin((2 * Math.PI * 55 * i) / RATE))).toBeLessThan(1.4);
  expect(run.channel('matchLength')).toBeCloseTo(0.18 * 32000);
});

test.each([0, 1])('the multi-sample plays keys in tune from collection %i', async (collection) => {
  const run = await playExample('multi-sample', { demo: 0, hall: 0, collection });
  const [sound] = run.midi(0x90, 57, 100).midi(0x90, 76, 100).render(0.5);
  for (const hertz of [220, 659.26]) expect(levelAt(sound, hertz)).toBeGreaterThan(levelAt(sound, hertz * 1.06) * 10);
});

test('the beat slicer plays each of its sixteen hits on its own step, and the pattern can be put in order', async () => {
  const run = await playExample('beat-slicer', { play: 0, tempo: 100 });
  run.render(0.4);
  const [sound] = run.set({ order: 1 }).step(4).set({ play: 1 }).render(4.8);
  const levelFrom = (seconds) => peak(sound.subarray(seconds * RATE, (seconds + 0.03) * RATE));
  const steps = Array.from({ length: 16 }, (_, step) => step + 1);
  expect([run.errors, run.table(2)]).toEqual([[], steps]);
  expect(steps.filter((step) => levelFrom((step - 1) * 0.3) < 2 * levelFrom(step * 0.3 - 0.05))).toEqual([]);
});
