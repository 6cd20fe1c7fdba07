/** `xtractor`, and the opcodes that read what it finds. */

import { Distance, Metric } from '../../../analysis/xtract/distance.ts';
import { Stream } from '../../../analysis/xtract/stream.ts';
import type { Call } from '../../opcode-api/call.ts';
import type { Run } from '../../opcode-api/family.ts';
import { checkCompatible, type Handles } from './handles.ts';

/** By the function that a call's fourth input chooses. */
export function distanceFor(call: Call, { profile }: Stream): Distance {
  const metric = call.number(3);
  if (metric === Metric.euclidean || metric === Metric.manhattan) return new Distance(profile.width, metric);
  throw new Error(`the distance function must be 0 (Euclidean) or 1 (Manhattan), not ${metric}`);
}

function deliver(call: Call, output: number, values: Float64Array): void {
  const array = call.outputArray(output);
  if (array.length !== values.length) array.resize(values.length);
  const { start } = array;
  const memory = call.samples;
  for (let i = 0; i < values.length; i++) memory[start + i] = values[i]!;
}

export function defineStreamOpcodes({ opcodes }: Run, handles: Handles): void {
  opcodes.define({
    name: 'xtractor',
    outputs: 'ik',
    inputs: 'ia',
    state(call) {
      const stream = new Stream(handles.analyser(call, 0));
      return { stream, handle: handles.add(stream) };
    },
    init(call, { handle }) {
      call.setNumber(0, handle);
      call.setNumber(1, 0);
    },
    perform(call, { stream }) {
      const signal = call.signal(1);
      call.setNumber(1, stream.push(call.samples, signal + call.firstSample, signal + call.endSample) ? 1 : 0);
    },
    deinit: (_call, { handle }) => handles.release(handle),
  });

  opcodes.define({
    name: 'xtdump',
    outputs: 'k[]',
    inputs: 'i',
    state: (call) => handles.stream(call, 0),
    init: (call, stream) => deliver(call, 0, stream.firstFrame),
    perform: (call, stream) => deliver(call, 0, stream.firstFrame),
  });

  opcodes.define({
    name: 'xtaccdump',
    outputs: 'kk[]',
    inputs: 'ik',
    state(call) {
      const stream = handles.stream(call, 0);
      return { stream, mean: new Float64Array(stream.profile.width), count: 0 };
    },
    init(call, { mean }) {
      call.setNumber(0, 0);
      deliver(call, 1, mean);
    },
    perform(call, state) {
      const { stream, mean } = state;
      const count = ++state.count;
      const isDue = call.number(1) === 1;
      // A running mean, because a sum of sharpnesses can overflow.
      for (let i = 0; i < mean.length; i++) mean[i]! += (stream.firstFrame[i]! - mean[i]!) / count;
      call.setNumber(0, isDue ? 1 : 0);
      if (!isDue) return;
      deliver(call, 1, mean);
      mean.fill(0);
      state.count = 0;
    },
  });

  opcodes.define({
    name: 'xtdistance',
    outputs: 'k',
    inputs: 'iiko',
    state(call) {
      const [one, other] = [handles.stream(call, 0), handles.stream(call, 1)];
      checkCompatible(one.profile, other.profile);
      return { one, other, distance: distanceFor(call, one) };
    },
    init: (call) => call.setNumber(0, 0),
    perform(call, { one, other, distance }) {
      if (call.number(2) === 1) distance.measure(one.frames, other.frames, 0);
      call.samples[call.outputSignal(0)] = distance.value;
    },
  });
}
