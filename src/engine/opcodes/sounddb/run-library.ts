import { Query, type Connection } from '../../../database/connection.ts';
import { Ask, HEADER_BYTES, Word } from '../../../database/packet.ts';
import {
  libraryPath,
  readLibrary,
  rowCount,
  rowOf,
  type Collection,
  type Library,
  type LibrarySound,
} from '../../../database/sound-library/library.ts';
import { messageOf } from '../../../format/diagnostic.ts';
import { findFile } from '../../../format/files/files.ts';
import { csoundPath, dirname } from '../../../format/files/paths.ts';
import { CsoundArray } from '../../opcode-api/array.ts';
import type { Run } from '../../opcode-api/family.ts';

const COLUMNS = 4;
/** GEN01, without rescaling, so that the RMS factors hold. */
const READ_SOUND = -1;

function selectTexts(connection: Connection, sql: string): string[][] {
  const query = new Query();
  query.request.reset(Ask.texts);
  query.request.appendText(sql);
  connection.run(query);
  const { reply, error } = query;
  if (error !== undefined) throw new Error(error);
  const cells = new TextDecoder().decode(reply.bytes.subarray(HEADER_BYTES, reply.length)).split('\0');
  const columns = reply.words[Word.column]!;
  return Array.from({ length: reply.words[Word.row]! }, (_, row) => cells.slice(row * columns, (row + 1) * columns));
}

/** The project's sound library as one run sees it. It is read once, so that no note waits for the database. */
export class RunLibrary {
  readonly #run: Run;
  readonly #sounds = new Map<number, LibrarySound>();
  readonly #tables = new Map<number, number>();
  #library: Library | Error | undefined;
  #rows: CsoundArray | undefined;

  constructor(run: Run) {
    this.#run = run;
  }

  /** Fills `gisounddb`. A library that cannot be read is reported by the first opcode that needs it, at its line. */
  publish({ address }: CsoundArray): void {
    const library = this.#read();
    const rows = (this.#rows = Object.assign(new CsoundArray(this.#run.csound), { address }));
    rows.resize(library instanceof Error ? 1 : rowCount(library), COLUMNS);
    for (const id of this.#sounds.keys()) {
      this.row(id).forEach((value, column) => rows.setNumber(id * COLUMNS + column, value));
    }
  }

  get collections(): Collection[] {
    const library = this.#read();
    if (library instanceof Error) throw library;
    return library.collections;
  }

  /** By its name or its id. */
  collection(key: string | number): Collection {
    const found = this.collections.find(({ id, name }) => key === id || key === name);
    if (found) return found;
    const known = this.collections.map(({ name }) => `"${name}"`).join(', ') || 'none';
    throw new Error(`there is no collection ${JSON.stringify(key)}; the library has ${known}`);
  }

  row(id: number): number[] {
    return rowOf(this.#sound(id)).with(0, this.#tables.get(id) ?? 0);
  }

  /** Reads a sound into a table of its own, once. */
  load(id: number): void {
    if (this.#tables.has(id)) return;
    const { files, spec, tables } = this.#run;
    const { path } = this.#sound(id);
    const found = findFile(files, path, [dirname(spec.instrument.path)]);
    if (found === undefined) throw new Error(`the library's sound "${path}" is missing from the project`);
    const table = tables.generate(0, 0, READ_SOUND, [csoundPath(found), 0, 0, 0]);
    this.#tables.set(id, table);
    // The instrument may have made the array smaller.
    if (this.#rows && id * COLUMNS < this.#rows.length) this.#rows.setNumber(id * COLUMNS, table);
  }

  #sound(id: number): LibrarySound {
    const sound = this.collections.length > 0 && this.#sounds.get(id);
    if (!sound) throw new Error(`there is no sound ${id} in the library`);
    return sound;
  }

  #read(): Library | Error {
    if (this.#library) return this.#library;
    const { databases, files, spec } = this.#run;
    const path = libraryPath({ main: spec.instrument.path, files });
    const bytes = files.read(path);
    try {
      if (!bytes) throw new Error("it does not exist; add sounds in the studio's Sounds panel");
      if (!databases) throw new Error('SQLite is loaded only when the .csd or a file that it includes names sounddb');
      const connection = databases.connect({ path, bytes });
      const library = (this.#library = readLibrary((sql) => selectTexts(connection, sql)));
      for (const sound of library.collections.flatMap(({ sounds }) => sounds)) this.#sounds.set(sound.id, sound);
    } catch (error) {
      this.#library = new Error(`the sound library "${path}" cannot be read: ${messageOf(error)}`, { cause: error });
    }
    return this.#library;
  }
}
