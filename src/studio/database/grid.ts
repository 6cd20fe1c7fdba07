import { html, nothing, render, type TemplateResult } from 'lit';
import { ArrowDown, ArrowUp } from 'lucide';
import { messageOf } from '../../format/diagnostic.ts';
import { formatSize, icon, showMenu, toast, type MenuItem } from '../ui/index.ts';
import { BlobSize, type Cell, type View } from './tables.ts';

/** Its functions belong to these very rows, whatever the database has come to hold since. */
export interface GridContent {
  label: string;
  /** A type may be a menu. */
  columns: readonly { name: string; type?: string | TemplateResult }[];
  rows: readonly (readonly Cell[])[];
  /** The number of the first row. */
  first?: number;
  /** Each row's number, where they do not simply count up. */
  numbers?: readonly number[];
  sort?: View['sort'];
  sortBy?(column: string): void;
  /** What takes a cell's new text, if it can be edited. It refuses the text by throwing. */
  editor?(row: number, column: number): ((text: string) => void) | undefined;
  remove?(row: number): void;
  menu?(row: number, column: number): MenuItem[];
}

const SHOWN_LENGTH = 200;
const MOVES: Record<string, [rows: number, columns: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-10, 0],
  PageDown: [10, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

const isBlob = (cell: Cell): cell is BlobSize | Uint8Array => cell instanceof BlobSize || cell instanceof Uint8Array;
const isNumber = (cell: Cell | undefined): boolean => typeof cell === 'number' || typeof cell === 'bigint';
const isMenu = (target: unknown): boolean => target instanceof HTMLSelectElement;
const plainText = (cell: Cell): string => (cell === null || isBlob(cell) ? '' : String(cell));

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-GB')} ${noun}${count === 1 ? '' : 's'}`;
}

export function duration(ms: number): string {
  return ms >= 1000 ? `${(ms / 1000).toFixed(1)} s` : `${ms.toFixed(ms < 10 ? 2 : 0)} ms`;
}

/** A message of SQLite's, to stand on its own. */
export function sentence(message: string): string {
  return message.charAt(0).toUpperCase() + message.slice(1);
}

function shownText(cell: Cell): string {
  if (isBlob(cell)) return `Blob, ${formatSize(cell instanceof BlobSize ? cell.bytes : cell.length)}`;
  return cell === null ? 'NULL' : String(cell).slice(0, SHOWN_LENGTH);
}

/** Rows to move about in by pointer or keys. While a cell is being edited, the rows on show hold still. */
export class Grid {
  readonly element = Object.assign(document.createElement('div'), { className: 'db-grid' });
  #content!: GridContent;
  #waiting: GridContent | undefined;
  /** Row -1 is the heading. */
  #at = { row: 0, column: 0 };
  #editing: ((text: string) => void) | undefined;

