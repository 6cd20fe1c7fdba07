import type { Run } from '../../opcode-api/family.ts';
import type { WasmFunction } from '../../wasm/exports.ts';
import { ENTRY } from '../../wasm/layout.ts';

/** `ftgenonce` is `ftgen`, except that calls with the same arguments share one table. */
export function defineSharedTables({ opcodes, csound, tables }: Run): void {
  const { api, heap, pointer } = csound;
  const made = new Map<string, number>();
  for (const { address, outputs, inputs } of opcodes.entries('ftgen')) {
    if (!inputs.endsWith('m')) continue;
    const generate = api.__indirect_function_table.get(heap.word(address + ENTRY.init)) as WasmFunction;
    opcodes.define({
      name: 'ftgenonce',
      outputs,
      inputs,
      init(call) {
        const key = JSON.stringify(Array.from({ length: call.inputCount }, (_, input) => call.value(input)));
        const known = made.get(key);
        if (known !== undefined && tables.length(known) >= 0) return call.setNumber(0, known);
        if (generate(pointer, call.block) !== 0) throw new Error('the table could not be made');
        const table = heap.double(call.outputAddress(0));
        // Its number may be that of a table which has been freed or replaced.
        for (const [other, number] of made) if (number === table) made.delete(other);
        made.set(key, table);
      },
    });
  }
}
