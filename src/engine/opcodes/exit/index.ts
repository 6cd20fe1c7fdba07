import { Halt } from '../../csound/halt.ts';
import type { Call } from '../../opcode-api/call.ts';
import type { Run } from '../../opcode-api/family.ts';

/** Csound's own `exitnow` leaves by the same door as a fatal error, so the two could not be told apart. */
export default function exit({ opcodes }: Run): void {
  opcodes.remove('exitnow');
  opcodes.define({
    name: 'exitnow',
    outputs: '',
    inputs: 'o',
    init(call: Call) {
      const status = call.number(0);
      if (status === 0) throw new Halt('exit', 'The instrument stopped itself with exitnow');
      throw new Halt('error', `The instrument stopped itself with exitnow ${status}`, call.block);
    },
  });
}
