import type { SoundFile } from '../../format/regions/table-regions.ts';
import type { ProjectDisk } from '../files/project-disk.ts';
import { OPCODE_SIGNATURE } from '../wasm/callbacks.ts';
import type { WasmFunction } from '../wasm/exports.ts';
import type { Csound } from './csound.ts';
import type { Tables } from './tables.ts';

const SOUND_ROUTINE = 1;

/** Remembers the file that GEN01 read into each table, which Csound does not. */
export class TableSounds {
  /** How many sounds have been read, for telling cheaply that none has been since. */
  loads = 0;
  readonly #tables: Tables;
  readonly #files = new Map<number, SoundFile>();

  constructor(csound: Csound, tables: Tables, disk: ProjectDisk) {
    const { api, heap, pointer, build } = csound;
    const { ENGINE, TABLE_REQUEST } = csound.layout;
    this.#tables = tables;
    const slot = heap.word(pointer + ENGINE.routines) + 4 * SOUND_ROUTINE;
    const fill = api.__indirect_function_table.get(heap.word(slot)) as WasmFunction;
    const fillAndNote = (request: number, made: number): number => {
      const table = heap.word(request + TABLE_REQUEST.number);
      const skipsTime = (build.requestFields(heap, request)[5] ?? 0) !== 0;
      this.loads++;
      this.#files.delete(table);
      const status = fill(request, made);
      const { path, bytes } = disk.lastOpened ?? {};
      // Where the start is skipped, the table's frames are not the file's.
      if (status === 0 && bytes && path !== undefined && !skipsTime) this.#files.set(table, { path, bytes });
      return status;
    };
    heap.setWord(slot, csound.callback(OPCODE_SIGNATURE, fillAndNote));
  }

  fileOf(table: number): SoundFile | undefined {
    return Math.abs(this.#tables.recipe(table)[0] ?? 0) === SOUND_ROUTINE ? this.#files.get(table) : undefined;
  }
}
