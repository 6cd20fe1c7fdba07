/** Timing stretches of an orchestra. */

import type { Call } from '../../opcode-api/call.ts';
import type { Run } from '../../opcode-api/family.ts';

interface Timer {
  started: number;
  /** In microseconds. */
  total: number;
  runs: number;
}

/** The audio thread's clock ticks in milliseconds, so only an average over many k-cycles means anything. */
function average({ total, runs }: Timer): number {
  return runs === 0 ? 0 : total / runs;
}

export function defineProfiler(run: Run): void {
  const groups = new Map<string, Map<string, Timer>>();
  const state = (call: Call): Timer => {
    const group = groups.get(call.string(0)) ?? new Map<string, Timer>();
    const timer = group.get(call.string(1)) ?? { started: NaN, total: 0, runs: 0 };
    groups.set(call.string(0), group.set(call.string(1), timer));
    return timer;
  };

  run.opcodes.define({
    name: 'cabbageProfilerStart',
    outputs: '',
    inputs: 'SS',
    state,
    perform: (_call, timer) => (timer.started = performance.now()),
  });

  run.opcodes.define({
    name: 'cabbageProfilerStop',
    outputs: 'k',
    inputs: 'SS',
    state,
    perform(call, timer) {
      if (!Number.isNaN(timer.started)) {
        timer.total += 1000 * (performance.now() - timer.started);
        timer.runs++;
      }
      timer.started = NaN;
      call.setNumber(0, average(timer));
    },
  });

  run.opcodes.define({
    name: 'cabbageProfilerPrint',
    outputs: '',
    inputs: 'Sk',
    perform(call) {
      if (call.number(1) === 0) return;
      const timers = [...(groups.get(call.string(0)) ?? [])];
      run.print(
        `${call.string(0)}: ${timers.map(([name, timer]) => `${name} ${average(timer).toFixed(2)} µs`).join(', ')}`,
      );
    },
  });
}
