import type { Rows, Statement } from '../../database/scripts/script-types.ts';
import type { DatabaseId, RunStatus } from '../../database/scripts/visit.ts';
import type { LoggedQuery } from '../../database/sqlite/query-log.ts';
import { isDatabase } from '../../format/files/sqlite-file.ts';
import { messageOf } from '../../format/diagnostic.ts';
import { fileKind } from '../../project/file-kinds.ts';
import type { Studio } from '../api.ts';
import { databaseBytes, nameOf, readCopy } from './access.ts';
import {
  describe,
  LIST_TABLES,
  PAGE_ROWS,
  pageOf,
  selectPage,
  tableOf,
  type Page,
  type Table,
  type View,
} from './tables.ts';

const NO_RUN: RunStatus = { memories: [], files: [], queries: [] };
/** Between looks at a running instrument. After a slow look it rests longer, to leave the databases' thread free. */
const REST_MS = 400;
const REST_FACTOR = 4;
const OWN_QUERIES = 100;

/** What the panel shows: the chosen database, table and page, kept up to date for as long as it is on show. */
export class Explorer {
  readonly studio: Studio;
  database: DatabaseId | undefined;
  tables: Table[] = [];
  table: Table | undefined;
  view: View = { filter: '', page: 0 };
  page: Page | undefined;
  /** Why the database, or else the table, cannot be shown. */
  failure: string | undefined;
  /** False until the chosen database has been read. */
  loaded = false;
  readonly #changed: () => void;
  #status = NO_RUN;
  #ownQueries: LoggedQuery[] = [];
  #wantedTable: string | undefined;
  /** Until the user chooses a database, the panel follows the first that there is. */
  #chosen = false;
  /** The file or the version in memory that is on show. */
  #shown: { version: unknown; bytes: Uint8Array | undefined } | undefined;
  /** Counts the choices, so that the answer to an earlier one is dropped. */
  #choices = 0;
  #pageChoice = -1;
  #looking = false;
  #again = false;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #visible = false;

  constructor(studio: Studio, changed: () => void) {
    this.studio = studio;
    this.#changed = changed;
    studio.on('file', () => this.#lookAfter(REST_MS));
    studio.on('state', () => this.refresh());
    studio.on('project', () => {
      [this.#status, this.#ownQueries] = [NO_RUN, []];
      this.choose(undefined);
    });
  }

  set visible(visible: boolean) {
    this.#visible = visible;
    this.refresh();
  }

  /** Those that the instrument has open come first. */
  get databases(): DatabaseId[] {
    const { files } = this.studio.project;
    const paths = files.paths().filter((path) => fileKind(path) === 'database' || isDatabase(files.read(path)));
    const open = this.#status.files.filter((path) => files.read(path));
    return [...new Set([...open, ...this.#status.memories.map(({ handle }) => handle), ...paths.sort()])];
  }

  get isLive(): boolean {
    return typeof this.database === 'number' || this.#status.files.includes(this.database ?? '');
  }

  /** The instrument's and the user's, newest first. */
  get queries(): LoggedQuery[] {
    return [...this.#ownQueries, ...this.#status.queries].sort((a, b) => b.at - a.at);
  }

  log(query: LoggedQuery): void {
    this.#ownQueries = [query, ...this.#ownQueries].slice(0, OWN_QUERIES);
  }

  choose(database: DatabaseId | undefined): void {
    this.#chosen = database !== undefined;
    this.#turnTo(database);
    this.chooseTable(undefined);
  }

  chooseTable(name: string | undefined): void {
    this.#wantedTable = name;
    this.table = this.tables.find((table) => table.name === name);
    this.page = undefined;
    this.setView({ filter: '', sort: undefined, page: 0 });
  }

  setView(change: Partial<View>): void {
    this.view = { ...this.view, ...change };
    this.#choices++;
    this.#changed();
    this.refresh();
  }

  refresh(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#looking) this.#again = true;
    else if (this.#visible) void this.#look();
  }

  #turnTo(database: DatabaseId | undefined): void {
    this.database = database;
    this.table = this.page = this.failure = this.#shown = undefined;
    [this.tables, this.loaded] = [[], false];
  }

  #lookAfter(delay: number): void {
    this.#timer ??= setTimeout(() => this.refresh(), delay);
  }

  async #look(): Promise<void> {
    const started = performance.now();
    [this.#looking, this.#again] = [true, false];
    await this.#askRun();
    const { databases } = this;
    if (this.database !== databases[0] && !(this.#chosen && databases.includes(this.database!))) {
      this.#turnTo(databases[0]);
      this.view = { filter: '', page: 0 };
    }
    const choice = this.#choices;
    await this.#read(choice).catch((error: unknown) => {
      if (choice !== this.#choices) return;
      [this.failure, this.page, this.loaded] = [messageOf(error), undefined, true];
    });
    this.#looking = false;
    this.#changed();
    if (this.#again) this.refresh();
    else if (this.studio.instrument.state === 'playing') {
      this.#lookAfter(Math.max(REST_MS, REST_FACTOR * (performance.now() - started)));
    }
  }

  /** A run that is busy with a slow query cannot answer, and must not hold up the rest of the panel. */
  async #askRun(): Promise<void> {
    const { instrument } = this.studio;
    const asked = instrument.databases.visit('status').then(
      (status = NO_RUN) => {
        if (instrument === this.studio.instrument) this.#status = status;
      },
      () => undefined,
    );
    await Promise.race([asked, new Promise((resolve) => setTimeout(resolve, REST_MS))]);
  }

  async #read(choice: number): Promise<void> {
    const { database, studio } = this;
    if (database === undefined) return;
    const file = typeof database === 'string' ? studio.project.files.read(database) : undefined;
    const version = file ?? this.#status.memories.find(({ handle }) => handle === database)?.version;
    const isNew = version !== this.#shown?.version;
    if (!isNew && this.#pageChoice === choice) return;
    const bytes = isNew ? (file ?? (await databaseBytes(studio, database))) : this.#shown?.bytes;
    const read = (...statements: Statement[]): Promise<Rows[]> => readCopy(nameOf(database), bytes, statements);

    const tables = isNew ? await readTables(read) : this.tables;
    if (choice !== this.#choices) return;
    const table = tables.find(({ name }) => name === (this.#wantedTable ?? this.table?.name)) ?? tables[0];
    const sorted = table?.columns.some(({ name }) => name === this.view.sort?.column);
    if (!sorted) this.view = { ...this.view, sort: undefined };
    [this.tables, this.table, this.#shown, this.#pageChoice] = [tables, table, { version, bytes }, choice];

    const page = table && pageOf(table, await read(...selectPage(table, this.view)));
    if (choice !== this.#choices) return;
    [this.page, this.failure, this.loaded] = [page, undefined, true];
    if (page?.rows.length === 0 && this.view.page > 0) {
      this.setView({ page: Math.max(0, Math.ceil(page.total / PAGE_ROWS) - 1) });
    }
  }
}

async function readTables(read: (...statements: Statement[]) => Promise<Rows[]>): Promise<Table[]> {
  const [listed] = await read(LIST_TABLES);
  // One table that cannot be described says why when it is chosen, and does not hide the others.
  const columnsOf = ([name]: unknown[]): Promise<Rows[]> => read(describe(name as string)).catch(() => []);
  return Promise.all(listed!.rows.map(async (row) => tableOf(row, (await columnsOf(row))[0]?.rows ?? [])));
}
