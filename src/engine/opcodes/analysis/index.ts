/** `vampFeatures`, which hands the orchestra what an analysis plugin finds in a table. */

import { Extraction, type Features } from '../../../analysis/vamp/extraction.ts';
import type { Call } from '../../opcode-api/call.ts';
import type { Run } from '../../opcode-api/family.ts';

/** How many times faster than it would play the triggered form goes through a table. */
const PACE = 32;

interface Progress {
  extraction?: Extraction;
  table: number;
  /** The next sample to take, and how many to take in a k-cycle. */
  at: number;
  step: number;
}

/** The pairs of a name and a value that start at an input. */
function parametersOf(call: Call, first: number): Record<string, number> {
  const pairs: [string, number][] = [];
  for (let input = first; input < call.inputCount; input += 2) {
    const [name, value] = [call.value(input), input + 1 < call.inputCount ? call.value(input + 1) : undefined];
    if (typeof name !== 'string' || typeof value !== 'number') {
      throw new Error('parameters come in pairs of a name and a number, such as "sensitivity", 60');
    }
    pairs.push([name, value]);
  }
  return Object.fromEntries(pairs);
}

function deliver(call: Call, { times, values }: Features, arrays: number): void {
  call.outputArray(0).assign(times);
  if (arrays > 1) call.outputArray(1).assign(values);
}

export default function analysis({ opcodes, tables }: Run): void {
  function samplesOf(table: number): Float64Array {
    const samples = tables.samples(table);
    if (!samples) throw new Error(`there is no table ${table}`);
    return samples;
  }

  /** From the inputs that name the table, the output and the parameters. */
  function begin(call: Call, first: number): Required<Progress> {
    const table = Math.floor(call.number(first));
    samplesOf(table);
    const format = tables.format(table);
    const spec = { output: call.string(first + 1), parameters: parametersOf(call, first + 2), ...format };
    return { extraction: new Extraction(spec), table, at: 0, step: PACE * call.ksmps * format.channels };
  }

  // Csound's N wants at least one argument.
  for (const [arrays, parameters] of [1, 2].flatMap((count) => ['', 'N'].map((rest) => [count, rest] as const))) {
    opcodes.define({
      name: 'vampFeatures',
      outputs: 'i[]'.repeat(arrays),
      inputs: `iS${parameters}`,
      init(call) {
        const { extraction, table } = begin(call, 0);
        extraction.push(samplesOf(table));
        deliver(call, extraction.finish(), arrays);
      },
    });
    opcodes.define({
      name: 'vampFeatures',
      outputs: `${'k[]'.repeat(arrays)}k`,
      inputs: `kkS${parameters}`,
      state: (): Progress => ({ table: 0, at: 0, step: 0 }),
      init(call) {
        for (let output = 0; output < arrays; output++) call.outputArray(output).resize(0);
        call.setNumber(arrays, 0);
      },
      perform(call, progress) {
        call.setNumber(arrays, 0);
        if (call.number(0) !== 0) Object.assign(progress, begin(call, 1));
        if (!progress.extraction) return;
        const samples = samplesOf(progress.table);
        progress.extraction.push(samples.subarray(progress.at, (progress.at += progress.step)));
        if (progress.at < samples.length) return;
        deliver(call, progress.extraction.finish(), arrays);
        call.setNumber(arrays, 1);
        progress.extraction = undefined;
      },
    });
  }
}
