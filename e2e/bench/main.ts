// npm run bench -- [--json] [--quick] [--minutes N] [NAME...]: measures Savoy beside its peers.
// docs/performance.md has the method.

import { parseArgs } from 'node:util';
import { closeBrowser } from './browser.ts';
import { bundle } from './bundle.ts';
import { control } from './control.ts';
import { evaluation } from './evaluation.ts';
import { fft } from './fft.ts';
import { growth } from './growth.ts';
import { dropouts } from './live.ts';
import { loading } from './loading.ts';
import type { Row } from './measure.ts';
import { native, opcodes } from './native.ts';
import { channels, lookups, onsets, tables } from './offline.ts';
import { compressed, pictures } from './pictures.ts';
import { rerun } from './rerun.ts';
import { probes } from './probes.ts';
import { soak } from './soak.ts';
import { start } from './start.ts';
import { voices } from './voices.ts';
import { mosaic, widgets } from './widgets.ts';

const BENCHMARKS: Record<string, () => Promise<Row[]>> = {
  channels,
  start,
  control,
  pictures,
  compressed,
  dropouts,
  rerun,
  evaluation,
  widgets,
  mosaic,
  probes,
  lookups,
  tables,
  onsets,
  native,
  opcodes,
  voices,
  fft,
  bundle,
  loading,
  growth,
  soak: () => soak(Number(flags.minutes ?? 10)),
};

const { values: flags, positionals } = parseArgs({
  options: { json: { type: 'boolean' }, quick: { type: 'boolean' }, minutes: { type: 'string' } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(BENCHMARKS).join(', ')}`);
  process.exit(2);
}
const all = Object.keys(BENCHMARKS).filter((name) => !(flags.quick && name === 'soak'));

const rounded = (value: number) => Number(value.toPrecision(3));
const print = flags.json ? console.error : console.log;
const columns = (name: string, ...cells: string[]) =>
  print(name.padEnd(56) + cells.map((cell) => cell.padStart(14)).join(''));

const results = [];
columns('', 'Savoy', 'Peer', 'Ratio', 'Target');
for (const benchmark of positionals.length > 0 ? positionals : all) {
  try {
    for (const { name, ours, peer, unit, ratio = ours / peer, atMost, atLeast } of await BENCHMARKS[benchmark]()) {
      const target = atMost ?? atLeast;
      const met = atMost === undefined ? ratio >= atLeast : ratio <= atMost;
      const verdict = target === undefined ? [] : [`${atLeast ? '≥' : '≤'} ${target}`, met ? 'met' : 'MISSED'];
      columns(name, `${rounded(ours)} ${unit}`, `${rounded(peer)} ${unit}`, `${rounded(ratio)}`, ...verdict);
      if (target !== undefined) results.push({ name, ratio: rounded(ratio), target, met });
    }
  } catch (error) {
    console.error(`"${benchmark}" could not be measured:`, error);
    process.exitCode = 1;
  }
}
await closeBrowser();
if (flags.json) console.log(JSON.stringify(results, null, 1));
