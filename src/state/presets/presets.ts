import { messageOf } from '../../format/diagnostic.ts';
import { Emitter, type Unsubscribe } from '../../format/emitter.ts';
import type { Project } from '../../format/files/files.ts';
import type { ChannelValue } from '../../format/model.ts';
import { schemaOf } from '../../format/widgets/index.ts';
import { isList, isPresetList } from '../../format/widgets/lists.ts';
import type { InstrumentState, StoreEvent } from '../instrument-state.ts';
import { clamp } from '../range.ts';
import { isPassing, startValue, type BoundChannel } from '../widget-set.ts';
import type { Bank, Preset } from './bank.ts';
import { FolderBank } from './folder-bank.ts';
import { SnapsBank } from './snaps-bank.ts';

const MAX_PRESET_NAME = 80;

function isIncluded(bound: BoundChannel | undefined): bound is BoundChannel {
  return bound !== undefined && bound.widget.persistence.preset && !isPassing(bound);
}

/** A range may have been narrowed since the preset was saved. A list's follows items that may be yet to come. */
function withinRange({ widget, channel }: BoundChannel, value: ChannelValue): ChannelValue {
  if (typeof value === 'string' || isList(widget) || schemaOf(widget.type).channels.unbounded) return value;
  return clamp(value, channel.range.min, channel.range.max);
}

/** An instrument's presets, and which of them the controls stand at. Methods throw a sentence for the user. */
export class Presets {
  /** The names, the current preset or the modified mark have changed. */
  readonly changes = new Emitter<void>();
  readonly #store: InstrumentState;
  readonly #folder: FolderBank;
  readonly #snaps: SnapsBank;
  readonly #subscriptions: Unsubscribe[];
  #listing: { banks: Map<string, Bank>; problem?: string } | undefined;
  #current: string | undefined;
  /** Where the controls stand in the current preset. */
  #baseline: Map<string, ChannelValue>;
  readonly #differing = new Set<string>();
  /** An orchestra that moves controls by itself does not modify a preset until someone has touched one. */
  #touched = false;
  #busy = false;

  constructor(project: Project, store: InstrumentState) {
    this.#store = store;
    this.#folder = new FolderBank(project, store);
    this.#snaps = new SnapsBank(project, store);
    this.#baseline = this.#values();
    this.#subscriptions = [
      store.events.subscribe((event) => this.#fromStore(event)),
      project.files.changes.subscribe(({ path }) => {
        if (this.#folder.holds(path) || this.#snaps.holds(path)) this.#relist();
      }),
    ];
  }

  /** Those of the `.snaps` file in its order, then those of `presets/` by name. */
  get names(): string[] {
    return [...this.#list().banks.keys()];
  }

  /** Why the `.snaps` file's presets are missing from the names. */
  get problem(): string | undefined {
    return this.#list().problem;
  }

  /** The preset last loaded or saved; undefined stands for the instrument's defaults. */
  get current(): string | undefined {
    return this.#current;
  }

  get modified(): boolean {
    return this.#touched && this.#differing.size > 0;
  }

  /** The first of "Preset 1", "Preset 2", … that is free. */
  get unusedName(): string {
    let number = this.names.length + 1;
    while (this.find(`Preset ${number}`) !== undefined) number++;
    return `Preset ${number}`;
  }

  /** The preset that a name means, whatever its letter case. */
  find(name: string): string | undefined {
    const fold = (text: string): string => text.trim().normalize('NFC').toLowerCase();
    return this.#list().banks.has(name) ? name : this.names.find((other) => fold(other) === fold(name));
  }

  /** The project file that holds a preset. */
  pathOf(name: string): string | undefined {
    return this.#list().banks.get(name)?.pathOf(name);
  }

  /** Says why a preset cannot have this name. */
  nameProblem(name: string): string | undefined {
    if (name.trim() === '') return 'A preset needs a name.';
    return name.length > MAX_PRESET_NAME ? `A name can have at most ${MAX_PRESET_NAME} characters.` : undefined;
  }

  load(name: string): void {
    const [found, bank] = this.#locate(name);
    const preset = this.#attempt(`“${found}” could not be loaded`, () => this.#read(found, bank));
    const mentioned = new Map(preset.values);
    const others = this.#included().filter(({ channel }) => bank.whole && !mentioned.has(channel.id));
    this.#change(found, preset.awaited, () => {
      this.#store.apply(preset, others);
      this.#store.keepForLater(preset.awaited);
    });
  }

  /** Makes a preset the current one and moves no control, as when a project is opened where it was left. */
  resume(name: string): void {
    const bank = this.#list().banks.get(name);
    try {
      const preset = bank && this.#read(name, bank);
      if (preset) this.#settle(name, [...preset.values, ...preset.awaited], true);
    } catch {
      // Loading it will say what is wrong with it.
    }
  }

  /** Loads the preset so many places on, and wraps round. With none it does nothing. */
  step(places: number): void {
    const { names } = this;
    const from = this.#current === undefined ? Math.min(0, -Math.sign(places)) : names.indexOf(this.#current);
    const name = names.at((from + places) % names.length);
    if (name === undefined) return;
    try {
      this.load(name);
    } catch (error) {
      // It still takes its turn, or nothing after a damaged preset could be reached.
      this.#current = name;
      this.changes.emit();
      throw error;
    }
  }

