import { Peaks, type SampleSource } from '../analysis/peaks.ts';
import { LONG_SOUND_BYTES } from '../engine/limits.ts';
import type { SoundRead, TableSlice } from '../engine/protocol.ts';
import { messageOf } from '../format/diagnostic.ts';
import { basename, csoundPath, nameFilter } from '../format/files/paths.ts';
import type { JsonObject } from '../format/json/json.ts';
import type { Widget } from '../format/model.ts';
import { sameSound, type SoundFile } from '../format/regions/table-regions.ts';
import { tablesOf, type GenTableProps } from '../format/widgets/gen-table.ts';
import type { InstrumentState } from '../state/instrument-state.ts';
import { isFileChoice } from '../state/widget-set.ts';
import type { TableData } from './messages.ts';
import {
  afterPaint,
  asLoaded,
  fillFrom,
  previewOfSound,
  previewOfTable,
  sameRead,
  wavSource,
} from './table-previews.ts';

/** For a table that no run has shown yet. */
const USUAL_SAMPLE_RATE = 48000;
const NEEDS_RUN = 'Run to see this table';
const SOUNDS = ['.wav', '.aif', '.aiff', '.flac', '.ogg', '.mp3'];

/** What one genTable shows. */
export interface Picture {
  /** Tables by number, or a sound by name. */
  source: readonly number[] | string;
  /** One for each source; undefined where it has not come. */
  tables: readonly (TableData | undefined)[];
  problem?: string;
  /** The table that a run will load the sound into, so that regions count as they will then. */
  bound?: number;
  /** The file of a sound, in an object that stands for one reading of it. */
  sound?: { bytes: Uint8Array | undefined };
}

export interface TableSources {
  readTable(table: number): void;
  readSound(name: string): Promise<Omit<TableData, 'length' | 'loaded'>>;
  /** A quicker reading of a compressed sound, which is good enough for a picture. */
  previewSound?: ((bytes: Uint8Array) => Promise<SampleSource | undefined>) | undefined;
  /** The project file that a widget or the engine means by a name. */
  findSound(name: string): SoundFile | undefined;
}

function asGenTable(widget: Widget): GenTableProps | undefined {
  return widget.type === 'genTable' ? (widget as Widget & GenTableProps) : undefined;
}

function declaration(props: GenTableProps): string {
  return `${tablesOf(props).join()} ${props.file}`;
}

function genTablesOf({ widgets }: InstrumentState): GenTableProps[] {
  return widgets.nodes.flatMap(({ props }) => asGenTable(props) ?? []);
}

/** Only the orchestra knows where a chosen sound goes. The guess is that sound views and choosers pair off in order. */
function pairsOf(store: InstrumentState): [view: GenTableProps, channel: string | undefined][] {
  const { widgets } = store;
  const choosers = widgets.channelIds.filter((id) => {
    const [bound] = widgets.boundTo(id);
    const { mode, filters } = bound!.widget;
    return (
      isFileChoice(bound) && mode === 'file' && SOUNDS.some(nameFilter(typeof filters === 'string' ? filters : ''))
    );
  });
  const showsSound = (props: GenTableProps): boolean =>
    !props.editable && (props.selectableRegions || props.file !== '' || tablesOf(props).length === 0);
  return genTablesOf(store)
    .filter(showsSound)
    .map((props, index) => [props, choosers[index]]);
}

/** The sound that a genTable is taken to show because it was chosen, or else nothing. */
export function chosenSound(store: InstrumentState, { id }: GenTableProps): string {
  const [, channel] = pairsOf(store).find(([props]) => props.id === id) ?? [];
  const path = channel === undefined ? '' : String(store.value(channel));
  return SOUNDS.some((ending) => path.toLowerCase().endsWith(ending)) ? path : '';
}

/** Fetches what each genTable should show. Nothing polls: a table is read at the start, when its number is set, and after a long sound is read into it. */
export class TablePictures {
  readonly #pictures = new Map<string, Picture>();
  readonly #declared = new Map<string, string>();
  readonly #arriving = new Map<number, TableData>();
  /** The previews that are being decoded. */
  readonly #awaited = new Map<number, TableData['read']>();
  readonly #decoding = new Map<Uint8Array, Promise<SampleSource | undefined>>();
  /** What the last reading said of each table that can be drawn on. Its samples are the state's. */
  readonly #about = new Map<number, Pick<TableData, 'sampleRate' | 'args'>>();

  constructor(
    private readonly store: InstrumentState,
    private readonly sources: TableSources,
    private readonly changed: (id: string) => void,
  ) {}

  picture(id: string): Picture | undefined {
    return this.#pictures.get(id);
  }

