import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { DatabaseId } from '../../database/scripts/visit.ts';
import { messageOf } from '../../format/diagnostic.ts';
import { stem } from '../../format/files/paths.ts';
import { showDialog, toast } from '../ui/index.ts';
import { nameOf, runOn } from './access.ts';
import type { ColumnType } from './csv/columns.ts';
import { readCsv, type CsvOptions, type CsvTable } from './csv/read.ts';
import type { Explorer } from './explorer.ts';
import { counted, Grid, sentence } from './grid.ts';
import { importCsv, typesOf, type Table } from './tables.ts';

const PREVIEW_ROWS = 5;
const DELIMITERS = { ',': 'Comma', ';': 'Semicolon', '\t': 'Tab', '|': 'Bar', '': 'None' };
const DECIMALS = { '.': 'Point: 1.5', ',': 'Comma: 1,5' };
const FIRST_ROWS = { true: 'Names', false: 'Data' };
const TYPES = { TEXT: 'Text', INTEGER: 'Integer', REAL: 'Real', '': 'Any', BLOB: 'Blob' };
const ENCODINGS = {
  'windows-1252': 'Western',
  'utf-8': 'UTF-8',
  macintosh: 'Western (Mac)',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  shift_jis: 'Japanese',
  gbk: 'Chinese (simplified)',
  big5: 'Chinese (traditional)',
  'euc-kr': 'Korean',
};

const valueOf = ({ target }: Event): string => (target as HTMLInputElement).value;

function choices(titles: Record<string, string>, chosen: unknown): TemplateResult[] {
  return Object.entries(titles).map(
    ([value, title]) => html`<option value=${value} .selected=${live(value === String(chosen))}>${title}</option>`,
  );
}

/** Shows how a CSV file will be read, and lets the user correct each guess before anything is stored. */
class ImportForm {
  readonly #explorer: Explorer;
  readonly #database: DatabaseId;
  readonly #bytes: Uint8Array;
  readonly #grid = new Grid();
  readonly #given: CsvOptions = {};
  /** By the column's place. */
  readonly #types = new Map<number, ColumnType>();
  #name: string;
  #csv: CsvTable;
  #failure: string | undefined;
  /** The file cannot be read with the present choices, so the preview is of earlier ones. */
  #unreadable = false;
  #busy = false;

  constructor(explorer: Explorer, database: DatabaseId, fileName: string, bytes: Uint8Array) {
    this.#explorer = explorer;
    this.#database = database;
    this.#bytes = bytes;
    this.#name = stem(fileName);
    this.#csv = this.#read();
  }

  get #existing(): Table | undefined {
    if (this.#explorer.database !== this.#database) return undefined;
    return this.#explorer.tables.find(({ name }) => name.toLowerCase() === this.#name.trim().toLowerCase());
  }

  #read(): CsvTable {
    const existing = this.#existing;
    const typeOf = existing ? typesOf(existing) : (_: string, index: number) => this.#types.get(index);
    return readCsv(this.#bytes, { ...this.#given, typeOf });
  }

