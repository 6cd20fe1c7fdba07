import type { Run } from '../../opcode-api/family.ts';
import { ARA_OPCODES } from './reference.ts';

/** Any call compiles, so that the user is told what is missing and not that the syntax is wrong. */
export function defineAraOpcodes({ opcodes }: Run): void {
  const init = (): never => {
    throw new Error('needs an ARA host, which only a desktop DAW can be');
  };
  for (const name of ARA_OPCODES) {
    const forms = name.endsWith('Dump') ? [''] : ['k', 'i', 'S', '*'];
    // `Sjson cabbageAraGetStateJson` is parsed as a call of `Sjson` unless the first form has no inputs.
    for (const inputs of ['', 'N']) for (const outputs of forms) opcodes.define({ name, outputs, inputs, init });
  }
}