  /** Follows a new list of widgets. `afresh` reads everything again, as a new run must. */
  declare(afresh: boolean): void {
    const { running } = this.store;
    const tables = new Map(genTablesOf(this.store).map((props) => [props.id, props]));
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
      const sound = (running ? '' : chosenSound(this.store, props)) || props.file;
      if (sound !== '' && !(running && numbers.length > 0)) this.#showSound(id, sound, numbers[0]);
      else for (const number of this.#showTables(id, numbers)) wanted.add(number);
    }
    for (const number of wanted) this.sources.readTable(number);
  }

  /** No more samples will come, so a table that was to hold all of a long sound is read from its file. */
  stopped(): void {
    for (const [id, { source, tables }] of this.#pictures) {
      const [table] = tables;
      const read = table?.read;
      if (typeof source === 'string' || source.length !== 1 || !read || table.loaded === table.length) continue;
      if (read.size === 0 && read.skip === 0 && read.channel === 0)
        this.#showSound(id, csoundPath(read.path), source[0]);
    }
  }

  /** With no orchestra to load a sound that has just been chosen, it is drawn from its file. */
  chose(channel: string, refuse: (problem: string) => void): void {
    const [props] = pairsOf(this.store).find(([, chooser]) => chooser === channel) ?? [];
    if (!props || this.store.running) return;
    const chosen = chosenSound(this.store, props);
    if (chosen !== '' || props.file !== '') this.#showSound(props.id, chosen || props.file, tablesOf(props)[0], refuse);
    else this.#set(props.id, { source: tablesOf(props), tables: [] });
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
    for (const [id, { source, bound, tables }] of this.#pictures) {
      const [table] = tables;
      const file = table?.file?.path === path ? this.sources.findSound(csoundPath(path)) : undefined;
      // Where only the markers are new, the samples that are shown still stand.
      if (file && table?.file && sameSound(file, table.file)) {
        table.file = file;
        this.changed(id);
      } else if (typeof source === 'string' && name(source) === name(path)) this.#showSound(id, source, bound);
    }
  }

  /** GEN01 has begun on a long sound, which the page can draw sooner than Csound can read it. */
  reading(read: SoundRead): void {
    const isShown = [...this.#pictures.values()].some(
      ({ source }) => Array.isArray(source) && source.includes(read.table),
    );
    this.#preview(read);
    // The orchestra may never ask for it to be drawn, and a preview needs its samples.
    if (isShown && this.store.running) this.sources.readTable(read.table);
    // A view of the chosen sound will be told of it only once the orchestra has read it.
    for (const [props] of pairsOf(this.store)) {
      const chosen = tablesOf(props).length === 0 ? chosenSound(this.store, props) : '';
      if (this.sources.findSound(chosen)?.path === read.path) this.#showSound(props.id, chosen);
    }
  }

