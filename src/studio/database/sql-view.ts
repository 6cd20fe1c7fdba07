import { acceptCompletion, autocompletion, closeBrackets, closeCompletion } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { sql, SQLite } from '@codemirror/lang-sql';
import { Compartment } from '@codemirror/state';
import { drawSelection, EditorView, keymap, placeholder, tooltips } from '@codemirror/view';
import { html, nothing, type TemplateResult } from 'lit';
import { Play, Square } from 'lucide';
import type { Rows } from '../../database/scripts/script-types.ts';
import { messageOf } from '../../format/diagnostic.ts';
import { theme } from '../editor/theme.ts';
import { formatKeys, icon, singleClick } from '../ui/index.ts';
import { nameOf, runOn } from './access.ts';
import type { Explorer } from './explorer.ts';
import { counted, duration, Grid, sentence } from './grid.ts';
import type { Table } from './tables.ts';

const RUN_KEYS = 'Mod-Enter';
const SHOWN_ROWS = 500;

/** An editor for SQL, and what that last gave. */
export class SqlView {
  /** Of the last text, if it gave columns. It holds more rows than are shown. */
  result: Rows | undefined;
  readonly #explorer: Explorer;
  readonly #changed: () => void;
  readonly #grid = new Grid();
  readonly #language = new Compartment();
  readonly #editor: EditorView;
  #known: readonly Table[] | undefined;
  #running: AbortController | undefined;
  #summary = '';
  #error: string | undefined;

  constructor(explorer: Explorer, changed: () => void) {
    this.#explorer = explorer;
    this.#changed = changed;
    const run = { key: RUN_KEYS, stopPropagation: true, run: () => (void this.#run(), true) };
    this.#editor = new EditorView({
      extensions: [
        [
          theme,
          history(),
          drawSelection(),
          closeBrackets(),
          autocompletion({ icons: false, filterStrict: true }),
          this.#language.of([]),
        ],
        keymap.of([run, { key: 'Tab', run: acceptCompletion }, ...defaultKeymap, ...historyKeymap]),
        tooltips({ position: 'fixed' }),
        placeholder('SELECT …'),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'SQL', tabindex: '0' }),
      ],
    });
    explorer.studio.on('project', () => {
      this.#running?.abort();
      [this.result, this.#error, this.#summary] = [undefined, undefined, ''];
    });
  }

  /** Undo brings back what was there. */
  setText(text: string): void {
    this.#editor.dispatch({ changes: { from: 0, to: this.#editor.state.doc.length, insert: text } });
    requestAnimationFrame(() => this.#editor.focus());
  }

  tools(): TemplateResult {
    const running = this.#running;
    const click = (): unknown => (running ? running.abort(new Error('the query was cancelled')) : this.#run());
    return html`<span class="muted truncate" role="status">${running ? 'Running…' : this.#summary}</span>
      <button class="button" title=${running ? nothing : formatKeys(RUN_KEYS)} @click=${singleClick(click)}>
        ${icon(running ? Square : Play, 14)}${running ? 'Cancel' : 'Execute'}
      </button>`;
  }

  body(): TemplateResult {
    const { tables } = this.#explorer;
    if (tables !== this.#known) {
      this.#known = tables;
      const schema = Object.fromEntries(tables.map(({ name, columns }) => [name, columns.map((each) => each.name)]));
      const language = sql({
        dialect: SQLite,
        schema,
        defaultTable: this.#explorer.table?.name,
        upperCaseKeywords: true,
      });
      this.#editor.dispatch({ effects: this.#language.reconfigure(language) });
    }
    return html`<div class="db-sql">
      ${this.#editor.dom}
      <div class="db-outcome">${this.#outcome()}</div>
    </div>`;
  }

  #outcome(): unknown {
    if (this.#error !== undefined) return html`<p class="db-error mono" role="alert">${sentence(this.#error)}</p>`;
    if (!this.result) {
      return html`<p class="db-none muted">
        <kbd>${formatKeys(RUN_KEYS)}</kbd> executes the text, or the selected part.
      </p>`;
    }
    const columns = this.result.columns.map((name) => ({ name }));
    return this.#grid.show({ label: 'Result', columns, rows: this.result.rows.slice(0, SHOWN_ROWS) });
  }

  async #run(): Promise<void> {
    const { state } = this.#editor;
    const { from, to } = state.selection.main;
    const text = (from < to ? state.sliceDoc(from, to) : state.doc.toString()).trim();
    const { database, studio } = this.#explorer;
    if (this.#running || text === '' || database === undefined) return;
    const { signal } = (this.#running = new AbortController());
    const started = performance.now();
    closeCompletion(this.#editor);
    this.#error = undefined;
    this.#changed();
    const { results, error } = await runOn(studio, database, { statements: [{ sql: text }] }, signal).catch(
      (failure: unknown) => ({ results: [], error: messageOf(failure) }),
    );
    const [ms, [result]] = [performance.now() - started, results];
    this.result = result?.columns.length ? result : undefined;
    const count = this.result?.rows.length;
    const parts = [
      count !== undefined && `${count > SHOWN_ROWS ? `${SHOWN_ROWS} of ` : ''}${counted(count, 'row')}`,
      error === undefined &&
        result &&
        (result.changes > 0 || count === undefined) &&
        `${counted(result.changes, 'row')} changed`,
      duration(ms),
    ];
    [this.#running, this.#error, this.#summary] = [undefined, error, parts.filter(Boolean).join(' · ')];
    this.#explorer.log({ database: nameOf(database), sql: text, at: Date.now(), ms, count: 1, error });
    this.#explorer.refresh();
    this.#changed();
  }
}
