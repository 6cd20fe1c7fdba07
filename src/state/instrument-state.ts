import { Emitter } from '../format/emitter.ts';
import type { FileTree, Project } from '../format/files/files.ts';
import { toNumber } from '../format/interface/fields.ts';
import { equal, type JsonObject } from '../format/json/json.ts';
import type { ChannelValue, Widget, WidgetNode } from '../format/model.ts';
import { radioGroupOf } from '../format/widgets/buttons.ts';
import { schemaOf } from '../format/widgets/index.ts';
import { isList, isPopulated, isPresetList, type ListProps } from '../format/widgets/lists.ts';
import { Links } from './links/links.ts';
import { presetsOf } from './populate.ts';
import { captureState, readSnap, type State, type StateChanges } from './presets/state-file.ts';
import { quantise } from './range.ts';
import { startValue, WidgetSet, type BoundChannel } from './widget-set.ts';

export type Gesture = 'begin' | 'value' | 'end' | 'complete';

/** Who made a change. The engine is never told of its own changes, nor a connection of its own. */
export type Origin = 'engine' | 'host' | object;

export interface WriteOptions {
  origin?: Origin;
  gesture?: Gesture;
  /** Csound's triggers fire even when the value is the same, as they must when one file is chosen twice. */
  retrigger?: boolean;
}

export type StoreEvent =
  | ({ type: 'value'; channel: string; value: ChannelValue; changed: boolean } & Required<WriteOptions>)
  | { type: 'patch'; widget: Widget; patch: JsonObject; origin: Origin }
  /** Widgets were added, removed or declared anew. */
  | { type: 'widgets'; origin: Origin }
  /** A state was loaded; its values and patches came just before. */
  | { type: 'state'; origin: Origin };

const PLAIN_WRITE: Required<WriteOptions> = { origin: 'host', gesture: 'complete', retrigger: false };

/** The widgets and channel values of one instrument. Every control, preset and `--set` goes through it. */
export class InstrumentState {
  readonly events = new Emitter<StoreEvent>();
  readonly #project: Project<FileTree>;
  /** Only channels that were written; the others are at their start. */
  readonly #values = new Map<string, ChannelValue>();
  readonly #links = new Links(this);
  #declared: readonly WidgetNode[];
  #widgets: WidgetSet;
  #parameters: Map<string, number> | undefined;
  /** Values of run-time widgets from the last run, waiting for them to be created again. */
  #waiting = new Map<string, ChannelValue>();

  constructor(declared: readonly WidgetNode[], project: Project<FileTree>) {
    this.#project = project;
    this.#declared = declared;
    this.#widgets = new WidgetSet(declared, project);
    this.#link();
  }

  get widgets(): WidgetSet {
    return this.#widgets;
  }

  /** The widgets as written, without what Csound has done to them. */
  get declared(): readonly WidgetNode[] {
    return this.#declared;
  }

  /** The values that are held for widgets which the orchestra has yet to create. */
  get waiting(): ReadonlyMap<string, ChannelValue> {
    return this.#waiting;
  }

  value(channel: string): ChannelValue | undefined {
    const bound = this.#widgets.boundTo(channel)[0];
    return this.#values.get(channel) ?? (bound && startValue(bound));
  }

