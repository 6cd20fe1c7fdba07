import { expect, test } from 'vitest';
import { toCsv } from '../feature-text.ts';
import {
  BufferingAdapter,
  ChannelAdapter,
  extract,
  InputDomainAdapter,
  Plugin,
  PluginLoader,
  plugins,
} from './index.ts';
import { Spectrum } from './spectrum.ts';

/** Keeps what it is given, and reports each block's first sample and, at the end, how many blocks there were. */
class Probe extends Plugin {
  descriptor;
  seen = [];

  constructor(rate, about = {}, block = 0, step = 0) {
    super(rate);
    this.descriptor = { identifier: 'probe', name: 'Probe', inputDomain: 'time', ...about };
    this.getPreferredBlockSize = () => block;
    this.getPreferredStepSize = () => step;
  }
  getOutputDescriptors = () => [
    { identifier: 'first', name: 'First', binCount: 1, sampleType: 'OneSamplePerStep' },
    { identifier: 'total', name: 'Total', sampleType: 'FixedSampleRate', sampleRate: 4 },
  ];
  initialise = () => true;
  reset() {}
  process(buffers, timestamp) {
    this.seen.push({ timestamp, buffers: buffers.map((buffer) => [...buffer]) });
    return { 0: [{ values: [buffers[0][0]] }] };
  }
  getRemainingFeatures() {
    return { 1: [{ timestamp: 0.3, values: [this.seen.length, 7], label: '=a, "b"' }, { values: [1] }] };
  }
}

const block = (...values) => Float32Array.from(values);

test('the input-domain adapter windows, centres and transforms, at a power of two', () => {
  const probe = new Probe(8, { inputDomain: 'frequency' }, 1000);
  const adapter = new InputDomainAdapter(probe);
  expect([adapter.getPreferredBlockSize(), adapter.getPreferredStepSize()]).toEqual([1024, 512]);
  expect([1, 6, 4].map((size) => adapter.initialise(1, 2, size))).toEqual([false, false, true]);
  adapter.process([block(1, 1, 1, 1)], 1);
  expect(probe.seen[0].timestamp).toBe(1.25);
  expect(probe.seen[0].buffers[0].map((x) => Math.round(x * 1e6) / 1e6 + 0)).toEqual([2, 0, 1, 0, 0, 0]);
  expect(new InputDomainAdapter(new Probe(8)).initialise(1, 3, 3)).toBe(true);
});

test.each([
  [1, [2, 4, 6], [4]],
  [2, [2, 4, 6], [2, 4]],
  [3, [2], [2, 2, 2]],
  [3, [2, 4], [2, 4, 0]],
])('the channel adapter gives a plugin of %i channels %j as %j', (count, given, got) => {
  const probe = new Probe(8, { minChannelCount: count, maxChannelCount: count });
  const adapter = new ChannelAdapter(probe);
  adapter.initialise(given.length, 1, 1);
  adapter.process(
    given.map((value) => block(value)),
    0,
  );
  expect(probe.seen[0].buffers.flat()).toEqual(got);
});

test('the buffering adapter runs a plugin at its own sizes, and pads one last block', () => {
  const probe = new Probe(8, {}, 4, 2);
  const adapter = new BufferingAdapter(probe);
  expect([adapter.initialise(1, 2, 3), adapter.initialise(1, 3, 3)]).toEqual([false, true]);
  expect(adapter.getOutputDescriptors()[0]).toMatchObject({ sampleType: 'FixedSampleRate', sampleRate: 4 });
  const sets = [adapter.process([block(1, 2, 3)], 1), adapter.process([block(4, 5, 6)], 1.375)];
  expect([...sets, adapter.getRemainingFeatures()].flatMap((set) => set[0] ?? [])).toEqual([
    { timestamp: 1, values: [1] },
    { timestamp: 1.25, values: [3] },
    { timestamp: 1.5, values: [5] },
  ]);
  expect(probe.seen.at(-1).buffers).toEqual([[5, 6, 0, 0]]);
});

test("a user's plugin is registered, found and run to its remaining features", () => {
  const loader = new PluginLoader();
  expect(loader.register('mine', Probe, 'Tests > Probes')).toBe('mine:probe');
  expect(loader.getPluginCategory('probe')).toEqual(['Tests', 'Probes']);
  const names = ['probe', 'mine:probe', 'probe:1', 'mine:probe:total'];
  expect(names.map((name) => loader.findOutput(name).output)).toEqual(['first', 'first', 'total', 'total']);
  const features = extract({ output: 'probe:total', sampleRate: 1000, channels: 1 }, new Float32Array(2048), loader);
  expect(toCsv(features, 1000).split('\n')).toEqual([
    'seconds,frame,total1,total2,label',
    `0.250000000,250,3,7,"'=a, ""b"""`,
    '0.500000000,500,1,,',
    '',
  ]);
  loader.register('yours', Probe);
  expect(() => loader.findOutput('probe')).toThrow('could be mine:probe or yours:probe');
  expect(() => loader.register('a:b', Probe)).toThrow('cannot name a plugin');
  expect(() => plugins.findOutput('beats:onsets')).toThrow('There is no analysis plugin "beats"');
  expect(() => plugins.findOutput('zerocrossing:count')).toThrow('it has counts, zerocrossings');
  expect(plugins.getPluginCategory('percussiononsets')).toEqual(['Time', 'Onsets']);
});

test.each([2, 4, 8, 16, 32, 256, 512])('the spectrum of %i samples is their Fourier sum, from the centre', (size) => {
  const block = Float32Array.from({ length: size }, (_, n) => Math.sin(n ** 3 + 1));
  const expected = Array.from({ length: size + 2 }, (_, i) => {
    const wave = (n) => (i & 1 ? Math.sin : Math.cos)((-2 * Math.PI * (i >> 1) * (n - size / 2)) / size);
    const sum = block.reduce((total, x, n) => total + x * Math.sin((Math.PI * n) / size) ** 2 * wave(n), 0);
    return expect.closeTo(sum, 4);
  });
  const bins = new Float32Array(size + 2);
  new Spectrum(size).take(block, bins);
  expect([...bins]).toEqual(expected);
});
