import type { DrawnTable } from '../../format/files/snapshot.ts';
import { DRAWABLE_ROUTINES, MAX_DRAWABLE_LENGTH } from '../../format/widgets/gen-table.ts';
import { OPCODE_SIGNATURE } from '../wasm/callbacks.ts';
import type { WasmFunction } from '../wasm/exports.ts';
import type { Csound } from './csound.ts';
import type { Tables } from './tables.ts';

/**
 * The tables that a genTable can draw on. What was drawn in an earlier run is put into one as its GEN routine makes it,
 * whether in the header, the score or an instrument, so that no init pass sees it without.
 */
export class DrawableTables {
  readonly #tables: Tables;
  /** A hash of what the GEN routine last made, by table. */
  readonly #sources = new Map<number, number>();
  readonly #waiting = new Map<number, DrawnTable>();
  #starting = true;

  constructor(csound: Csound, tables: Tables) {
    const { api, heap, pointer } = csound;
    const { ENGINE, TABLE_REQUEST } = csound.layout;
    this.#tables = tables;
    for (const gen of DRAWABLE_ROUTINES) {
      const slot = heap.word(pointer + ENGINE.routines) - 4 * gen;
      const fill = api.__indirect_function_table.get(heap.word(slot)) as WasmFunction;
      const fillAndRestore = (request: number, table: number): number => {
        const status = fill(request, table);
        if (status === 0) this.#made(heap.word(request + TABLE_REQUEST.number));
        return status;
      };
      heap.setWord(slot, csound.callback(OPCODE_SIGNATURE, fillAndRestore));
    }
  }

  /** Takes what was drawn in an earlier run, before any table is made. */
  expect(drawn: readonly DrawnTable[] = []): void {
    for (const each of drawn) this.#waiting.set(each.table, each);
  }

  /** Undefined for a table that cannot be drawn on. */
  read(table: number): DrawnTable | undefined {
    const tables = this.#tables;
    const [source, length, gen = 0] = [this.#sources.get(table), tables.length(table), tables.recipe(table)[0]];
    if (source === undefined || length > MAX_DRAWABLE_LENGTH || !DRAWABLE_ROUTINES.includes(gen)) return undefined;
    const start = tables.start(table);
    return { table, gen, source, samples: tables.memory.slice(start, start + length + 1) };
  }

  /** The interface has drawn on a table, so what was kept of it is out of date. */
  forget(table: number): void {
    this.#waiting.delete(table);
  }

  /** The first k-cycle is over. What its init passes wrote into a drawn table gives way to the drawing. */
  started(): void {
    this.#starting = false;
    for (const table of this.#waiting.keys()) this.#restore(table);
  }

  #made(table: number): void {
    const tables = this.#tables;
    const length = tables.length(table);
    if (length < 1 || length > MAX_DRAWABLE_LENGTH) return;
    const start = tables.start(table);
    const { memory } = tables;
    let hash = length;
    for (let i = 0; i < length; i++) hash = (Math.imul(hash, 31) + ((memory[start + i]! * 1_000_003) | 0)) | 0;
    this.#sources.set(table, hash);
    this.#restore(table);
  }

  #restore(table: number): void {
    const [drawn, source] = [this.#waiting.get(table), this.#sources.get(table)];
    const tables = this.#tables;
    if (!drawn || source === undefined || (drawn.source ?? source) !== source) return;
    if (drawn.samples.length !== tables.length(table) + 1) return;
    tables.memory.set(drawn.samples, tables.start(table));
    // A table that the orchestra makes again later is the orchestra's.
    if (!this.#starting) this.#waiting.delete(table);
  }
}
