import type { Call } from '../../opcode-api/call.ts';

/** Silences the samples of an audio output that lie outside a note, and returns where the output starts. */
export function openSignal(call: Call): number {
  const { samples, firstSample, endSample, ksmps } = call;
  const output = call.outputSignal(0);
  if (firstSample > 0) samples.fill(0, output, output + firstSample);
  if (endSample < ksmps) samples.fill(0, output + endSample, output + ksmps);
  return output;
}
