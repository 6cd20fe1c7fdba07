/** Opcodes that this build has, but that fail where they worked in Csound 6. */

import type { Csound } from '../../csound/csound.ts';
import type { Call } from '../../opcode-api/call.ts';
import type { Run } from '../../opcode-api/family.ts';
import { OPCODE_SIGNATURE } from '../../wasm/callbacks.ts';
import type { WasmFunction } from '../../wasm/exports.ts';
import { ENGINE, ENTRY, ROUTINE, TABLE } from '../../wasm/layout.ts';
import { defineGrain3 } from './grain3.ts';

/** Their init pass writes a word past the end of their block, which cuts short the rest of the note's. */
const OVERRUNNING = ['duserrnd', 'urd'];
const ROOM = 16;

/** GEN "padsynth" reads its table's sample rate before Csound has set it, and so fills the table with NaN. */
export function fixPadsynth(csound: Csound): void {
  const { api, heap, pointer } = csound;
  let routine = heap.word(pointer + ENGINE.namedRoutines);
  while (routine !== 0 && heap.text(heap.word(routine + ROUTINE.name)) !== 'padsynth') {
    routine = heap.word(routine + ROUTINE.next);
  }
  if (routine === 0) return;
  const slot = heap.word(pointer + ENGINE.routines) + 4 * heap.word(routine + ROUTINE.number);
  const fill = api.__indirect_function_table.get(heap.word(slot)) as WasmFunction;
  const fixed = csound.callback(OPCODE_SIGNATURE, (request, table) => {
    if (table !== 0) heap.setDouble(table + TABLE.orchestraRate, api.csoundGetSr(pointer));
    return fill(request, table);
  });
  heap.setWord(slot, fixed);
}

export function fixOpcodes(run: Run): void {
  const { opcodes, csound, tables } = run;
  for (const entry of OVERRUNNING.flatMap((name) => opcodes.addresses(name))) {
    csound.heap.setWord(entry + ENTRY.blockSize, csound.heap.word(entry + ENTRY.blockSize) + ROOM);
  }
  // It overwrites Csound's memory.
  opcodes.remove('babo');
  defineGrain3(run);

  // Its own takes a missing table for an error at k-rate.
  const answer = (call: Call): void => call.setNumber(0, Number(tables.length(call.number(0)) >= 0));
  opcodes.remove('ftexists');
  opcodes.define({ name: 'ftexists', outputs: 'i', inputs: 'i', init: answer });
  opcodes.define({ name: 'ftexists', outputs: 'k', inputs: 'k', init: answer, perform: answer });
}
