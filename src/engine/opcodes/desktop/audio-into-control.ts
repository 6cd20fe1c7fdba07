import type { Run } from '../../opcode-api/family.ts';

const OPERATORS: Record<string, (value: number, sample: number) => number> = {
  '##addin': (value, sample) => value + sample,
  '##subin': (value, sample) => value - sample,
  '##mulin': (value, sample) => value * sample,
  '##divin': (value, sample) => value / sample,
};

/**
 * Csound 6 reads `kx *= asig` as `kx = kx * asig`, which keeps the first sample. Only the compiler knows the rate of an
 * expression, so the operators are given the forms that they lack, and the text is left alone.
 */
export function defineAudioIntoControl({ opcodes }: Run): void {
  for (const [name, apply] of Object.entries(OPERATORS)) {
    opcodes.define({
      name,
      outputs: 'k',
      inputs: 'a',
      perform(call) {
        const { samples } = call;
        call.setNumber(0, apply(samples[call.outputAddress(0) >> 3]!, samples[call.signal(0) + call.firstSample]!));
      },
    });
  }
}
