import type { SoundFile } from '../../format/regions/table-regions.ts';
import type { ProjectDisk } from '../files/project-disk.ts';
import { LONG_SOUND_BYTES } from '../limits.ts';
import type { SoundRead } from '../protocol.ts';
import { OPCODE_SIGNATURE } from '../wasm/callbacks.ts';
import type { WasmFunction } from '../wasm/exports.ts';
import type { Csound } from './csound.ts';
import type { Tables } from './tables.ts';

const SOUND_ROUTINE = 1;
/** The points by which a table is known to hold still what was read into it. */
const SPOTS = 251;

/** Remembers the file that GEN01 read into each table, which Csound does not. */
export class TableSounds {
  /** How many sounds have been read, for telling cheaply that none has been since. */
  loads = 0;
  /** Hears of a long sound as GEN01 opens it, and so before the wait for it. */
  onRead: ((read: SoundRead) => void) | undefined;
  readonly #tables: Tables;
  readonly #files = new Map<number, SoundFile>();
  readonly #reads = new Map<number, { read: SoundRead; spots: number[] }>();

  constructor(csound: Csound, tables: Tables, disk: ProjectDisk) {
    const { api, heap, pointer, build } = csound;
    const { ENGINE, TABLE_REQUEST } = csound.layout;
    this.#tables = tables;
    const slot = heap.word(pointer + ENGINE.routines) + 4 * SOUND_ROUTINE;
    const fill = api.__indirect_function_table.get(heap.word(slot)) as WasmFunction;
    const fillAndNote = (request: number, made: number): number => {
      const table = heap.word(request + TABLE_REQUEST.number);
      const [, , asked = 0, gen = 0, , skip = 0, format = 0, channel = 0] = build.requestFields(heap, request);
      let read: SoundRead | undefined;
      disk.onOpen = (path, bytes) => {
        // A negative format overrules the file's header, and a negative skip is not the same in every format.
        if (read || bytes.length < LONG_SOUND_BYTES || format < 0 || skip < 0 || channel < 0) return;
        const size = made === 0 ? 0 : tables.length(table);
        const hasOwnGuard = size > 0 && (asked !== size || (size & (size - 1)) !== 0);
        const fullScale = api.csoundGet0dBFS(pointer);
        read = { table, path, gen, size, hasOwnGuard, skip, channel: Math.round(channel), fullScale };
        this.onRead?.(read);
      };
      this.loads++;
      this.#files.delete(table);
      this.#reads.delete(table);
      let status;
      try {
        status = fill(request, made);
      } finally {
        disk.onOpen = undefined;
      }
      const { path, bytes } = disk.lastOpened ?? {};
      // Where the start is skipped, the table's frames are not the file's.
      if (status === 0 && bytes && path !== undefined && skip === 0) this.#files.set(table, { path, bytes });
      if (status === 0 && read) this.#reads.set(table, { read, spots: this.#spots(read) });
      return status;
    };
    heap.setWord(slot, csound.callback(OPCODE_SIGNATURE, fillAndNote));
  }

  fileOf(table: number): SoundFile | undefined {
    return this.#isSound(table) ? this.#files.get(table) : undefined;
  }

  /** How a long sound was read into a table, unless the table is seen to have been written since. */
  readOf(table: number): SoundRead | undefined {
    const known = this.#isSound(table) ? this.#reads.get(table) : undefined;
    const isIntact = known && this.#spots(known.read).every((spot, i) => Math.abs(spot - known.spots[i]!) < 1e-9);
    return isIntact ? known.read : undefined;
  }

  #isSound(table: number): boolean {
    return Math.abs(this.#tables.recipe(table)[0] ?? 0) === SOUND_ROUTINE;
  }

  /** Csound rescales a table of a given size only after its routine, so those of such a table are rescaled here. */
  #spots({ table, gen, size }: SoundRead): number[] {
    const samples = this.#tables.samples(table) ?? [];
    const spots = Array.from({ length: SPOTS }, (_, i) => samples[Math.floor((i * samples.length) / SPOTS)] ?? 0);
    const peak = gen > 0 && size > 0 ? Math.max(...spots.map(Math.abs)) || 1 : 1;
    return spots.map((spot) => spot / peak);
  }
}
