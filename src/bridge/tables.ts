import type { TableSlice } from '../engine/protocol.ts';
import { messageOf } from '../format/diagnostic.ts';
import { basename } from '../format/files/paths.ts';
import type { JsonObject } from '../format/json/json.ts';
import type { Widget } from '../format/model.ts';
import { tablesOf, type GenTableProps } from '../format/widgets/gen-table.ts';
import type { TableData } from './messages.ts';

export const MAX_EDITABLE_LENGTH = 16384;

/** What one genTable shows. */
export interface Picture {
  /** Tables by number, or a sound by name. */
  source: readonly number[] | string;
  /** One for each source; undefined where it has not come. */
  tables: readonly (TableData | undefined)[];
  problem?: string;
  /** The table that a run will load the sound into, so that regions count as they will then. */
  bound?: number;
}

export interface TableSources {
  readTable(table: number): void;
  writeTable(table: number, offset: number, samples: Float64Array): void;
  readSound(name: string): Promise<Omit<TableData, 'loaded'>>;
}

function asGenTable(widget: Widget): GenTableProps | undefined {
  return widget.type === 'genTable' ? (widget as Widget & GenTableProps) : undefined;
}

function declaration(props: GenTableProps): string {
  return `${tablesOf(props).join()} ${props.file}`;
}

/** Fetches what each genTable should show. Nothing polls: a table is read at the start and when its number is set. */
export class Tables {
  readonly #pictures = new Map<string, Picture>();
  readonly #declared = new Map<string, string>();
  readonly #arriving = new Map<number, TableData>();

  constructor(
    private readonly sources: TableSources,
    private readonly changed: (id: string) => void,
  ) {}

  picture(id: string): Picture | undefined {
    return this.#pictures.get(id);
  }

  /** Follows a new list of widgets. `afresh` reads everything again, as a new run must. */
  declare(widgets: readonly Widget[], running: boolean, afresh: boolean): void {
    const tables = new Map(widgets.flatMap((widget) => asGenTable(widget) ?? []).map((props) => [props.id, props]));
    if (afresh) this.#arriving.clear();
    for (const id of this.#declared.keys()) {
      if (tables.has(id)) continue;
      this.#declared.delete(id);
      this.#pictures.delete(id);
    }
    const wanted = new Set<number>();
    for (const [id, props] of tables) {
      if (!afresh && this.#declared.get(id) === declaration(props)) continue;
      this.#declared.set(id, declaration(props));
      const numbers = tablesOf(props);
      if (props.file !== '' && !(running && numbers.length > 0)) this.#showSound(id, props.file, numbers[0]);
      else for (const number of this.#showTables(id, numbers)) wanted.add(number);
    }
    for (const number of wanted) this.sources.readTable(number);
  }

  patched(widget: Widget, patch: JsonObject): void {
    const props = asGenTable(widget);
    if (!props || [patch.file, patch.tableNumber, patch.tableNumbers].every((value) => value === undefined)) return;
    this.#declared.set(props.id, declaration(props));
    if (patch.file !== undefined && props.file !== '') this.#showSound(props.id, props.file);
    else for (const number of new Set(this.#showTables(props.id, tablesOf(props)))) this.sources.readTable(number);
  }

  /** Draws again whatever may have come from this project file. */
  fileChanged(path: string): void {
    const name = (file: string): string => basename(file.replaceAll('\\', '/')).toLowerCase();
    for (const [id, { source, bound }] of this.#pictures) {
      if (typeof source === 'string' && name(source) === name(path)) this.#showSound(id, source, bound);
    }
  }

  receive({ length, offset, samples, ...about }: TableSlice): void {
    const number = about.table;
    if (offset === 0) this.#arriving.set(number, { ...about, samples: new Float32Array(length), loaded: 0 });
    const table = this.#arriving.get(number);
    if (!table) return;
    table.samples.set(samples, offset);
    table.loaded = offset + samples.length;
    this.#replace(number, length > 0 ? table : undefined);
    if (table.loaded === length) this.#arriving.delete(number);
  }

  /** Changes a table in Csound, and every picture of it. */
  write(number: number, offset: number, values: readonly number[]): void {
    this.sources.writeTable(number, offset, Float64Array.from(values));
    const shown = [...this.#pictures.values()].flatMap(({ tables }) => tables).find((each) => each?.table === number);
    if (!shown || offset >= shown.samples.length) return;
    if (shown.samples.length > MAX_EDITABLE_LENGTH) return this.sources.readTable(number);
    const samples = shown.samples.slice();
    samples.set(values.slice(0, samples.length - offset), offset);
    this.#replace(number, { ...shown, samples });
  }

  #replace(number: number, table: TableData | undefined): void {
    for (const [id, { source, tables: before }] of this.#pictures) {
      if (typeof source === 'string' || !source.includes(number)) continue;
      const old = before[source.indexOf(number)];
      // A redraw appears whole, so that it does not flicker; anything new is drawn as it comes.
      if (table && old !== table && old?.samples.length === table.samples.length && table.loaded < old.loaded) continue;
      const tables = source.map((each, i) => (each === number ? table : before[i]));
      this.#set(id, { source, tables, problem: tables.some(Boolean) ? undefined : `There is no table ${number}` });
    }
  }

  /** The old picture stays until the new one arrives. Returns the tables to read. */
  #showTables(id: string, source: readonly number[]): readonly number[] {
    const before = this.#pictures.get(id)?.tables ?? [];
    if (source.length === 0) this.#set(id, { source, tables: [] });
    else this.#pictures.set(id, { source, tables: source.map((_, i) => before[i]) });
    return source;
  }

  #showSound(id: string, source: string, bound?: number): void {
    const waiting = { source, bound, tables: this.#pictures.get(id)?.tables ?? [] };
    this.#pictures.set(id, waiting);
    void this.sources
      .readSound(source)
      .then(
        (sound): Picture => ({ source, tables: [{ ...sound, table: bound, loaded: sound.samples.length }] }),
        (error: unknown): Picture => ({ source, tables: [], problem: messageOf(error) }),
      )
      .then((picture) => this.#pictures.get(id) === waiting && this.#set(id, { ...picture, bound }));
  }

  #set(id: string, picture: Picture): void {
    this.#pictures.set(id, picture);
    this.changed(id);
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
