import type { FileTree, Project } from '../format/files/files.ts';
import { readChannels } from '../format/interface/channels.ts';
import { fieldAt } from '../format/interface/fields.ts';
import { toNumber } from '../format/interface/fields.ts';
import { currentPaths, strictPatch, type Report } from '../format/interface/properties.ts';
import { clone, equal, getPath, mergeInto, type Json, type JsonObject } from '../format/json/json.ts';
import type { Channel, ChannelValue, Widget, WidgetNode, Styling } from '../format/model.ts';
import { radioGroupOf } from '../format/widgets/buttons.ts';
import { restyled } from '../format/theme/styling.ts';
import { schemaOf } from '../format/widgets/index.ts';
import { isList, isPopulated, itemNamed } from '../format/widgets/lists.ts';
import type { FollowValue } from './changes.ts';
import { populatedItems } from './populate.ts';
import { clamp, quantise } from './range.ts';

/** What `cabbageSetStateValue` stores travels in this channel as JSON, and so is kept as the controls are. */
export const STATE_DATA_CHANNEL = 'cabbageJSONData';

const NONE: readonly never[] = [];

export interface BoundChannel {
  widget: Widget;
  channel: Channel;
}

/**
 * The live properties of an instrument's widgets. The engine and the interface each keep one, so that `cabbageGet`
 * sees a `cabbageSet` at once, and patches keep the two in step. Widgets are changed in place.
 */
export class WidgetSet {
  readonly #project: Project<FileTree>;
  readonly #nodes = new Map<string, WidgetNode>();
  readonly #byChannel = new Map<string, BoundChannel[]>();
  readonly #modulations = new Set<Json | undefined>();
  readonly #parameters: Map<string, number>;
  readonly styling: Styling | undefined;

  constructor(nodes: readonly WidgetNode[], project: Project<FileTree>) {
    this.#project = project;
    this.styling = nodes[0]?.styling;
    for (const node of nodes) this.add(node);
    const automatable = nodes.flatMap(({ props }) => (props.automatable ? props.channels : []));
    this.#parameters = new Map(automatable.filter(({ type }) => type === 'number').map(({ id }, index) => [id, index]));
  }

