import { Session } from 'node:inspector/promises';
import { expect, test } from 'vitest';
import { closeTo, referenceFile, referenceFrames } from '../../../analysis/xtract/testing/reference.ts';
import { csd, play } from '../../testing/index.ts';

/** Table 1 holds a sound, which instrument 1 has as `aSound`, sample for sample. */
function listen(body, { sound = 'percussive', ksmps = 32, global = '' } = {}) {
  const orchestra = `giSound ftgen 1, 0, 0, -1, "sound.wav", 0, 0, 0
    giProfile xtprofile
    ${global}
    instr 1
      aSound table round(line:a(0, 1, sr)) % ftlen(1), 1
      ${body}
    endin`;
  const header = `ksmps = ${ksmps}\nnchnls = 1\n0dbfs = 1`;
  return play(csd(orchestra, { header }), { files: { 'sound.wav': referenceFile(sound) }, sampleRate: 44100 });
}

/** Calls `read` on each k-cycle that sets the channel "done". */
function whenDone(run, count, read) {
  const results = [];
  while (results.length < count && run.performance.step()) if (run.channel('done') === 1) results.push(read());
  return results;
}

const DUMP = 'giDump ftgen 2, 0, -21, -2, 0';

test.each([
  ['percussive', 32],
  ['tonal', 100],
])('xtdump gives the first frame of each buffer of the %s sound (ksmps %i)', async (sound, ksmps) => {
  const body = `iStream, kDone xtractor giProfile, aSound
    kValues[] xtdump iStream
    copya2ftab kValues, 2
    chnset kDone, "done"`;
  const run = await listen(body, { sound, ksmps, global: DUMP });
  expect(run.step().table(2)).toEqual(Array(21).fill(0));
  const dumps = whenDone(run, 15, () => [run.performance.cycles, run.table(2)]);
  const frames = referenceFrames(sound).filter(({ start, block }) => block === 512 && start % 4096 === 0);
  expect(frames.length).toBeGreaterThan(3);
  for (const { start, values } of frames) {
    expect(dumps[start / 4096]).toEqual([Math.ceil((start + 4096) / ksmps), values.map(closeTo)]);
  }
});

test('xtaccdump gives the mean over the k-cycles since its last trigger, and holds it', async () => {
  const run = await listen(`iLevel xtprofile 64, 32, 0, 0, 0, 1, 0, 0, 0, 0, 0
    iStream, kFilled xtractor iLevel, upsamp(chnget:k("level"))
    kDone, kMean[] xtaccdump iStream, chnget:k("trigger")
    chnset kDone, "done"
    chnset kMean[0], "mean"
    chnset lenarray:k(kMean), "length"`);
  const after = (values, cycles) => {
    run.set(values).step(cycles);
    return [run.channel('done'), run.channel('mean')];
  };
  expect(after({ level: 8, trigger: 2 }, 3)).toEqual([0, 0]);
  expect(after({ trigger: 1 }, 1)).toEqual([1, (0 + 8 + 8 + 8) / 4]);
  expect(after({ level: 2, trigger: 0 }, 2)).toEqual([0, 6]);
  expect(after({ trigger: 1 }, 1)).toEqual([1, (8 + 2 + 2) / 3]);
  expect(run.channel('length')).toBe(1);
});

test("a stream's distance from itself is 0, from silence is finite, and holds between triggers", async () => {
  const run = await listen(`iOne, kDone xtractor giProfile, aSound
    iSame, kSame xtractor xtprofile(4096, 512), aSound
    iSilent, kSilent xtractor giProfile, a(0)
    chnset xtdistance(iOne, iOne, 1) + xtdistance(iOne, iSame, 1) + xtdistance(iOne, iSame, 1, 1), "same"
    chnset xtdistance(iSilent, iSilent, 1), "silent"
    chnset xtdistance(iOne, iSilent, kDone), "euclidean"
    chnset xtdistance(iOne, iSilent, kDone, 1), "manhattan"`);
  const read = () => ['same', 'silent', 'euclidean', 'manhattan'].map((name) => run.channel(name));
  run.step(127);
  expect(read()).toEqual([0, 0, 0, 0]);
  run.step(1);
  const [same, silent, euclidean, manhattan] = read();
  expect([same, silent, euclidean > 0, manhattan > euclidean, manhattan < 1e6]).toEqual([0, 0, true, true, true]);
  run.step(100);
  expect(read()).toEqual([0, 0, euclidean, manhattan]);
});

