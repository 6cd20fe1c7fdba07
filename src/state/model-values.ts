import { isModelValue, type ModelValues } from '../format/interface/runtime-model.ts';
import type { InstrumentState } from './instrument-state.ts';

export interface SoundFormat {
  sampleRate: number;
  inputs: number;
  outputs: number;
}

export function formatValues({ sampleRate, inputs, outputs }: SoundFormat): Partial<ModelValues> {
  return {
    'dsp.sample_rate': sampleRate,
    'dsp.connected_inputs_count': inputs,
    'dsp.connected_outputs_count': outputs,
  };
}

/** Writes those of the host's values that a link reads or a widget has as its channel. */
export function publishValues(store: InstrumentState, values: Partial<ModelValues>): void {
  const sources = store.declared[0]?.links?.flatMap(({ from }) => from.filter(isModelValue)) ?? [];
  for (const [name, value] of Object.entries(values)) {
    const isWanted = sources.some((source) => source === name) || store.widgets.boundTo(name).length > 0;
    if (isWanted && store.value(name) !== value) store.write(name, value, { origin: 'engine', scope: 'none' });
  }
}
