/** In both builds, `prints` and `printks` copy their format at every init pass, and never free the copy. */

import type { CsoundVersion } from '../../format/csd/csound-version.ts';
import { OPCODE_SIGNATURE } from '../wasm/callbacks.ts';
import type { WasmFunction } from '../wasm/exports.ts';
import type { Entries, Machine } from './build.ts';
import type { Layout } from './layout.ts';
import { ALLOCATION, REPLACEMENT_LAYOUTS } from './replacement.ts';

export function freePrintFormats(csound: Machine, opcodes: Entries, layout: Layout, version: CsoundVersion): void {
  const { api, heap } = csound;
  const { BLOCK, ENTRY, STRING } = layout;
  const allocations = csound.pointer + REPLACEMENT_LAYOUTS[version].ENGINE.allocations;
  const newest = (): number => heap.word(allocations) + ALLOCATION.header;
  const formatOf = (block: number): number => heap.word(heap.word(block + BLOCK.arguments) + STRING.data);
  const sameText = (a: number, b: number): boolean => {
    const { u8 } = heap;
    let i = 0;
    while (u8[a + i] && u8[a + i] === u8[b + i]) i++;
    return u8[a + i] === u8[b + i];
  };
  /** Replaces the init pass of the form whose format is a string. */
  const wrap = (name: string, around: (init: WasmFunction, blockSize: number) => WasmFunction): void => {
    for (const entry of opcodes.addresses(name)) {
      if (!heap.text(heap.word(entry + ENTRY.inputs)).startsWith('S')) continue;
      const init = api.__indirect_function_table.get(heap.word(entry + ENTRY.init)) as WasmFunction;
      const wrapped = around(init, heap.word(entry + ENTRY.blockSize) & 0xffff);
      heap.setWord(entry + ENTRY.init, csound.callback(OPCODE_SIGNATURE, wrapped));
    }
  };

  wrap('prints', (init) => (pointer, block) => {
    const before = newest();
    const status = init(pointer, block);
    if (newest() !== before && sameText(newest(), formatOf(block))) csound.free(newest());
    return status;
  });
  // It compares its format with the copy in each k-cycle, so the copy that the last note left in the block is kept.
  wrap('printks', (init, blockSize) => (pointer, block) => {
    const slot = block + blockSize - 4;
    const kept = heap.word(slot);
    const status = init(pointer, block);
    const copy = heap.word(slot);
    if (kept !== 0 && copy !== kept && copy === newest() && sameText(copy, kept)) {
      heap.setWord(slot, kept);
      csound.free(copy);
    }
    return status;
  });
}
