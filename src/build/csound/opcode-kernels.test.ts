import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Csound } from '../../engine/csound/csound.ts';
import { csd } from '../../engine/testing/index.ts';
import { loadCsound } from '../../engine/wasm/load.ts';
import { anyNumber, buildsOf, SPECIAL } from './testing/builds.ts';

const noise = (count) => fc.sample(fc.noBias(fc.integer()), count).map((n) => n / 2 ** 31);
const NOISE = noise(4099);
/** Not made of sines, so that both builds have the same. */
const TABLES = `giWave ftgen 0, 0, 256, 7, 0, 50, 1, 100, -1, 106, 0.2
  giOdd ftgen 0, 0, -777, 7, 0.3, 300, 1, 477, -1
  giWindow ftgen 0, 0, 128, 7, 0, 64, 1, 64, 0`;

/**
 * Plays some code, which has the signals aX and aY and their first samples kX and kY, and keeps each result that it gives
 * to `SEND`. It is played in a long note, in one that starts and ends inside a k-cycle, and inside a user's opcode.
 */
function perform(module, code, ksmps, { input = NOISE, samples = 3600 }) {
  let channels = 0;
  const body = () => `aX inch 1\naY inch 2\nkX vaget 0, aX\nkY vaget 0, aY
    ${code.replace(/SEND\((.*)\)/g, (_, signal) => `aSent = ${signal}\nchnmix aSent, "${channels++}"`)}`;
  const [cycles, seconds] = [Math.ceil(samples / ksmps), samples / 48000];
  const orchestra = `${TABLES}\nopcode Inside, 0, 0\n${body()}\nendop\ninstr 1\n${body()}\nendin\ninstr 2\nInside\nendin\ninstr 3\nout a(0.1)\nendin`;
  const score = ['i1 0 9', 'i2 0 9', `i1 ${seconds / 7.1} ${seconds / 3.1}`];
  const header = `sr = 48000\nksmps = ${ksmps}\nnchnls = 2\n0dbfs = 1`;
  const csound = new Csound(module);
  const { api, heap, pointer, result } = csound;
  let printed = '';
  const text = csd(orchestra, { header, options: '-n -m7 --sample-accurate', score: score.join('\n') });
  csound.onMessage = (message) => (printed += message);
  expect(
    csound.withText(text, (at) => api.csoundCompileCSD(pointer, at, 1, 0)) || api.csoundStart(pointer),
    printed,
  ).toBe(0);
  printed = '';
  const AUDIO_OUT = 2 | 32;
  const places = Array.from({ length: channels }, (_, n) => {
    csound.withText(String(n), (name) => api.csoundGetChannelPtr(pointer, result, name, AUDIO_OUT));
    return heap.word(result) >> 3;
  });
  const [spin, spout] = [api.csoundGetSpin(pointer) >> 3, api.csoundGetSpout(pointer) >> 3];
  const width = (channels + 2) * ksmps;
  const sound = new Float64Array(cycles * width);
  for (let cycle = 0, read = 0; cycle < cycles; cycle++) {
    for (let i = 0; i < 2 * ksmps; i++) heap.f64[spin + i] = input[read++ % input.length];
    api.csoundPerformKsmps(pointer);
    sound.set(heap.f64.subarray(spout, spout + 2 * ksmps), cycle * width);
    places.forEach((place, n) => {
      sound.set(heap.f64.subarray(place, place + ksmps), cycle * width + (n + 2) * ksmps);
      heap.f64.fill(0, place, place + ksmps);
    });
  }
  api.csound_cleanup(pointer);
  return { sound, printed: printed.replace(/.*(Elapsed|real:).*/g, '') };
}