  render(close: () => void, update: () => void): TemplateResult {
    const { columns, records, notes } = this.#csv;
    const options = { ...this.#csv.options, ...this.#given };
    const existing = this.#existing;
    const set = (change: CsvOptions = {}): void => {
      Object.assign(this.#given, change);
      if (change.delimiter !== undefined) this.#types.clear();
      try {
        [this.#csv, this.#failure] = [this.#read(), undefined];
      } catch (error) {
        this.#failure = messageOf(error);
      }
      this.#unreadable = this.#failure !== undefined;
      update();
    };
    const menu = (
      label: string,
      option: keyof CsvOptions,
      titles: Record<string, string>,
      parse = (value: string): unknown => value,
    ): TemplateResult =>
      html`<label class="field">
        ${label}
        <select class="input" @change=${(event: Event) => set({ [option]: parse(valueOf(event)) })}>
          ${choices(titles, options[option])}
        </select>
      </label>`;
    const also = (row: 'units' | 'total', label: string): unknown =>
      this.#csv.options[row] === undefined
        ? nothing
        : html`<label class="db-also"
            ><input
              type="checkbox"
              .checked=${options[row]!}
              @change=${() => set({ [row]: !options[row] })}
            />${label}</label
          >`;
    const typeMenu = ({ name, type }: CsvTable['columns'][number], index: number): TemplateResult => {
      const choose = (event: Event): void => {
        this.#types.set(index, valueOf(event) as ColumnType);
        set();
      };
      return html`<select class="input" aria-label="Type of ${name}" ?disabled=${!!existing} @change=${choose}>
        ${choices(TYPES, type)}
      </select>`;
    };
    const submit = (event: SubmitEvent): void => {
      event.preventDefault();
      this.#busy = true;
      update();
      this.#store().then(close, (error: unknown) => {
        [this.#busy, this.#failure] = [false, `Nothing was imported: ${messageOf(error)}`];
        update();
      });
    };
    const rename = (event: Event): void => {
      this.#name = valueOf(event);
      if (this.#existing === existing) update();
      else set();
    };
    const shown = records.slice(0, PREVIEW_ROWS);
    const preview = this.#grid.show({
      label: 'Preview',
      columns: columns.map((column, index) => ({ name: column.name, type: typeMenu(column, index) })),
      rows: shown.map(({ values }) => values),
      numbers: shown.map(({ row }) => row),
    });
    return html`<form class="db-import" @submit=${submit}>
      <div class="db-fields">
        <label class="field">
          Table
          <input
            class="input"
            required
            autofocus
            pattern=".*\\S.*"
            list="db-tables"
            value=${this.#name}
            @input=${rename}
          />
        </label>
        <label class="field">
          Rows to skip
          <input
            class="input"
            type="number"
            min="0"
            required
            value=${options.skip}
            @input=${(event: Event) => valueOf(event) && set({ skip: Math.max(0, Math.floor(Number(valueOf(event)))) })}
          />
        </label>
        ${menu('First row', 'header', FIRST_ROWS, (value) => value === 'true')}
        ${menu('Separator', 'delimiter', DELIMITERS)} ${menu('Decimal mark', 'decimal', DECIMALS)}
        ${options.encoding ? menu('Encoding', 'encoding', ENCODINGS) : nothing}
      </div>
      <datalist id="db-tables">
        ${this.#explorer.tables.map(({ name }) => html`<option value=${name}></option>`)}
      </datalist>
      ${preview}
      ${
        notes.length > 0
          ? html`<ul class="db-notes">
              ${notes.map((note) => html`<li>${note}</li>`)}
            </ul>`
          : nothing
      }
      ${also('units', 'Import the units too')} ${also('total', 'Import the total too')}
      ${this.#failure && html`<p class="error-text" role="alert">${sentence(this.#failure)}</p>`}
      <footer>
        <span class="muted spacer">
          ${counted(records.length, 'row')} ${existing ? `added to “${existing.name}”` : 'in a new table'} in
          ${nameOf(this.#database)}
        </span>
        <button type="button" class="button" @click=${close}>Cancel</button>
        <button class="button primary" ?disabled=${this.#busy || this.#unreadable}>Import</button>
      </footer>
    </form>`;
  }

  async #store(): Promise<void> {
    const [csv, name] = [this.#csv, this.#existing?.name ?? this.#name.trim()];
    const script = { statements: importCsv(csv, name, this.#existing), atomic: true };
    const { error, failedAt } = await runOn(this.#explorer.studio, this.#database, script);
    if (error !== undefined)
      throw new Error(failedAt === undefined ? error : `row ${csv.records[failedAt]!.row}: ${error}`);
    this.#explorer.choose(this.#database);
    this.#explorer.chooseTable(name);
    toast(`Imported ${counted(csv.records.length, 'row')} into ${name}`, { severity: 'success' });
  }
}

export async function showImportDialog(
  explorer: Explorer,
  database: DatabaseId,
  fileName: string,
  bytes: Uint8Array,
): Promise<void> {
  let form: ImportForm;
  try {
    form = new ImportForm(explorer, database, fileName, bytes);
  } catch (cause) {
    throw new Error(`“${fileName}” cannot be imported: ${messageOf(cause)}`, { cause });
  }
  await showDialog({
    title: `Import ${fileName}`,
    width: 800,
    body: (close, update) => form.render(() => close(), update),
  });
}
