/** The whole `savoy render` process, on each Csound, beside the whole `csound` process. Both write a WAV of floats. */

import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { csd } from '../../src/engine/testing/index.ts';
import { SAVOY } from './material.ts';
import { ensure, execute, medians, needProgram, timed, type Row } from './measure.ts';
import { inFolder } from './offline.ts';

const WORKLOADS = process.env.WORKLOADS ?? '../shared/cases/speed';

/** Common opcodes that those leave out, and most of which have no kernel. Each is a count of voices, and one voice. */
const OTHERS: Record<string, [number, string]> = {
  filters: [
    24,
    'aOut = reson(butlp(zdf_2pole(vco2(0.01, 50 * p4), 900, 2), 3000), 700, 300, 1) * expseg:a(1, 60, 0.1)',
  ],
  delays: [
    24,
    'aIn oscili 0.01, 90 * p4, giSine\naOut = comb(vdelay3(aIn, 9 + oscili:a(4, 0.3, giSine), 50), 1, 0.03)',
  ],
  formants: [32, 'aOut fof 0.01, 100 + p4, 600, 0, 50, 0.003, 0.02, 0.007, 20, giSine, giWindow, 60'],
  convolution: [3, 'aOut ftconv oscili:a(0.0001, 90 * p4, giSine), giResponse, 256'],
  strings: [16, 'aOut, aRight freeverb pluck(0.02, 60 * p4, 100, 0, 1), a(0), 0.8, 0.5'],
  'sample loops': [6, 'aOut Smooth oscili:a(0.02, 90 * p4, giSine)'],
};
const SHARED = `giSine ftgen 0, 0, 16384, 10, 1
  giWindow ftgen 0, 0, 4096, 20, 2
  giResponse ftgen 0, 0, 32768, 5, 1, 32768, 0.001
  opcode Smooth, a, a
    setksmps 1
    aIn xin
    kLevel init 0
    kLevel = kLevel * 0.9 + k(aIn) * 0.1
    xout a(kLevel)
  endop`;

/** The level of a WAV's last megabyte, where there are only samples. */
function levelOf(path: string): number {
  const samples = new Float32Array(new Uint8Array(readFileSync(path).subarray(-(2 ** 20))).buffer);
  return Math.sqrt(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length);
}

async function compare(files: string[], path: (name: string) => string) {
  const results = [];
  for (const file of files) {
    const savoy = (version: string) => () =>
      timed(() =>
        execute(process.execPath, [SAVOY, 'render', file, '--csound', version, '-o', path(`${version}.wav`)]),
      );
    const [seven, six, peer] = await medians(3, savoy('7'), savoy('6'), () =>
      timed(() => execute('csound', ['-d', '-W', '-f', '-o', path('peer.wav'), file])),
    );
    const levels = ['7', '6', 'peer'].map((name) => levelOf(path(`${name}.wav`)));
    ensure(Math.max(...levels) < 1.1 * Math.min(...levels), `the renders of ${file} have the levels ${levels}`);
    results.push({ name: basename(file, '.csd'), seven, six, peer });
  }
  const mean = (key: string) => results.reduce((product, result) => product * result[key], 1) ** (1 / results.length);
  return { results, seven: mean('seven'), six: mean('six'), peer: mean('peer') };
}

async function rowsFor(files: string[], path: (name: string) => string, hasTargets: boolean): Promise<Row[]> {
  needProgram('csound', 'csound');
  const { results, seven, six, peer } = await compare(files, path);
  const row = (name: string, ours: number, peer: number, atMost: number): Row => ({
    ...{ name, ours, peer, unit: 'ms' },
    ...(hasTargets && { atMost }),
  });
  const worst = results.reduce((a, b) => (a.six / a.seven > b.six / b.seven ? a : b));
  return [
    ...results.map((each) => row(`savoy render beside csound: ${each.name}`, each.seven, each.peer, 1.2)),
    row('Their geometric mean', seven, peer, 1),
    row('The same on Csound 6, beside Csound 7', six, seven, 1.2),
    row(`Csound 6 at its worst: ${worst.name}`, worst.six, worst.seven, 1.2),
  ];
}

export function native(): Promise<Row[]> {
  ensure(existsSync(WORKLOADS), `there is no folder ${WORKLOADS}: set WORKLOADS to one that holds .csd files`);
  const files = readdirSync(WORKLOADS).filter((name) => name.endsWith('.csd'));
  return inFolder((path) =>
    rowsFor(
      files.map((name) => join(WORKLOADS, name)),
      path,
      true,
    ),
  );
}

export function opcodes(): Promise<Row[]> {
  return inFolder((path) => {
    const files = Object.entries(OTHERS).map(([name, [count, voice]]) => {
      const score = Array.from({ length: count }, (_, n) => `i1 0 60 ${n + 1}`).join('\n');
      const header = 'sr = 48000\nksmps = 32\nnchnls = 2\n0dbfs = 1';
      writeFileSync(
        path(`${name}.csd`),
        csd(`${SHARED}\ninstr 1\n${voice}\nouts aOut, aOut\nendin`, { header, score }),
      );
      return path(`${name}.csd`);
    });
    return rowsFor(files, path, false);
  });
}