  /** Parents before their children. */
  get nodes(): WidgetNode[] {
    return [...this.#nodes.values()];
  }

  get size(): number {
    return this.#nodes.size;
  }

  /** The id of every channel, in declared order. */
  get channelIds(): string[] {
    return [...this.#byChannel.keys()];
  }

  /** A channel's place among the automatable ones, in declared order, or -1. */
  parameterIndex(channel: string): number {
    return this.#parameters.get(channel) ?? -1;
  }

  node(id: string): WidgetNode | undefined {
    return this.#nodes.get(id);
  }

  /** The widget with this id, or else the first with this channel. */
  find(name: string): Widget | undefined {
    return this.#nodes.get(name)?.props ?? this.#byChannel.get(name)?.[0]?.widget;
  }

  /** The widgets that declare a channel; the first one's range governs it. */
  boundTo(channel: string): readonly BoundChannel[] {
    return this.#byChannel.get(channel) ?? NONE;
  }

  /** Whether a channel only moves a modulation ring, and so is no setting of the instrument. */
  isModulation(channel: string): boolean {
    return this.#modulations.has(channel) && !this.#byChannel.has(channel);
  }

  /** Adds a copy of a node and returns it, unless its id is taken. */
  add(node: WidgetNode): WidgetNode | undefined {
    if (this.#nodes.has(node.props.id)) return undefined;
    const copy = { ...node, props: clone(node.props) };
    this.#nodes.set(copy.props.id, copy);
    this.#index(copy.props);
    this.rescan(copy.props);
    return copy;
  }

  /** Reads a dotted path in any spelling. A button's `label.text` is its text while off. */
  get(widget: Widget, path: string): Json | undefined {
    const schema = schemaOf(widget.type);
    let [current = []] = currentPaths(schema, path.split('.'));
    const target = fieldAt(schema.fields, current);
    if (target?.kind === 'group' && current.at(-1) === 'text')
      current = [...current, ...(target.parts ?? []).slice(0, 1)];
    return getPath(widget, current);
  }

  /** Merges loosely written properties into a widget, and returns what was applied, in current spellings. */
  patch(widget: Widget, loose: JsonObject, report?: Report): JsonObject {
    const schema = schemaOf(widget.type);
    const { type: _type, id: _id, children: _children, ...rest } = loose;
    const patch = restyled(schema, strictPatch(schema, rest, report), this.styling, report);
    mergeInto(widget, patch);
    const hasNewChannels = patch.channels !== undefined;
    if (hasNewChannels) widget.channels = readChannels({ channels: widget.channels }, schema, widget.id, report);
    const count = widget.channels.length;
    // A patch that came from the other side's scan already carries its result.
    if (patch.populate !== undefined && patch.items === undefined) this.rescan(widget);
    if (patch.populate !== undefined && isList(widget)) patch.items = [...widget.items];
    schema.settle?.(widget);
    if (patch.modulation !== undefined) this.#noteModulation(widget);
    if (hasNewChannels || widget.channels.length !== count) {
      this.#byChannel.clear();
      for (const { props } of this.#nodes.values()) this.#index(props);
    }
    return patch;
  }

  /** Looks again for the files of a populated list. Returns whether its items changed. */
  rescan(widget: Widget): boolean {
    if (!isList(widget) || !isPopulated(widget)) return false;
    const items = populatedItems(widget, this.#project);
    if (equal(items, widget.items)) return false;
    widget.items = items;
    schemaOf(widget.type).settle?.(widget);
    return true;
  }

  /**
   * Has each default follow files that have moved, so that the same change in the text is not taken for a new default.
   * Returns the new `file` of each widget that was given one since it was declared.
   */
  followFiles(follow: FollowValue, declared: readonly WidgetNode[]): [id: string, file: string][] {
    const written = new Map(declared.map(({ props }) => [props.id, props.file]));
    return this.nodes.flatMap(({ props: { id, file, channels } }): [string, string][] => {
      for (const channel of channels) channel.stringValue &&= String(follow(channel.id, channel.stringValue));
      const now = typeof file === 'string' && file !== written.get(id) ? String(follow('', file)) : file;
      return typeof now === 'string' && now !== file ? [[id, now]] : [];
    });
  }

  #noteModulation(widget: Widget): void {
    this.#modulations.add(getPath(widget, ['modulation', 'channel']));
  }

  #index(widget: Widget): void {
    this.#noteModulation(widget);
    for (const channel of widget.channels) {
      this.#byChannel.set(channel.id, [...this.boundTo(channel.id), { widget, channel }]);
    }
  }
}

/** The value that a channel starts with, and returns to when it is reset. */
export function startValue({ widget, channel }: BoundChannel): ChannelValue {
  const schema = schemaOf(widget.type);
  if (channel.type === 'string') return channel.stringValue ?? schema.startText?.(widget, channel) ?? '';
  const { defaultValue, min, max } = channel.range;
  return schema.channels.unbounded ? defaultValue : clamp(defaultValue, min, max);
}

/** Whether a channel holds the path of a file or folder for the orchestra to read. */
export function isFileChoice(bound: BoundChannel | undefined): boolean {
  return bound?.widget.type === 'fileButton' && bound.channel.type === 'string' && bound.widget.mode !== 'save';
}

/**
 * Whether a change of a channel is an order to the orchestra, which means nothing unless that is there to hear it. So is
 * the flip of a latched button that presets leave out and whose state cannot be seen.
 */
export function isAction({ widget, channel }: BoundChannel): boolean {
  if (channel.event !== 'valueChanged') return /^mouse(Press|Release)/.test(channel.event);
  if (widget.startsRun === true || widget.latched === false || (widget.type === 'fileButton' && widget.mode === 'save'))
    return true;
  if (widget.type !== 'button' || widget.persistence.preset || radioGroupOf(widget) !== undefined) return false;
  const looks = (state: string): Json => [
    getPath(widget, ['style', state]) ?? null,
    getPath(widget, ['label', 'text', state]) ?? null,
  ];
  return !widget.persistence.session && equal(looks('on'), looks('off'));
}

/** Whether a channel only carries actions, the pointer or a level, and so holds nothing worth keeping. */
export function isPassing({ widget, channel }: BoundChannel): boolean {
  if (widget.type === 'meter' || (widget.type === 'fileButton' && widget.mode === 'save')) return true;
  return widget.latched === false || /^mouse(Press|Release|Move|Inside)/.test(channel.event);
}

/** Whether a channel is on or off. An orchestra may take any change of one for a press. */
export function isSwitch(bound: BoundChannel | undefined): boolean {
  return ['button', 'checkBox', 'label', 'image'].includes(bound?.widget.type ?? '');
}

/** Whether automation keeps each of a control's values until the next, rather than gliding. */
export function isStepped(bound: BoundChannel | undefined): boolean {
  return bound !== undefined && (isSwitch(bound) || isList(bound.widget) || bound.widget.type === 'tabs');
}

/** The channels that go off when this one goes on. */
export function radioSiblings(widgets: WidgetSet, { widget, channel }: BoundChannel): readonly Channel[] {
  const group = radioGroupOf(widget);
  if (group === undefined || channel.event !== 'valueChanged') return NONE;
  return widgets.nodes.flatMap(({ props }) => {
    const other = props.channels.find(({ event }) => event === 'valueChanged');
    return other && other.id !== channel.id && radioGroupOf(props) === group ? other : [];
  });
}

/** The value that a control takes when given this one, or undefined when it can take none. */
export function fit({ widget, channel }: BoundChannel, value: ChannelValue): ChannelValue | undefined {
  const { range, type } = channel;
  const items = isList(widget) ? widget.items : (NONE as readonly string[]);
  const named = typeof value === 'string' && isList(widget) ? itemNamed(widget, value) : undefined;
  if (type === 'string')
    return (typeof value === 'number' ? items[Math.round(value - range.min)] : named) ?? String(value);
  const index = named === undefined ? -1 : items.indexOf(named);
  const number = index >= 0 ? range.min + index : toNumber(value);
  return number === undefined || schemaOf(widget.type).channels.unbounded ? number : quantise(number, range);
}

/**
 * The same for a value that was kept, which stays as exact as it was unless the range has since been narrowed. A list's
 * range follows items that may be yet to come.
 */
export function refit(bound: BoundChannel, value: ChannelValue): ChannelValue | undefined {
  const { widget, channel } = bound;
  if (typeof value !== channel.type) return fit(bound, value);
  if (typeof value === 'string' || isList(widget) || schemaOf(widget.type).channels.unbounded) return value;
  return clamp(value, channel.range.min, channel.range.max);
}

export type ValueOf = (channel: string) => ChannelValue | undefined;

/** A copy of a widget with each channel's current value in `range.value` or `stringValue`, as Cabbage's JSON has it. */
export function withValues(widget: Widget, valueOf: ValueOf): Widget {
  const copy = clone(widget);
  for (const channel of copy.channels) {
    const value = valueOf(channel.id) ?? startValue({ widget, channel });
    if (typeof value === 'string') channel.stringValue = value;
    else Object.assign(channel.range, { value });
  }
  return copy;
}