test.each([
  ['iCorpus xtcorpus giProfile, 1', 0],
  ['iCorpus xtcorpus giProfile, 1', 1],
  ['iCorpus, kProgress xtcorpus giProfile, 1', 0],
])('a corpus fed its own sound finds its own positions: %s, distance %i', async (corpus, metric) => {
  const body = `${corpus}
    iStream, kDone xtractor giProfile, aSound
    chnset xtcorpusmatch(iCorpus, iStream, kDone, ${metric}), "position"
    chnset kDone, "done"`;
  const run = await listen(body, { ksmps: 50 });
  expect(whenDone(run, 18, () => run.channel('position'))).toEqual(Array.from({ length: 18 }, (_, n) => 4096 * n));
  expect(run.step(20).channel('position')).toBe(17 * 4096);
});

test('the background form reports its progress, and asking twice for one corpus gives one', async () => {
  const run = await listen(`iCorpus, kProgress xtcorpus giProfile, 1
    chnset kProgress, "progress"
    iFirst xtcorpus giProfile, 1
    iAgain xtcorpus xtprofile(), 1
    tabw_i 0.5, 100, 1
    iChanged xtcorpus giProfile, 1
    chnset iAgain - iFirst, "again"
    chnset iChanged - iFirst, "changed"`);
  expect(run.step(21).channel('progress')).toBeCloseTo(1 / 3);
  expect(['progress', 'again', 'changed'].map((name) => run.step(42).channel(name))).toEqual([1, 0, 1]);
});

test('listening and matching allocate nothing once they are under way', async () => {
  const run = await listen(`iCorpus xtcorpus giProfile, 1
    iOne, kDone xtractor giProfile, aSound
    iOther, kOther xtractor giProfile, noise(0.3, 0) * lfo:k(1, 2, 3)
    kPosition xtcorpusmatch iCorpus, iOther, kDone
    kDistance xtdistance iOne, iOther, kDone
    kValues[] xtdump iOne
    kMeanDone, kMean[] xtaccdump iOne, kDone`);
  const inspector = new Session();
  inspector.connect();
  const allocators = (node, inCycle = false) => {
    const { functionName } = node.callFrame;
    const own = inCycle && node.selfSize > 2000 ? [`${functionName} ${node.selfSize}`] : [];
    return [...own, ...node.children.flatMap((child) => allocators(child, inCycle || functionName === 'perform'))];
  };
  const perform = () => {
    for (let i = 0; i < 20_000; i++) run.performance.step();
  };
  const sample = async () => {
    await inspector.post('HeapProfiler.startSampling', {
      samplingInterval: 256,
      includeObjectsCollectedByMinorGC: true,
    });
    perform();
    return allocators((await inspector.post('HeapProfiler.stopSampling')).profile.head);
  };
  // Code allocates until it has been optimised.
  perform();
  await expect.poll(sample, { timeout: 20_000, interval: 1 }).toEqual([]);
  inspector.disconnect();
});

test.each([
  ['iP xtprofile 512, 512', 'block size must be smaller than buffer size'],
  ['iP xtprofile 4096, 500', 'power of two'],
  ['iP xtprofile 4096, -512', 'power of two'],
  ['iP xtprofile 1e9', 'buffer size must be at most 1048576'],
  ['iP xtprofile 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0', 'every feature is switched off'],
  ['iC xtcorpus giProfile, 9', 'there is no table 9'],
  ['iC xtcorpus giProfile, ftgen(0, 0, 1024, 10, 1)', 'the table has 1024 samples, and a buffer needs 4096'],
  ['iC xtcorpus xtprofile(4096, 4), ftgen(0, 0, 2^22, 2, 0)', 'a corpus can hold'],
  ['iS, kD xtractor 99, aSound', 'invalid handle: 99 is not from xtprofile'],
  ['kV[] xtdump giProfile', 'is not from an xtractor'],
  ['kP xtcorpusmatch iOne, iOne, 1', 'is not from xtcorpus'],
  ['kD xtdistance iOne, iOne, 1, 2', 'must be 0 (Euclidean) or 1 (Manhattan)'],
  ['iS, kD xtractor xtprofile(2048), aSound\nkD xtdistance iOne, iS, 1', 'xtractor profiles incompatible'],
  ['kP xtcorpusmatch xtcorpus(xtprofile(0, 0, 0), 1), iOne, 1', 'xtractor profiles incompatible'],
])('%s is an init error', async (code, message) => {
  const run = await listen(`iOne, kDone xtractor giProfile, aSound\n${code}`);
  expect(run.step().errors.join()).toContain(message);
});
