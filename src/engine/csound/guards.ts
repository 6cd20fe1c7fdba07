/** What keeps an instrument from hanging its thread or writing over Csound's memory. */

import { MAX_TABLE_LENGTH } from '../limits.ts';
import type { OpcodeTable } from '../opcode-api/opcode-table.ts';
import { countCalls, OPCODE_SIGNATURE } from '../wasm/callbacks.ts';
import type { WasmFunction } from '../wasm/exports.ts';
import { BLOCK, ENGINE, ENTRY, EVENT } from '../wasm/layout.ts';
import type { Csound } from './csound.ts';
import { Halt } from './halt.ts';
import { tooLarge } from './tables.ts';

/** A note that starts itself again at once loops with no jump. */
const STARTS_NOTES = ['schedule', 'schedulek', 'event', 'event_i', 'eventi', 'scoreline_i', 'nstance', 'subinstrinit'];
const LABEL = 'l'.charCodeAt(0);

/**
 * Nothing can stop an audio thread from outside, so jumps, new notes and allocations look at the clock now and then,
 * and throw once one k-cycle has lasted too long.
 */
export class LoopGuard {
  limitMs = Infinity;
  #lastLook = 0;
  #spent = 0;

  constructor(csound: Csound, opcodes: OpcodeTable) {
    const { heap, pointer } = csound;
    const table = csound.api.__indirect_function_table;
    const takesLabel = (entry: number): boolean => {
      let at = heap.word(entry + ENTRY.inputs);
      const { u8 } = heap;
      // A named type, which starts with a colon, may hold the letter too.
      while (at !== 0 && u8[at] !== 0 && u8[at] !== LABEL && u8[at] !== 0x3a) at++;
      return u8[at] === LABEL;
    };
    const entries = [...opcodes.addresses().filter(takesLabel), ...STARTS_NOTES.flatMap((n) => opcodes.addresses(n))];
    const places = new Set(entries.flatMap((at) => [heap.word(at + ENTRY.init), heap.word(at + ENTRY.perform)]));
    places.delete(0);
    const anywhere = (): number => this.check(0);
    const [malloc, calloc, realloc] = [ENGINE.malloc, ENGINE.calloc, ENGINE.realloc].map((at) =>
      heap.word(pointer + at),
    );
    countCalls(table, OPCODE_SIGNATURE, [...places], (_csound, block) => this.check(block));
    countCalls(table, { parameters: 2, returns: true }, [malloc!, calloc!], anywhere);
    countCalls(table, { parameters: 3, returns: true }, [realloc!], anywhere);
  }

  /** Starts the clock again. It is not read until something loops. */
  reset(): void {
    this.#spent = -1;
  }

  check(block: number): number {
    const now = Date.now();
    // One long wait, such as for a query, has a limit of its own and is no loop.
    this.#spent = this.#spent < 0 ? 0 : this.#spent + Math.max(0, Math.min(now - this.#lastLook, this.limitMs / 3));
    this.#lastLook = now;
    // An allocation has no line to show, so it gives a jump the time to be found first.
    if (this.#spent > this.limitMs * (block === 0 ? 1.1 : 1)) throw new Halt('hang', '', block);
    return 0;
  }
}

/** Puts a function of ours before one that opcodes reach through the `CSOUND` structure. */
function intercept(csound: Csound, offset: number, wrap: (original: WasmFunction) => WasmFunction): void {
  const { api, heap, pointer } = csound;
  const original = api.__indirect_function_table.get(heap.word(pointer + offset)) as WasmFunction;
  heap.setWord(pointer + offset, csound.callback({ parameters: 4, returns: true }, wrap(original)));
}

/** Hundreds of tables, one after another, can take longer than a loop may. The first from each call is progress. */
export function excuseNewTables(csound: Csound, guard: LoopGuard): void {
  const { heap } = csound;
  const calls = new Set<number>();
  intercept(csound, ENGINE.createTable, (create) => (pointer, out, event, mode) => {
    const call = heap.word(heap.word(pointer + ENGINE.initialising) + BLOCK.text);
    if (!calls.has(call)) guard.reset();
    calls.add(call);
    return create(pointer, out, event, mode);
  });
}

export function refuseHugeTables(csound: Csound): void {
  const { heap } = csound;
  intercept(csound, ENGINE.createTable, (create) => (pointer, out, event, mode) => {
    const size = heap.double(heap.word(event + EVENT.fields) + 3 * 8);
    if (!(Math.abs(size) > MAX_TABLE_LENGTH)) return create(pointer, out, event, mode);
    csound.onMessage(`ftable: ${tooLarge(size)}\n`, 'error');
    return -1;
  });
}

/** Csound prints the line of a performance error but not its file, so the call is noted on the way. */
export function noteFailures(csound: Csound): void {
  intercept(csound, ENGINE.perfError, (report) => (pointer, block, format, values) => {
    csound.failing = block;
    return report(pointer, block, format, values);
  });
}