  receive({ length, offset, samples, drawable, path, ...about }: TableSlice): void {
    const number = about.table;
    if (drawable) {
      this.#about.set(number, { sampleRate: about.sampleRate, args: about.args });
      return this.drawn(number);
    }
    if (offset === 0) {
      const file = path === undefined ? undefined : this.sources.findSound(csoundPath(path));
      const all = new Float32Array(length);
      const read = about.read && this.#preview(about.read);
      if (!read) this.#awaited.delete(number);
      this.#arriving.set(number, {
        ...about,
        read,
        file,
        length,
        samples: all,
        loaded: 0,
        peaks: read && new Peaks(all, about.channels),
      });
    }
    const table = this.#arriving.get(number);
    if (!table) return;
    table.samples.set(samples, offset);
    table.loaded = offset + samples.length;
    // Behind a preview nothing draws it, and measuring it all at the end would take several frames.
    table.peaks?.extend(table.loaded);
    this.#replace(number, length > 0 ? table : undefined);
    if (table.loaded < length) return;
    this.#arriving.delete(number);
    this.#awaited.delete(number);
  }

  /** Shows a table as the state has it. */
  drawn(number: number): void {
    const table = this.#fromState(number);
    if (table || !this.store.running) this.#replace(number, table, table ? undefined : NEEDS_RUN);
  }

  /** Draws a table from its file, unless it is on show already. */
  #preview(how: SoundRead): TableData['read'] {
    const { table: number } = how;
    const file = this.sources.findSound(csoundPath(how.path));
    if (!file) return undefined;
    const read = { ...how, bytes: file.bytes };
    const lacksIt = ({ source, tables }: Picture): boolean =>
      typeof source !== 'string' && source.includes(number) && !sameRead(tables[source.indexOf(number)]?.read, read);
    if (![...this.#pictures.values()].some(lacksIt) || sameRead(this.#awaited.get(number), read)) return read;
    const show = (sound: SampleSource | undefined): void => {
      if (this.#awaited.get(number) !== read) return;
      this.#awaited.delete(number);
      const preview = sound && previewOfTable(sound, read);
      if (preview) this.#replace(number, { ...preview, read, file: read.skip === 0 ? file : undefined });
    };
    this.#awaited.set(number, read);
    const wav = wavSource(file.bytes);
    if (wav) show(wav);
    else void this.#decode(file.bytes)?.then(show);
    return read;
  }

  /** A sound's channels often go to a table each, and the sound itself to a third view. */
  #decode(bytes: Uint8Array): Promise<SampleSource | undefined> | undefined {
    const decoding =
      this.#decoding.get(bytes) ?? this.sources.previewSound?.(bytes).finally(() => this.#decoding.delete(bytes));
    if (decoding) this.#decoding.set(bytes, decoding);
    return decoding;
  }

  #fromState(table: number): TableData | undefined {
    const known = this.store.tables.get(table);
    const samples = known && Float32Array.from(known.samples.subarray(0, -1));
    const about = this.#about.get(table) ?? { sampleRate: USUAL_SAMPLE_RATE };
    return (
      samples && {
        ...about,
        table,
        gen: known.gen,
        channels: 1,
        samples,
        length: samples.length,
        loaded: samples.length,
      }
    );
  }

  #replace(number: number, table: TableData | undefined, problem = `There is no table ${number}`): void {
    for (const [id, { source, tables: before }] of this.#pictures) {
      if (typeof source === 'string' || !source.includes(number)) continue;
      const old = before[source.indexOf(number)];
      // A redraw appears whole, so that it does not flicker; anything new is drawn as it comes.
      const isRedraw = table && old && old !== table && !table.isPreview && table.loaded < table.length;
      if (isRedraw && old.length === table.length && table.loaded < old.loaded) continue;
      if (isRedraw && sameRead(old.read, table.read)) continue;
      const tables = source.map((each, i) => (each === number ? table : before[i]));
      this.#set(id, { source, tables, problem: tables.some(Boolean) ? undefined : problem });
    }
  }

  /** The old picture stays until the new one arrives. Returns the tables to read. */
  #showTables(id: string, source: readonly number[]): readonly number[] {
    const before = this.#pictures.get(id)?.tables ?? [];
    const { widgets, running } = this.store;
    // An editable table has words of its own, and an interface with no theme keeps its blank.
    const isExplained = !running && before.length === 0 && widgets.styling?.theme && !widgets.node(id)?.props.editable;
    if (source.length === 0) this.#set(id, { source, tables: [] });
    else if (isExplained) this.#set(id, { source, tables: [], problem: NEEDS_RUN });
    else this.#pictures.set(id, { source, tables: source.map((_, i) => before[i]) });
    for (const number of source) if (!this.store.running && this.store.tables.get(number)) this.drawn(number);
    return source;
  }

  #showSound(id: string, source: string, bound?: number, refuse?: (problem: string) => void): void {
    const [before, file] = [this.#pictures.get(id), this.sources.findSound(source)];
    const isLong = file !== undefined && file.bytes.length >= LONG_SOUND_BYTES;
    if (isLong && before?.sound?.bytes === file.bytes && before.bound === bound && !before.problem && !refuse)
      return void (before.source = source);
    const sound = { bytes: file?.bytes };
    this.#pictures.set(id, { source, bound, sound, tables: before?.tables ?? [] });
    const isWanted = (): boolean => this.#pictures.get(id)?.sound === sound;
    const read = isLong && bound !== undefined ? asLoaded(bound, file) : undefined;
    const show = (table: TableData): void => {
      if (!isWanted()) return;
      this.#set(id, { ...this.#pictures.get(id)!, tables: [Object.assign(table, { file, read, table: bound })] });
    };
    const wav = isLong ? wavSource(file.bytes) : undefined;
    if (wav) {
      const table = previewOfSound(wav);
      // A run may keep it on show as the table that it is loaded into, so it is filled for as long as anything has it.
      const isShown = (): boolean => this.#pictures.get(id)?.tables[0] === table;
      show(table);
      return void fillFrom(wav, table, isShown).then(() => isShown() && this.changed(id));
    }
    // Two decoders at once would slow the one that is waited for.
    const previewed = isLong ? this.#decode(file.bytes) : undefined;
    const readWhole = async (): Promise<void> => {
      const quick = previewed && (await previewed);
      if (quick && isWanted()) {
        show(previewOfSound(quick));
        await afterPaint();
      }
      if (!isWanted()) return;
      const whole = await this.sources.readSound(source);
      show({ ...whole, length: whole.samples.length, loaded: whole.samples.length });
    };
    readWhole().catch((error: unknown) => {
      if (!isWanted()) return;
      this.#set(id, { source, bound, tables: [], problem: messageOf(error) });
      refuse?.(messageOf(error));
    });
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