describe.each([6, 7])('Csound %i', async (version) => {
  const modules = [(await buildsOf(version)).plain, await loadCsound(version)];

  /** The error is a share of the largest sample. What is not finite must be the same, and so must the console. */
  function expectSame(code, error, { sizes = [1, 19, 120], ...options } = {}) {
    for (const ksmps of sizes) {
      const [before, after] = modules.map((module) => perform(module, code, ksmps, options));
      const largest = before.sound.reduce(
        (most, value) => (Number.isFinite(value) ? Math.max(most, Math.abs(value)) : most),
        0,
      );
      expect(largest, before.printed).toBeGreaterThan(0.01);
      const differs = (value, at) =>
        !Object.is(value, after.sound[at]) && !(Math.abs(value - after.sound[at]) < error * largest);
      const at = before.sound.findIndex(differs);
      expect([ksmps, at, after.sound[at]]).toEqual([ksmps, -1, before.sound[at]]);
      expect(after.printed).toBe(before.printed);
    }
  }
  const wild = { input: [...SPECIAL.flatMap((x) => SPECIAL.flatMap((y) => [x, y])), ...fc.sample(anyNumber, 661)] };

  test('arithmetic on signals is exact for any numbers, and warns of the same divisions', () => {
    const operands = ['aX # aY', 'aX # kY', 'kX # aY'];
    const sums = [...'+-*/'].flatMap((sign) => operands.map((each) => `SEND(${each.replace('#', sign)})`));
    expectSame(`${sums.join('\n')}\naZ = aX\naZ += aY\naZ = aZ * aZ\nSEND(aZ)`, 0, { ...wild, samples: 960 });
  });

  test('tests, jumps, loops, channels and changes are exact for any numbers', () => {
    const tests = ['==', '!=', '<', '<=', '>', '>='].map((sign) => `kX ${sign} kY`);
    const decisions = [...tests, 'kX < 0 && kY < 0', 'kX < 0 || kY < 0'].map(
      (each) => `kSum *= 2\nif ${each} then\nkSum += 1\nendif`,
    );
    const code = `kSum = 0\n${decisions.join('\n')}
      kTurns = 0\nwhile kTurns < kSum % 5 do\nkTurns += 1\nod
      kA, kB init 1, 2
      kA, kB = kB, kA
      chnset kX, "x"\nchnset kY, "y"
      SName sprintfk "%s", kA == 1 ? "x" : "y"
      kSteady = kX > 0 ? 1 : 0
      kResults[] init 9
      ${[
        'kSum',
        'kTurns',
        'kX + kY',
        'kX - kY',
        'kX * kY',
        'kX / kY',
        'chnget:k(SName)',
        'chnget:k("x")',
        'changed(kSteady) + 2 * changed(kX) + 4 * changed(kSteady, kA)',
      ]
        .map((value, n) => `k${n} = ${value}\nSEND(k${n})`)
        .join('\n')}
      if timeinstk() == 600 then\nturnoff\nendif
      SEND(aX)`;
    expectSame(code, 0, { ...wild, samples: 700, sizes: [1] });
  });

  test('the output is exact, and its peaks and samples out of range are reported alike', () => {
    expectSame('outs aX * 0.1, aY * 0.1\nout aY * linseg:k(0, 0.05, 0.1, 0.01, 0.5, 0.01, 0)', 0, {
      samples: 7200,
      sizes: [120],
    });
    expectSame('outs aX, aY\nouts aY, aX', 0, { ...wild, sizes: [120] });
  });

  test('poscil is exact, backwards, past the sample rate and in place', () => {
    const forms = ['kX, kY * 3000', 'aX, kY * 99000', 'kX, aY * 200000', 'aX, aY * 3000', '1, 375'];
    const code = ['giWave', 'giOdd'].flatMap((table) => forms.map((form) => `SEND(poscil:a(${form}, ${table}))`));
    expectSame(`${code.join('\n')}\naY = aY * 900\naY poscil aY, aY, giWave\nSEND(aY)`, 0);
    const quiet = NOISE.map((value, n) => (n % 7 ? value : [0, -0, 5e-324, -1e-300][n % 4]));
    expectSame(code.join('\n'), 0, { input: [...quiet, NaN, NaN] });
  });

  test('oscili is exact for any numbers', () => {
    const forms = ['kX, kY * 3000', 'aX, kY * 99000', 'kX, aY * 200000', 'aX, aY * 3000', 'kX, aY', 'aX, kY'];
    const code = forms.map((form) => `SEND(oscili:a(${form}, giWave))`).join('\n');
    expectSame(code, 0, { sizes: [120], input: [...NOISE, ...wild.input] });
  });

  test('hilbert, the Butterworth filters, schedkwhen and the lookup of types are exact', () => {
    const code = `aA, aB hilbert aX\nSEND(aA)\nSEND(aB)\nSEND(butlp(aX, 900 + 500 * kY))\nSEND(buthp(aY, 300))
      SEND(phasor:a(aX * 9000) + phasor:a(kX * 9000))
      schedkwhen kX > 0.5 ? 1 : 0, 0.01, 0, 3, 0, 0.001`;
    expectSame(code, 0);
    expectSame(code, 0, { sizes: [120], input: [...NOISE, ...Array(400).fill(5e-324), Infinity, NaN] });
  });

  test('ftconv is within 1e-13, for parts shorter and longer than a k-cycle', () => {
    const code =
      'aA ftconv aX, giOdd, 4\nSEND(aA)\naA ftconv aX, giOdd, 256\nSEND(aA)\naL, aR ftconv aY, giWave, 32\nSEND(aL)\nSEND(aR)';
    expectSame(code, 1e-13, { sizes: [19, 120], input: [...NOISE, ...Array(2000).fill(5e-324), NaN, NaN] });
  });

  test('syncgrain is exact, as its grains change and when it runs out of voices', () => {
    const clouds = [
      '400, 1.3, 0.01, 0.2',
      '900 + 800 * kX, 9 * kY, 0.006 + 0.005 * kX, -2',
      '2500, -0.7, 0.02, 1',
      '9000, 300 * kX, 0.0001, 0',
      '50, 0, 0.003, 1e-310',
    ];
    const code = clouds.map(
      (cloud, n) => `SEND(syncgrain(0.3, ${cloud}, ${n % 2 ? 'giOdd' : 'giWave'}, giWindow, 12))`,
    );
    expectSame(code.join('\n'), 0, { samples: 7200, sizes: [19, 120] });
  });

  test('reverbsc is within 1e-12, whatever its rate and drift', () => {
    const rooms = ['0.8, 8000', '0.9 + 0.1 * kX, 5000, 48000, 0', '0.7, kX > 0.9 ? 900 : 2000, 5000, 20'];
    const code = rooms.map((room) => `aL, aR reverbsc aX, aY, ${room}\nSEND(aL)\nSEND(aR)`).join('\n');
    expectSame(code, 1e-12, { samples: 24000, sizes: [19, 120] });
    expectSame(code, 1e-12, {
      samples: 9600,
      sizes: [120],
      input: [...NOISE, ...Array(3000).fill(5e-324), Infinity, NaN],
    });
  });

  test('the phase vocoder is within 1e-6, for any hop and window, and through silence', () => {
    const analyses = ['512, 128, 512, 1', '1024, 240, 2048, 0', '256, 125, 301, 1', '600, 150, 600, 1'];
    const code = analyses.map((each, n) => `f${n} pvsanal aX, ${each}\nSEND(pvsynth(pvscale(f${n}, 1.5)))`).join('\n');
    const additive = 'SEND(pvsadsyn(f0, 7, 1.5, 3, 2))\nSEND(pvsadsyn(f2, 61, 0.5 + 0.2 * kX))';
    const input = [...NOISE, ...NOISE, ...Array(6000).fill(0), ...Array(2000).fill(5e-324), ...NOISE];
    expectSame(`${code}\n${additive}`, 1e-6, { input, samples: 12000, sizes: [19, 120] });
    expectSame(code, 1e-6, { input: [...NOISE, ...NOISE, 0, 0, NaN, NaN], samples: 6000, sizes: [120] });
  });
});