  show(content: GridContent): HTMLElement {
    if (this.#editing) this.#waiting = content;
    else {
      const hadFocus = this.element.contains(document.activeElement) && !isMenu(document.activeElement);
      const moved = content.label !== this.#content?.label || content.first !== this.#content.first;
      this.#content = content;
      this.#moveTo(moved ? 0 : this.#at.row, this.#at.column, hadFocus && 'quietly');
      if (moved) this.element.scrollTop = 0;
    }
    return this.element;
  }

  #moveTo(row: number, column: number, focus: boolean | 'quietly' = true): void {
    const { rows, columns } = this.#content;
    const within = (value: number, least: number, count: number): number => Math.max(least, Math.min(value, count - 1));
    this.#at = { row: within(row, -1, rows.length), column: within(column, 0, columns.length) };
    render(this.#template(), this.element);
    const cell = this.element.querySelector<HTMLElement>('[tabindex="0"]');
    if (focus) cell?.focus({ preventScroll: true });
    if (focus === true) cell?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }

  #activate(): void {
    const { row, column } = this.#at;
    if (row < 0) return this.#content.sortBy?.(this.#content.columns[column]!.name);
    if (this.#editing || isBlob(this.#content.rows[row]![column]!)) return;
    this.#editing = this.#content.editor?.(row, column);
    render(this.#template(), this.element);
    this.element.querySelector('textarea')?.focus();
    this.element.querySelector('textarea')?.select();
  }

  #finish(field: HTMLTextAreaElement, keep: boolean, focus: boolean): void {
    if (!this.#editing) return;
    const before = plainText(this.#content.rows[this.#at.row]![this.#at.column]!).replace(/\r\n?/g, '\n');
    try {
      if (keep && field.value !== before) this.#editing(field.value);
    } catch (error) {
      toast(messageOf(error), { severity: 'error' });
      // The text stays to be corrected, unless the user has gone elsewhere.
      if (focus) return;
    }
    this.#content = this.#waiting ?? this.#content;
    this.#editing = this.#waiting = undefined;
    this.#moveTo(this.#at.row, this.#at.column, focus);
  }

  #keydown(event: KeyboardEvent): void {
    const { row, column } = this.#at;
    const { key, target } = event;
    const move = MOVES[key];
    if (target instanceof HTMLTextAreaElement) {
      if (event.isComposing || (key !== 'Escape' && (key !== 'Enter' || event.shiftKey))) return;
      this.#finish(target, key === 'Enter', true);
    } else if (isMenu(target) || event.ctrlKey || event.metaKey || event.altKey) return;
    else if (move) this.#moveTo(row + move[0], column + move[1]);
    else if (key === 'Enter' || key === 'F2') this.#activate();
    else if (key === 'Delete' && row >= 0 && !event.repeat) this.#content.remove?.(row);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  #copy(event: ClipboardEvent): void {
    const cell = this.#content.rows[this.#at.row]?.[this.#at.column];
    if (this.#editing || cell === undefined) return;
    event.clipboardData?.setData('text/plain', plainText(cell));
    event.preventDefault();
  }

  #menu(event: MouseEvent, row: number, column: number): void {
    const items = this.#editing ? [] : (this.#content.menu?.(row, column) ?? []);
    if (items.length === 0) return;
    event.preventDefault();
    this.#moveTo(row, column);
    showMenu(event, items);
  }

  #cell(cell: Cell, row: number, column: number): TemplateResult {
    const isHere = this.#at.row === row && this.#at.column === column;
    const editor = (): TemplateResult =>
      html`<textarea
        class="mono"
        aria-label=${this.#content.columns[column]!.name}
        spellcheck="false"
        .value=${plainText(cell)}
        @blur=${({ target }: Event) => queueMicrotask(() => this.#finish(target as HTMLTextAreaElement, true, false))}
      ></textarea>`;
    return html`<td
      class=${isNumber(cell) ? 'number' : typeof cell === 'string' ? 'text' : 'absent'}
      tabindex=${isHere ? 0 : -1}
      @focus=${() => isHere || this.#editing || this.#moveTo(row, column, false)}
      @dblclick=${() => this.#activate()}
      @contextmenu=${(event: MouseEvent) => this.#menu(event, row, column)}
    >
      ${shownText(cell)}${isHere && this.#editing ? editor() : nothing}
    </td>`;
  }

  #template(): TemplateResult {
    const { label, columns, rows, first = 1, numbers, sort, sortBy, editor } = this.#content;
    const heading = ({ name, type }: GridContent['columns'][number], column: number): TemplateResult => {
      const sorted = sort?.column === name ? sort : undefined;
      return html`<th
        scope="col"
        class="${sortBy ? 'sortable' : ''} ${isNumber(rows.find((row) => row[column] !== null)?.[column]) ? 'number' : ''}"
        tabindex=${this.#at.row < 0 && this.#at.column === column ? 0 : -1}
        aria-sort=${sorted ? (sorted.descending ? 'descending' : 'ascending') : nothing}
        @click=${({ target }: Event) => isMenu(target) || (this.#moveTo(-1, column), sortBy?.(name))}
      >
        ${name}${type ? html` <small>${type}</small>` : nothing}${sorted && icon(sorted.descending ? ArrowDown : ArrowUp, 12)}
      </th>`;
    };
    const line = (cells: readonly Cell[], row: number): TemplateResult =>
      html`<tr>
        <th scope="row">${numbers?.[row] ?? first + row}</th>
        ${cells.map((cell, column) => this.#cell(cell, row, column))}
      </tr>`;
    return html`<table
      role="grid"
      class="mono"
      aria-label=${label}
      aria-readonly=${!editor}
      @keydown=${(event: KeyboardEvent) => this.#keydown(event)}
      @copy=${(event: ClipboardEvent) => this.#copy(event)}
    >
      <thead>
        <tr>
          <th scope="col"><span class="visually-hidden">Row</span></th>
          ${columns.map(heading)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(line)}
      </tbody>
    </table>`;
  }
}