  /** A channel's place among the automatable ones, in declared order, or -1. */
  parameterIndex(channel: string): number {
    this.#parameters ??= new Map(
      this.#declared
        .flatMap(({ props }) => (props.automatable ? props.channels.filter(({ type }) => type === 'number') : []))
        .map(({ id }, index) => [id, index]),
    );
    return this.#parameters.get(channel) ?? -1;
  }

  /** Moves a control: the value is fitted to the channel's range and type, and radio groups follow. */
  setControl(channel: string, value: ChannelValue, options: WriteOptions = {}): void {
    const bound = this.#widgets.boundTo(channel)[0];
    const fitted = bound ? fit(bound, value) : value;
    if (fitted === undefined || Number.isNaN(fitted)) return;
    this.write(channel, fitted, { retrigger: bound?.widget.type === 'fileButton', ...options });
    if (bound && fitted === bound.channel.range.max) this.#releaseOthers(bound);
    if (bound && isPresetList(bound.widget)) this.#recall(bound.widget, String(fitted));
  }

  /** Writes a value as it is. */
  write(channel: string, value: ChannelValue, options: WriteOptions = {}): void {
    const changed = this.value(channel) !== value;
    this.#values.set(channel, value);
    this.events.emit({ type: 'value', channel, value, changed, ...PLAIN_WRITE, ...options });
    if (changed) this.#links.channelChanged(channel, options.gesture ?? 'complete');
  }

  /** Merges properties into the widget with this id or channel. */
  patch(name: string, loose: JsonObject, origin: Origin = 'host'): void {
    const widget = this.#widgets.find(name);
    if (!widget) return;
    this.#pinChoice(widget);
    this.events.emit({ type: 'patch', widget, patch: this.#widgets.patch(widget, loose), origin });
    this.#links.widgetChanged(widget.id);
  }

  /** Adds widgets made at run time. */
  create(nodes: readonly WidgetNode[], origin: Origin): void {
    const added = nodes.flatMap((node) => this.#widgets.add(node) ?? []);
    this.events.emit({ type: 'widgets', origin });
    this.#link();
    for (const { id } of added.flatMap(({ props }) => props.channels)) {
      const kept = this.#waiting.get(id);
      if (kept !== undefined && this.#waiting.delete(id)) this.setControl(id, kept);
    }
  }

  /** Looks again for the files of populated lists. */
  rescan(): void {
    for (const { props } of this.#widgets.nodes) {
      if (!isList(props) || !isPopulated(props)) continue;
      this.#pinChoice(props);
      if (!this.#widgets.rescan(props)) continue;
      this.events.emit({ type: 'patch', widget: props, patch: { items: props.items }, origin: 'host' });
    }
  }

  /**
   * Takes an edited interface. Widgets whose text is unchanged keep what Csound did to them, and controls keep their
   * values unless their starting value was edited.
   */
  declare(declared: readonly WidgetNode[]): void {
    const before = this.#widgets;
    const written = new Map(this.#declared.map(({ props }) => [props.id, props]));
    const oldValues = new Map(before.channelIds.map((id) => [id, this.value(id)]));
    const kept = declared.map((node) =>
      equal(written.get(node.props.id), node.props) ? { ...node, props: before.node(node.props.id)!.props } : node,
    );
    const created = before.nodes.filter(({ props }) => !written.has(props.id));
    this.#replace(declared, [...kept, ...created]);

    for (const id of before.channelIds) {
      const [was, now] = [before.boundTo(id)[0]!, this.#widgets.boundTo(id)[0]];
      const value = this.#values.get(id);
      if (value === undefined || (now && equal(was.channel, now.channel))) continue;
      const fitted = now && startValue(was) === startValue(now) ? fit(now, value) : undefined;
      if (fitted === undefined) this.#values.delete(id);
      else this.#values.set(id, fitted);
    }
    this.events.emit({ type: 'widgets', origin: 'host' });
    this.#links.together(() => {
      this.#link();
      for (const id of this.#widgets.channelIds) {
        const value = this.value(id)!;
        if (value === oldValues.get(id)) continue;
        this.events.emit({ type: 'value', channel: id, value, changed: true, ...PLAIN_WRITE });
        if (oldValues.has(id)) this.#links.channelChanged(id, 'complete');
      }
    });
  }

  /** The values that a new run starts from: each control's own, unless its `persistence.session` is false. */
  startingValues(): [string, ChannelValue][] {
    const fresh = new WidgetSet(this.#declared, this.#project);
    const values = new Map(this.#sessionValues());
    for (const id of fresh.channelIds) if (!values.has(id)) values.set(id, startValue(fresh.boundTo(id)[0]!));
    // A run-time widget gets its value back once it exists again, so that the orchestra sees a change.
    return [...values].filter(([id]) => fresh.boundTo(id).length > 0 || this.#widgets.boundTo(id).length === 0);
  }

  /** Undoes what the last run did to the widgets, as a new run begins. */
  restart(): void {
    const kept = this.#sessionValues();
    const before = this.#widgets;
    this.#replace(this.#declared, this.#declared);
    this.#values.clear();
    for (const [id, value] of kept) {
      const created = before.boundTo(id).length > 0 && this.#widgets.boundTo(id).length === 0;
      (created ? this.#waiting : this.#values).set(id, value);
    }
    this.events.emit({ type: 'widgets', origin: 'engine' });
    this.#link();
  }

  captureState(): State {
    return captureState(this.#widgets, (channel) => this.value(channel));
  }

  /** Makes a state's changes as one. The channels in `others` return to their start, unless a link then moves them. */
  apply({ values, patches }: StateChanges, others: readonly BoundChannel[] = []): void {
    this.#links.together(
      () => {
        for (const bound of others) this.write(bound.channel.id, startValue(bound));
        for (const [widget, loose] of patches) this.patch(widget.id, loose);
        for (const [channel, value] of values) this.write(channel, value);
      },
      new Set(values.map(([channel]) => channel)),
    );
    this.events.emit({ type: 'state', origin: 'host' });
  }

  /** Holds values for widgets that the orchestra has yet to create, in place of any that were held. */
  keepForLater(values: Iterable<readonly [string, ChannelValue]>): void {
    this.#waiting = new Map(values);
  }

  /** Puts channels back to earlier values in one change. Links do not overwrite them. */
  restore(values: readonly (readonly [channel: string, value: ChannelValue])[]): void {
    const write = (): void => values.forEach(([channel, value]) => this.write(channel, value));
    this.#links.together(write, new Set(values.map(([channel]) => channel)));
  }

  /** Returns every control that presets include to its starting value. */
  reset(): void {
    this.#waiting.clear();
    const bound = this.#widgets.channelIds.map((id) => this.#widgets.boundTo(id)[0]!);
    const included = bound.filter(({ widget }) => widget.persistence.preset);
    this.#links.together(
      () => included.forEach((each) => this.write(each.channel.id, startValue(each))),
      new Set(included.map(({ channel }) => channel.id)),
    );
    this.#links.reload();
    this.events.emit({ type: 'state', origin: 'host' });
  }

  /** A list's starting value follows its items, but the choice that Csound was given must not. */
  #pinChoice(widget: Widget): void {
    const id = isList(widget) ? widget.channels[0]?.id : undefined;
    const value = id === undefined ? undefined : this.value(id);
    if (id !== undefined && value !== undefined) this.#values.set(id, value);
  }

  #link(): void {
    const links = this.#declared.flatMap((node) => node.links ?? []);
    this.#links.declare(links, (channel) => !this.#values.has(channel));
  }

  #sessionValues(): [string, ChannelValue][] {
    return [...this.#values].filter(([id]) => this.#widgets.boundTo(id)[0]?.widget.persistence.session ?? true);
  }

  #replace(declared: readonly WidgetNode[], live: readonly WidgetNode[]): void {
    this.#declared = declared;
    this.#widgets = new WidgetSet(live, this.#project);
    this.#parameters = undefined;
  }

  #recall(list: ListProps, name: string): void {
    const preset = presetsOf(list, this.#project).get(name);
    if (preset) this.apply(readSnap(preset, this.#widgets));
  }

  #releaseOthers({ widget, channel }: BoundChannel): void {
    const group = radioGroupOf(widget);
    if (group === undefined || channel.event !== 'valueChanged') return;
    for (const { props } of this.#widgets.nodes) {
      const other = props.channels.find(({ event }) => event === 'valueChanged');
      if (other && other.id !== channel.id && radioGroupOf(props) === group) this.write(other.id, other.range.min);
    }
  }
}

/** The value that a control takes when given this one, or undefined when it can take none. */
function fit({ widget, channel }: BoundChannel, value: ChannelValue): ChannelValue | undefined {
  const { range, type } = channel;
  if (type === 'string') {
    const item = typeof value === 'number' && isList(widget) ? widget.items[Math.round(value - range.min)] : undefined;
    return item ?? String(value);
  }
  const index = typeof value === 'string' && isList(widget) ? widget.items.indexOf(value) : -1;
  const number = index >= 0 ? range.min + index : toNumber(value);
  return number === undefined || schemaOf(widget.type).channels.unbounded ? number : quantise(number, range);
}
