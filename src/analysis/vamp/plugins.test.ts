import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BUILT_IN_OVERLAYS, genTable } from '../../format/widgets/gen-table.ts';
import { hostLines } from '../feature-text.ts';
import { readWav } from '../testing/wav.ts';
import { extract, Extraction, plugins } from './index.ts';

const folder = new URL('fixtures/', import.meta.url);
const mono = { sampleRate: 44100, channels: 1 };

function sound(name: string) {
  return Float32Array.from(readWav(readFileSync(new URL(`${name}.wav`, folder))).samples);
}
const sounds = { percussive: sound('percussive'), tonal: sound('tonal') };

test.each(readdirSync(folder).filter((name) => name.endsWith('.txt')))('%s is what the native host prints', (file) => {
  const [name, plugin, output] = file.split('.');
  const expected = readFileSync(new URL(file, folder), 'utf8').split('\n').slice(0, -1);
  const lines = [...hostLines(extract({ output: `vamp-example-plugins:${plugin}:${output}`, ...mono }, sounds[name]))];
  if (plugin !== 'spectralcentroid') return expect(lines).toEqual(expected);
  expect(lines.map((line) => line.split(':')[0])).toEqual(expected.map((line) => line.split(':')[0]));
  lines.forEach((line, i) => expect(line.split(':')[1] / expected[i].split(':')[1]).toBeCloseTo(1, 4));
});

test('the result does not depend on how the sound is cut up, or on doubling it into stereo', () => {
  const samples = sounds.percussive.subarray(0, 9000);
  const stereo = new Float32Array(2 * samples.length).map((_, i) => samples[i >> 1]);
  fc.assert(
    fc.property(fc.constantFrom(...BUILT_IN_OVERLAYS), fc.integer({ min: 1, max: 3000 }), (output, size) => {
      const extraction = new Extraction({ output, sampleRate: 44100, channels: 2 });
      for (let from = 0; from < stereo.length; from += 2 * size)
        extraction.push(stereo.subarray(from, from + 2 * size));
      const [cut, whole] = [extraction.finish(), extract({ output, ...mono }, samples)];
      expect([cut.times, cut.values]).toEqual([whole.times, whole.values]);
    }),
    { numRuns: 20 },
  );
});

test('parameters take effect and are clamped, and a reset plugin starts again', () => {
  const count = (parameters) => extract({ output: 'percussiononsets', parameters, ...mono }, sounds.percussive).times;
  expect([{ sensitivity: -5 }, {}, { threshold: 20, sensitivity: 5 }].map((each) => count(each).length)).toEqual([
    0, 5, 1,
  ]);
  expect(count({ sensitivity: 500 })).toEqual(count({ sensitivity: 100 }));
  expect(() => count({ depth: 1 })).toThrow('no parameter "depth"; it has threshold, sensitivity');
  for (const key of plugins.listPlugins()) {
    const plugin = plugins.loadPlugin(key, 44100);
    expect(plugin.initialise(1, 512, 1024)).toBe(true);
    const run = () => [5000, 5512, 6024].map((at) => plugin.process([sounds.percussive.subarray(at, at + 1024)], 0));
    const first = run();
    plugin.reset();
    expect(run()).toEqual(first);
  }
});

test("genTable's schema offers the plugins' own outputs and parameters", () => {
  const loaded = plugins.listPlugins().map((key) => plugins.loadPlugin(key, 44100));
  const outputs = loaded.flatMap((plugin) =>
    plugin.getOutputDescriptors().map(({ identifier }) => `${plugin.descriptor.identifier}:${identifier}`),
  );
  expect(outputs.sort()).toEqual([...BUILT_IN_OVERLAYS].sort());
  for (const { identifier: plugin, parameters = [] } of loaded.map(({ descriptor }) => descriptor)) {
    for (const { identifier, minValue: min, maxValue: max, defaultValue } of parameters) {
      const field =
        genTable.fields.analysis.fields[plugin === 'slicepoints' ? 'percussiononsets' : plugin].fields[identifier];
      expect(field).toMatchObject({ min, max, default: defaultValue });
    }
  }
});

test('slice points are at every hit that follows silence, once each, and otherwise at the onsets', () => {
  const frames = (output: string, samples: Float32Array, parameters = {}) =>
    [...extract({ output, parameters, ...mono }, samples).times].map((time) => Math.round(time * 44100));
  // It fades until 16 bits hold only flickers of it, and then nothing.
  const hit = Float32Array.from({ length: 6000 }, (_, i) => Math.round(9000 * Math.cos(i * i) * 0.998 ** i) / 2 ** 15);
  let missed = 0;
  fc.assert(
    fc.property(fc.oneof(fc.constant(0), fc.nat(3000)), fc.array(fc.nat(9000), { maxLength: 4 }), (first, gaps) => {
      const starts = gaps.reduce((all, gap) => [...all, all.at(-1) + hit.length + gap], [first]);
      const samples = new Float32Array(starts.at(-1) + hit.length);
      for (const start of starts) samples.set(hit, start);
      expect(frames('slicepoints', samples)).toEqual(starts.map((start) => (start < 128 ? 0 : start)));
      expect(frames('slicepoints', samples, { sensitivity: 0 })).toEqual([]);
      missed += starts.length - frames('percussiononsets', samples).length;
    }),
  );
  expect(missed).toBeGreaterThan(50);
  expect(frames('slicepoints', sounds.percussive)).toEqual([0, ...frames('percussiononsets', sounds.percussive)]);
});
