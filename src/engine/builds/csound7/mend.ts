/** Faults of this build that are put right in its own structures. */

import { OPCODE_SIGNATURE } from '../../wasm/callbacks.ts';
import type { WasmFunction } from '../../wasm/exports.ts';
import type { Entries, Machine } from '../build.ts';
import { freePrintFormats } from '../print-formats.ts';
import { LAYOUT, OWN } from './layout.ts';
import { repairLocalKsmps } from './local-ksmps.ts';

const { BLOCK, ENGINE, ENTRY, ROUTINE } = LAYOUT;

/** Their init pass writes a word past the end of their block, which cuts short the rest of the note's. */
const OVERRUNNING = ['duserrnd', 'urd'];
const ROOM = 16;

/** GEN "padsynth" reads its table's sample rate before Csound has set it, and so fills the table with NaN. */
function fixPadsynth(csound: Machine): void {
  const { api, heap, pointer } = csound;
  let routine = heap.word(pointer + ENGINE.namedRoutines);
  while (routine !== 0 && heap.text(heap.word(routine + ROUTINE.name)) !== 'padsynth') {
    routine = heap.word(routine + ROUTINE.next);
  }
  const slot = heap.word(pointer + ENGINE.routines) + 4 * heap.word(routine + ROUTINE.number);
  const fill = api.__indirect_function_table.get(heap.word(slot)) as WasmFunction;
  const fixed = csound.callback(OPCODE_SIGNATURE, (request, table) => {
    if (table !== 0) heap.setDouble(table + OWN.TABLE.orchestraRate, api.csoundGetSr(pointer));
    return fill(request, table);
  });
  heap.setWord(slot, fixed);
}

/** `slicearray` runs at init too, to size its output. An array sliced into itself would be cut twice, so that is skipped. */
function fixSliceInPlace(csound: Machine, opcodes: Entries): void {
  const { api, heap } = csound;
  for (const entry of opcodes.addresses('slicearray').filter((each) => heap.word(each + ENTRY.perform) !== 0)) {
    const slice = api.__indirect_function_table.get(heap.word(entry + ENTRY.init)) as WasmFunction;
    const init = (pointer: number, block: number): number =>
      heap.word(block + BLOCK.arguments) === heap.word(block + BLOCK.arguments + 4) ? 0 : slice(pointer, block);
    heap.setWord(entry + ENTRY.init, csound.callback(OPCODE_SIGNATURE, init));
  }
}

export function mend(csound: Machine, opcodes: Entries): void {
  const { heap } = csound;
  repairLocalKsmps(csound, opcodes);
  fixPadsynth(csound);
  fixSliceInPlace(csound, opcodes);
  freePrintFormats(csound, opcodes, LAYOUT, 7);
  for (const entry of OVERRUNNING.flatMap((name) => opcodes.addresses(name))) {
    heap.setWord(entry + ENTRY.blockSize, heap.word(entry + ENTRY.blockSize) + ROOM);
  }
  // It calls `outs` and many more deprecated, in instruments that have nothing wrong with them.
  for (const entry of opcodes.addresses()) heap.setWord(entry + OWN.ENTRY.deprecated, 0);
}
