import type { TableSlice } from '../engine/protocol.ts';
import { messageOf } from '../format/diagnostic.ts';
import type { JsonObject } from '../format/json.ts';
import type { Widget } from '../format/model.ts';
import type { PropsOf } from '../format/schema.ts';
import { NO_TABLE, type genTable } from '../format/widgets/gen-table.ts';
import type { TableData } from './messages.ts';

/** What one genTable shows: a table by number or a sound by name. */
export interface Picture {
  source: number | string;
  table?: TableData;
  problem?: string;
}

export interface TableSources {
  readTable(table: number): void;
  readSound(name: string): Promise<Omit<TableData, 'loaded'>>;
}

function asGenTable(widget: Widget): PropsOf<typeof genTable> | undefined {
  return widget.type === 'genTable' ? (widget as Widget & PropsOf<typeof genTable>) : undefined;
}

/** Fetches what each genTable should show. Nothing polls: a table is read at the start and when its number is set. */
export class Tables {
  readonly #pictures = new Map<string, Picture>();
  readonly #declared = new Map<string, string>();
  readonly #arriving = new Map<number, TableData>();

  constructor(
    private readonly sources: TableSources,
    private readonly changed: (id: string, picture: Picture) => void,
  ) {}

  picture(id: string): Picture | undefined {
    return this.#pictures.get(id);
  }

  /** Follows a new list of widgets. `afresh` reads everything again, as a new run must. */
  declare(widgets: readonly Widget[], running: boolean, afresh: boolean): void {
    const tables = widgets.flatMap((widget) => asGenTable(widget) ?? []);
    for (const id of this.#declared.keys()) {
      if (tables.some((table) => table.id === id)) continue;
      this.#declared.delete(id);
      this.#pictures.delete(id);
    }
    for (const { id, tableNumber, file } of tables) {
      const key = `${tableNumber} ${file}`;
      if (!afresh && this.#declared.get(id) === key) continue;
      this.#declared.set(id, key);
      this.#show(id, tableNumber !== NO_TABLE && (running || file === '') ? tableNumber : file);
    }
  }

  patched(widget: Widget, patch: JsonObject): void {
    const table = asGenTable(widget);
    if (!table) return;
    this.#declared.set(table.id, `${table.tableNumber} ${table.file}`);
    if (patch.file !== undefined && table.file !== '') this.#show(table.id, table.file);
    else if (patch.tableNumber !== undefined || patch.file !== undefined) this.#show(table.id, table.tableNumber);
  }

  receive({ table: number, length, channels, sampleRate, offset, samples }: TableSlice): void {
    if (offset === 0)
      this.#arriving.set(number, { samples: new Float32Array(length), loaded: 0, channels, sampleRate });
    const table = this.#arriving.get(number);
    if (!table) return;
    table.samples.set(samples, offset);
    table.loaded = offset + samples.length;
    if (table.loaded === length) this.#arriving.delete(number);
    for (const [id, { source }] of this.#pictures) {
      if (source !== number) continue;
      this.#set(id, length > 0 ? { source, table } : { source, problem: `There is no table ${number}` });
    }
  }

  /** The old picture stays until the new one arrives, so that a redraw does not flicker. */
  #show(id: string, source: number | string): void {
    const waiting = { ...this.#pictures.get(id), source };
    this.#pictures.set(id, waiting);
    if (source === '' || source === NO_TABLE) return this.#set(id, { source });
    if (typeof source === 'number') return this.sources.readTable(source);
    void this.sources
      .readSound(source)
      .then(
        (sound): Picture => ({ source, table: { ...sound, loaded: sound.samples.length } }),
        (error: unknown): Picture => ({ source, problem: messageOf(error) }),
      )
      .then((picture) => this.#pictures.get(id) === waiting && this.#set(id, picture));
  }

  #set(id: string, picture: Picture): void {
    this.#pictures.set(id, picture);
    this.changed(id, picture);
  }
}

/** About `count` samples that outline a table: the one farthest from zero in each stretch. */
export function overview({ samples }: TableData, count: number): number[] {
  const points = Math.min(samples.length, Math.max(1, Math.round(count)));
  return Array.from({ length: points }, (_, point) => {
    let peak = 0;
    const end = Math.floor(((point + 1) * samples.length) / points);
    for (let i = Math.floor((point * samples.length) / points); i < end; i++) {
      if (Math.abs(samples[i]!) > Math.abs(peak)) peak = samples[i]!;
    }
    return Number.isFinite(peak) ? peak : 0;
  });
}
