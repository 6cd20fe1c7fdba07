import { OpcodeTable } from '../opcode-api/opcode-table.ts';
import { ENTRY } from '../wasm/layout.ts';
import { Csound } from './csound.ts';
import { excuseNewTables, LoopGuard, noteFailures, refuseHugeTables } from './guards.ts';
import { repairLocalKsmps } from './local-ksmps.ts';

/** A Csound with all the preparation that does not depend on the instrument. Hosts keep a spare, so that Run is quick. */
export class Instance {
  readonly csound: Csound;
  readonly opcodes: OpcodeTable;
  readonly guard: LoopGuard;

  constructor(module: WebAssembly.Module) {
    const csound = (this.csound = new Csound(module));
    this.opcodes = new OpcodeTable(csound);
    this.guard = new LoopGuard(csound, this.opcodes);
    refuseHugeTables(csound);
    excuseNewTables(csound, this.guard);
    noteFailures(csound);
    repairLocalKsmps(csound, this.opcodes);
    // Csound 7 calls `outs` and many more deprecated, in instruments that have nothing wrong with them.
    for (const entry of this.opcodes.addresses()) csound.heap.setWord(entry + ENTRY.deprecated, 0);
  }
}
