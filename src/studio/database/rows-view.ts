import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { ChevronLeft, ChevronRight, CircleAlert, Eraser, Plus, Table2, Trash2 } from 'lucide';
import type { Rows, SqlValue, Statement } from '../../database/scripts/script-types.ts';
import type { DatabaseId } from '../../database/scripts/visit.ts';
import { messageOf } from '../../format/diagnostic.ts';
import { attempt, emptyState, iconButton, showDialog, toast } from '../ui/index.ts';
import { changeDatabase } from './access.ts';
import type { Explorer } from './explorer.ts';
import { counted, Grid, sentence, type GridContent } from './grid.ts';
import {
  insert,
  PAGE_ROWS,
  remove,
  storedNames,
  typedValue,
  update,
  type Column,
  type Page,
  type Table,
} from './tables.ts';

const GONE = 'That row is no longer there';

/** The chosen table, a page at a time, to sort, filter and edit. */
export class RowsView {
  readonly #explorer: Explorer;
  readonly #grid = new Grid();

  constructor(explorer: Explorer) {
    this.#explorer = explorer;
  }

  tools(): unknown {
    const explorer = this.#explorer;
    const { database, table, page, view } = explorer;
    if (!table) return nothing;
    const [from, total] = [view.page * PAGE_ROWS, page?.total ?? 0];
    const turn = (by: number): void => explorer.setView({ page: view.page + by });
    const range = total > PAGE_ROWS ? `${from + 1}–${Math.min(from + PAGE_ROWS, total)} of ` : '';
    return html`<span class="muted truncate">${page && range + counted(total, 'row')}</span>
      ${
        range && [
          iconButton(ChevronLeft, 'Previous page', () => turn(-1), { disabled: from === 0 }),
          iconButton(ChevronRight, 'Next page', () => turn(1), { disabled: from + PAGE_ROWS >= total }),
        ]
      }
      <input
        class="input"
        type="search"
        aria-label="Filter the rows"
        placeholder="Filter"
        .value=${live(view.filter)}
        @input=${({ target }: Event) => explorer.setView({ filter: (target as HTMLInputElement).value, page: 0 })}
      />
      ${iconButton(Plus, 'Add a row', () => this.#add(database!, table), { disabled: table.isView })}`;
  }

  body(): unknown {
    const { database, table, page, view, failure, loaded } = this.#explorer;
    if (failure !== undefined) return emptyState(CircleAlert, 'This cannot be shown', sentence(failure));
    if (!table && loaded) return emptyState(Table2, 'No tables yet', 'Make one with SQL, or import a CSV file.');
    if (!table || !page) return nothing;
    const none = view.filter === '' ? 'This table has no rows.' : 'No row holds that text.';
    const grid = this.#grid.show({
      label: `Rows of ${table.name}`,
      columns: table.columns,
      rows: page.rows,
      first: view.page * PAGE_ROWS + 1,
      sort: view.sort,
      sortBy: (column) => {
        const again = view.sort?.column === column;
        const sort = again && view.sort?.descending ? undefined : { column, descending: again };
        this.#explorer.setView({ sort, page: 0 });
      },
      ...(table.keys.length > 0 && this.#editing(database!, table, page)),
    });
    return html`${grid}${page.total === 0 ? html`<p class="db-none muted">${none}</p>` : nothing}`;
  }

  #editing(database: DatabaseId, table: Table, { rows, keys }: Page): Partial<GridContent> {
    const { instrument } = this.#explorer.studio;
    const set = (row: number, { name }: Column, value: SqlValue): void => {
      void attempt(async () => {
        if ((await this.#change(database, update(table, keys[row]!, name, value))).changes === 0) throw new Error(GONE);
      });
    };
    const removeRow = async (row: number): Promise<void> => {
      const { rows: removed } = await this.#change(database, remove(table, keys[row]!));
      if (removed.length === 0) throw new Error(GONE);
      const undo = (): unknown => {
        if (instrument !== this.#explorer.studio.instrument) throw new Error('Its project is no longer open');
        return this.#change(database, insert(table.name, storedNames(table), removed));
      };
      toast(`Deleted a row of ${table.name}`, { action: { label: 'Undo', run: undo } });
    };
    return {
      editor: (row, at) => {
        const column = table.columns[at]!;
        return column.generated ? undefined : (text) => set(row, column, typedValue(text, column, rows[row]![at]));
      },
      remove: (row) => void attempt(() => removeRow(row)),
      menu: (row, at) => {
        const column = table.columns[at]!;
        const disabled = column.generated || column.required || rows[row]![at] === null;
        return [
          { label: 'Set to NULL', icon: Eraser, disabled, run: () => set(row, column, null) },
          { label: 'Delete the row', icon: Trash2, keys: 'Delete', danger: true, run: () => removeRow(row) },
        ];
      },
    };
  }

  async #change(database: DatabaseId, statement: Statement): Promise<Rows> {
    const results = await changeDatabase(this.#explorer.studio, database, [statement]).catch((cause: unknown) => {
      throw new Error(`Nothing was changed: ${messageOf(cause)}`, { cause });
    });
    this.#explorer.refresh();
    return results[0]!;
  }

  /** A field that is left empty takes its column's default. */
  async #add(database: DatabaseId, table: Table): Promise<void> {
    const columns = table.columns.filter(({ generated }) => !generated);
    let failure: string | undefined;
    let busy = false;
    const field = (column: Column, index: number): TemplateResult => {
      const automatic = column.key === 1 && /^integer$/i.test(column.type) ? 'The next number' : undefined;
      const hint = column.default ?? automatic ?? (column.required ? '' : 'NULL');
      return html`<label class="field">
        ${column.name}
        <input class="input" name=${index} placeholder=${hint} autocomplete="off" ?autofocus=${index === 0} />
      </label>`;
    };
    const add = async (form: FormData): Promise<Rows> => {
      const typed = columns.map((column, index) => ({ column, text: form.get(String(index)) as string }));
      const filled = typed.filter(({ text }) => text !== '');
      const names = filled.map(({ column }) => column.name);
      return this.#change(
        database,
        insert(table.name, names, [filled.map(({ column, text }) => typedValue(text, column))]),
      );
    };
    await showDialog({
      title: `Add a row to ${table.name}`,
      body: (close, again) => {
        const submit = (event: SubmitEvent): void => {
          event.preventDefault();
          if (busy) return;
          busy = true;
          add(new FormData(event.target as HTMLFormElement)).then(
            () => close(),
            (error: unknown) => {
              [busy, failure] = [false, messageOf(error)];
              again();
            },
          );
        };
        return html`<form @submit=${submit}>
          <div class="db-fields">${columns.map(field)}</div>
          ${failure && html`<p class="error-text" role="alert">${failure}</p>`}
          <footer>
            <button type="button" class="button" @click=${() => close()}>Cancel</button>
            <button class="button primary">Add</button>
          </footer>
        </form>`;
      },
    });
  }
}
