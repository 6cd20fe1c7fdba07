import { html, nothing, type TemplateResult } from 'lit';
import type { DatabaseId } from '../../database/scripts/visit.ts';
import { messageOf } from '../../format/diagnostic.ts';
import { stem } from '../../format/files/paths.ts';
import { showDialog, toast } from '../ui/index.ts';
import { nameOf, runOn } from './access.ts';
import { readCsv, type CsvOptions, type CsvTable } from './csv.ts';
import type { Explorer } from './explorer.ts';
import { counted, Grid, sentence } from './grid.ts';
import { importCsv, type Table } from './tables.ts';

const PREVIEW_ROWS = 5;
const DELIMITERS = { ',': 'Comma', ';': 'Semicolon', '\t': 'Tab', '|': 'Bar', '': 'None' };
const DECIMALS = { '.': 'Point: 1.5', ',': 'Comma: 1,5' };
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

/** Shows how a CSV file will be read, and lets the user correct each guess before anything is stored. */
class ImportForm {
  readonly #explorer: Explorer;
  readonly #database: DatabaseId;
  readonly #bytes: Uint8Array;
  readonly #grid = new Grid();
  readonly #given: CsvOptions = {};
  #name: string;
  #csv: CsvTable;
  #failure: string | undefined;
  #busy = false;

  constructor(explorer: Explorer, database: DatabaseId, fileName: string, bytes: Uint8Array) {
    this.#explorer = explorer;
    this.#database = database;
    this.#bytes = bytes;
    this.#name = stem(fileName);
    this.#csv = readCsv(bytes);
  }

  get #existing(): Table | undefined {
    if (this.#explorer.database !== this.#database) return undefined;
    return this.#explorer.tables.find(({ name }) => name.toLowerCase() === this.#name.trim().toLowerCase());
  }

  render(close: () => void, update: () => void): TemplateResult {
    const { options, columns, records, notes } = this.#csv;
    const valueOf = ({ target }: Event): string => (target as HTMLInputElement).value;
    const set = (change: CsvOptions): void => {
      this.#failure = undefined;
      try {
        this.#csv = readCsv(this.#bytes, Object.assign(this.#given, change));
      } catch (error) {
        this.#failure = messageOf(error);
      }
      update();
    };
    const menu = (label: string, option: keyof CsvOptions, choices: Record<string, string>): TemplateResult =>
      html`<label class="field">
        ${label}
        <select class="input" @change=${(event: Event) => set({ [option]: valueOf(event) })}>
          ${Object.entries(choices).map(
            ([value, title]) => html`<option value=${value} ?selected=${value === options[option]}>${title}</option>`,
          )}
        </select>
      </label>`;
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
      update();
    };
    const preview = records.slice(0, PREVIEW_ROWS).map(({ values }) => values);
    const existing = this.#existing;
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
          Header row
          <input
            class="input"
            type="number"
            min="0"
            title="0 if the columns have no names"
            required
            value=${options.header}
            @input=${(event: Event) => valueOf(event) && set({ header: Math.max(0, Math.floor(Number(valueOf(event)))) })}
          />
        </label>
        ${menu('Separator', 'delimiter', DELIMITERS)} ${menu('Decimal mark', 'decimal', DECIMALS)}
        ${options.encoding ? menu('Encoding', 'encoding', ENCODINGS) : nothing}
      </div>
      <datalist id="db-tables">
        ${this.#explorer.tables.map(({ name }) => html`<option value=${name}></option>`)}
      </datalist>
      ${this.#grid.show({ label: 'Preview', columns, rows: preview })}
      ${notes.map((note) => html`<p class="db-note">${note}</p>`)}
      ${options.total === undefined ? nothing : html`<label class="db-total"><input type="checkbox" .checked=${options.total} @change=${() => set({ total: !options.total })} />Import the total too</label>`}
      ${this.#failure && html`<p class="error-text" role="alert">${sentence(this.#failure)}</p>`}
      <footer>
        <span class="muted spacer">
          ${counted(records.length, 'row')} ${existing ? `added to “${existing.name}”` : 'in a new table'} in
          ${nameOf(this.#database)}
        </span>
        <button type="button" class="button" @click=${close}>Cancel</button>
        <button class="button primary" ?disabled=${this.#busy}>Import</button>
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
    width: 720,
    body: (close, update) => form.render(() => close(), update),
  });
}
