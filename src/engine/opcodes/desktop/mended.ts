/** Opcodes that this build has, but that fail where they worked in Csound 6. */

import type { Call } from '../../call.ts';
import type { Run } from '../../family.ts';
import { ENTRY } from '../../wasm/layout.ts';
import { defineGrain3 } from './grain3.ts';

/** Their init pass writes a word past the end of their block, which cuts short the rest of the note's. */
const OVERRUNNING = ['duserrnd', 'urd'];
const ROOM = 16;

export function mendOpcodes(run: Run): void {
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
