import type { TableSlice } from '../protocol.ts';
import type { DrawableTables } from './drawable-tables.ts';
import type { TableSounds } from './table-sounds.ts';
import type { Tables } from './tables.ts';

/** Samples sent in one flush. Copying them takes a fraction of one audio block. */
export const SLICE_LENGTH = 2 ** 17;
/** GEN05 and GEN07, whose breakpoints a genTable can drag. */
const BREAKPOINT_ROUTINES = [5, 7];

interface Reading {
  offset: number;
  /** Where the table was, and its length, when the reading began. */
  start: number;
  length: number;
  /** It was asked for again meanwhile. */
  again: boolean;
  /** The k-cycle count at the request. */
  asked: number;
}

/** Moves tables out of Csound a slice at a time, and edits into it. */
export class TableTraffic {
  readonly #tables: Tables;
  readonly #drawable: DrawableTables;
  readonly #sounds: TableSounds;
  readonly #readings = new Map<number, Reading>();

  constructor(tables: Tables, drawable: DrawableTables, sounds: TableSounds) {
    this.#sounds = sounds;
    this.#tables = tables;
    this.#drawable = drawable;
  }

  /** A reading that is under way finishes first: starting again on each request might never show a long table's end. */
  request(table: number, cycle: number): void {
    const reading = this.#readings.get(table);
    if (reading) reading.again = reading.offset > 0;
    else this.#readings.set(table, { offset: 0, start: 0, length: 0, again: false, asked: cycle });
  }

  write(table: number, offset: number, samples: Float64Array): void {
    this.#drawable.forget(table);
    const start = this.#tables.start(table);
    const first = Math.max(0, -offset);
    const count = Math.min(samples.length, this.#tables.length(table) + 1 - offset);
    if (start === 0 || !Number.isInteger(offset) || count <= first) return;
    this.#tables.memory.set(samples.subarray(first, count), start + offset + first);
  }

  /** Sends up to `budget` samples of the readings asked for before `cycle`, taking turns among them. */
  send(cycle: number, budget: number, emit: (slice: TableSlice) => void): void {
    if (this.#readings.size === 0) return;
    for (const [table, reading] of [...this.#readings]) {
      if (budget <= 0) return;
      if (reading.asked >= cycle) continue;
      const slice = this.#slice(table, reading, budget);
      budget -= slice.samples.length + 256;
      this.#readings.delete(table);
      if (reading.offset < reading.length) this.#readings.set(table, reading);
      else if (reading.again) this.request(table, cycle);
      emit(slice);
    }
  }

  #slice(table: number, reading: Reading, budget: number): TableSlice {
    const tables = this.#tables;
    const [start, length] = [tables.start(table), Math.max(0, tables.length(table))];
    if (start !== reading.start || length !== reading.length) {
      Object.assign(reading, { offset: 0, start, length, again: false });
    }
    const { offset } = reading;
    const drawable = offset === 0 ? this.#drawable.read(table) : undefined;
    reading.offset = drawable ? length : Math.min(length, offset + budget);
    const samples = new Float32Array(tables.memory.subarray(start + offset, start + reading.offset));
    const slice: TableSlice = {
      table,
      length,
      ...tables.format(table),
      offset,
      samples,
      ...(drawable && { drawable }),
    };
    const recipe = offset === 0 ? tables.recipe(table) : [];
    if (recipe[0] !== undefined) slice.gen = recipe[0];
    const file = offset === 0 ? this.#sounds.fileOf(table) : undefined;
    if (file) slice.path = file.path;
    const read = offset === 0 ? this.#sounds.readOf(table) : undefined;
    if (read) slice.read = read;
    if (BREAKPOINT_ROUTINES.includes(Math.abs(slice.gen ?? 0))) slice.args = [...recipe].slice(1);
    return slice;
  }
}
