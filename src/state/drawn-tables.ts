import type { DrawnTable } from '../format/files/snapshot.ts';
import type { Origin, StateEvent } from './changes.ts';

export function sameSamples(a: Float64Array | undefined, b: Float64Array | undefined): boolean {
  // The guard point follows from the rest.
  return a === b || (a?.length === b?.length && a!.every((sample, i) => sample === b![i] || i === a!.length - 1));
}

/** The part of an instrument's state that is tables: each one that can be drawn on, as it is now. */
export class DrawnTables {
  readonly #emit: (event: StateEvent) => void;
  readonly #tables = new Map<number, DrawnTable>();
  /** Those that differ from what the orchestra starts with. */
  readonly #changed = new Set<number>();
  /** Those that this run has shown. A later reading that differs is a change that the orchestra made. */
  readonly #read = new Set<number>();

  constructor(emit: (event: StateEvent) => void) {
    this.#emit = emit;
  }

  get all(): DrawnTable[] {
    return [...this.#tables.values()];
  }

  get changed(): DrawnTable[] {
    return this.all.filter(({ table }) => this.#changed.has(table));
  }

  get(table: number): DrawnTable | undefined {
    return this.#tables.get(table);
  }

  /** Says whether it knows the table. */
  draw(table: number, offset: number, values: ArrayLike<number>, origin: Origin): boolean {
    const before = this.#tables.get(table);
    if (!before) return false;
    const samples = before.samples.slice();
    const drawn = Float64Array.from(values).subarray(0, Math.max(0, samples.length - offset));
    if (drawn.length === 0) return true;
    samples.set(drawn, offset);
    this.#put({ ...before, samples }, true, origin, drawn, offset);
    return true;
  }

  /** Takes a table as Csound has it. What an orchestra does to one is kept only if it is `editable`. */
  read(reading: DrawnTable, editable: boolean): void {
    const { table, source, samples } = reading;
    const known = this.#tables.get(table);
    const isSame = known?.samples.length === samples.length && (known.source ?? source) === source;
    const isKept = this.#changed.has(table) || (editable && this.#read.has(table));
    this.#read.add(table);
    if (isSame && isKept) this.#put({ ...reading, start: known.start }, true, 'engine');
    else this.#put({ ...reading, start: samples }, false, 'engine');
  }

  /** Csound has no such table, or it can no longer be drawn on. */
  forget(table: number): void {
    const before = this.#tables.get(table);
    this.#changed.delete(table);
    if (this.#tables.delete(table)) this.#emit({ type: 'table', table, before, offset: 0, origin: 'engine' });
  }

  /** Returns false, and changes nothing, when the table now has another size. */
  restore(saved: DrawnTable, origin: Origin): boolean {
    const known = this.#tables.get(saved.table);
    if (known && known.samples.length !== saved.samples.length) return false;
    this.#put({ ...saved, ...known, samples: saved.samples }, true, origin, saved.samples);
    return true;
  }

  /** Returns false when only a new run can tell what the table held. */
  reset(table: number, origin: Origin): boolean {
    const before = this.#tables.get(table)!;
    if (before.start) this.#put({ ...before, samples: before.start }, false, origin, before.start);
    else this.forget(table);
    return before.start !== undefined;
  }

  /** A run begins, with these alone of the changed tables. */
  beginRun(isKept: (table: number) => boolean): void {
    this.#read.clear();
    for (const { table } of this.changed) if (!isKept(table)) this.reset(table, 'engine');
  }

  #put(now: DrawnTable, mayDiffer: boolean, origin: Origin, drawn?: Float64Array, offset = 0): void {
    const { table } = now;
    const before = this.#tables.get(table);
    this.#tables.set(table, now);
    this.#changed[mayDiffer && !sameSamples(now.samples, now.start) ? 'add' : 'delete'](table);
    this.#emit({ type: 'table', table, now, before, drawn, offset, origin });
  }
}