  /** Returns the controls to the current preset. */
  revert(): void {
    if (this.#current === undefined) this.reset();
    else this.load(this.#current);
  }

  /** Returns the controls to the instrument's defaults. */
  reset(): void {
    this.#change(undefined, [], () => this.#store.reset());
  }

  /** Stores the controls, in place of any preset of that name. By default that is the current one, or a new one. */
  save(name = this.#current ?? this.unusedName): void {
    const saved = this.find(name) ?? this.#checked(name);
    const { banks } = this.#list();
    const bank = banks.get(saved) ?? (this.#snaps.inUse ? this.#snaps : this.#folder);
    const basedOn = this.#current !== undefined && banks.get(this.#current) === bank ? this.#current : undefined;
    this.#change(saved, [], () => this.#attempt(`“${saved}” was not saved`, () => bank.write(saved, basedOn)));
  }

  rename(name: string, to: string): void {
    const [[found, bank], renamed] = [this.#locate(name), this.#checked(to)];
    if ((this.find(renamed) ?? found) !== found) throw new Error(`There is already a preset called “${renamed}”.`);
    this.#quietly(() => {
      this.#attempt(`“${found}” was not renamed`, () => bank.rename(found, renamed));
      if (this.#current === found) this.#show((this.#current = renamed));
    });
    this.changes.emit();
  }

  /** The controls stay where they are. */
  remove(name: string): void {
    const [found, bank] = this.#locate(name);
    this.#attempt(`“${found}” was not deleted`, () => bank.remove(found));
  }

  dispose(): void {
    for (const unsubscribe of this.#subscriptions) unsubscribe();
  }

  #list(): { banks: Map<string, Bank>; problem?: string } {
    if (this.#listing) return this.#listing;
    const banks = new Map<string, Bank>();
    let problem: string | undefined;
    for (const bank of [this.#snaps, this.#folder]) {
      try {
        for (const name of bank.names()) if (!banks.has(name)) banks.set(name, bank);
      } catch (error) {
        problem = `Some presets cannot be read: ${messageOf(error)}`;
      }
    }
    return (this.#listing = { banks, problem });
  }

  #relist(): void {
    this.#listing = undefined;
    if (this.#busy) return;
    if (this.#current === undefined || this.#list().banks.has(this.#current)) return this.changes.emit();
    this.#quietly(() => this.#show(undefined));
    const defaults = this.#included().map((bound) => [bound.channel.id, startValue(bound)] as const);
    this.#settle(undefined, defaults, true);
  }

  #locate(name: string): [name: string, bank: Bank] {
    const found = this.find(name);
    if (found === undefined) throw new Error(this.problem ?? `There is no preset called “${name}”.`);
    return [found, this.#list().banks.get(found)!];
  }

  #checked(name: string): string {
    const problem = this.nameProblem(name);
    if (problem) throw new Error(problem);
    return name.trim();
  }

  #attempt<Result>(failure: string, action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw new Error(`${failure}: ${messageOf(error)}`, { cause: error });
    }
  }

  #read(name: string, bank: Bank): Preset {
    const preset = bank.read(name);
    const values = preset.values.flatMap(([id, value]): Preset['values'] => {
      const [bound] = this.#store.widgets.boundTo(id);
      return isIncluded(bound) ? [[id, withinRange(bound, value)]] : [];
    });
    return { ...preset, values };
  }

  #included(): BoundChannel[] {
    const { widgets } = this.#store;
    return widgets.channelIds.map((id) => widgets.boundTo(id)[0]).filter(isIncluded);
  }

  #values(): Map<string, ChannelValue> {
    return new Map(this.#included().map(({ channel: { id } }) => [id, this.#store.value(id)!]));
  }

  /** Does something of its own, whose echoes from the store and the files mean nothing. */
  #quietly(action: () => void): void {
    this.#busy = true;
    try {
      action();
    } finally {
      this.#busy = false;
    }
  }

  #change(name: string | undefined, awaited: Preset['awaited'], action: () => void): void {
    this.#quietly(() => {
      action();
      this.#show(name);
    });
    this.#settle(name, awaited, false);
  }

  /** Puts a name in the instrument's own preset menus. */
  #show(name: string | undefined): void {
    const shown = name !== undefined && this.#list().banks.get(name) === this.#snaps ? name : '';
    for (const menu of this.#snaps.menus) if (this.#store.value(menu) !== shown) this.#store.write(menu, shown);
  }

  #settle(name: string | undefined, saved: Iterable<readonly [string, ChannelValue]>, touched: boolean): void {
    [this.#current, this.#touched] = [name, touched];
    this.#baseline = new Map([...this.#values(), ...saved]);
    this.#compareAll();
    this.changes.emit();
  }

  #compareAll(): void {
    this.#differing.clear();
    for (const id of this.#store.widgets.channelIds) this.#compare(id);
  }

  #compare(id: string): void {
    const [bound] = this.#store.widgets.boundTo(id);
    if (!isIncluded(bound)) return;
    const [value, start] = [this.#store.value(id), startValue(bound)];
    // The defaults follow the text as it is edited.
    const same = value === (this.#baseline.get(id) ?? start) || (this.#current === undefined && value === start);
    this.#differing[same ? 'delete' : 'add'](id);
  }

  #fromStore(event: StoreEvent): void {
    if (this.#busy) return;
    const before = this.modified;
    if (event.type === 'value') {
      const widget = this.#store.widgets.boundTo(event.channel)[0]?.widget;
      if (widget && isPresetList(widget)) return this.resume(String(event.value));
      if (widget && event.changed && event.origin !== 'engine') this.#touched = true;
      this.#compare(event.channel);
    } else if (event.type === 'widgets') {
      this.#compareAll();
      if (event.origin !== 'engine') return this.#relist();
    }
    if (this.modified !== before) this.changes.emit();
  }
}
