/** The things that a link reads and writes, each seen as a number with a range. */

import { colourParts, toColour } from '../../format/interface/colour.ts';
import { fieldAt, toNumber, type Leaf } from '../../format/interface/fields.ts';
import { currentPaths, patchAt } from '../../format/interface/properties.ts';
import type { Json, JsonObject } from '../../format/json/json.ts';
import { splitProperty } from '../../format/links/links.ts';
import type { ChannelValue, Widget } from '../../format/model.ts';
import { schemaOf } from '../../format/widgets/index.ts';
import type { WriteOptions } from '../changes.ts';
import { clamp } from '../range.ts';
import type { WidgetSet } from '../widget-set.ts';
import { UNIT, type Span } from './link-maths.ts';

/** What links need of an instrument's state. */
export interface Linked {
  readonly widgets: WidgetSet;
  value(channel: string): ChannelValue | undefined;
  setControl(channel: string, value: ChannelValue, options: WriteOptions): void;
  write(channel: string, value: ChannelValue, options: WriteOptions): void;
  patch(name: string, loose: JsonObject): void;
}

export interface LinkEnd {
  span: Span;
  /** Whether what is written is clamped to the span. */
  bounded?: boolean;
  /** The widget whose property it is. */
  widget?: Widget;
  read(): number;
  write(value: number, options: WriteOptions): void;
}

const COLOUR_PARTS = ['r', 'g', 'b', 'a'];
const TEXT_DIGITS = 6;

/** Sums that should be equal differ in their last digits after a trip round two opposed links. */
function nearlyEqual(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-12 * Math.max(Math.abs(a), Math.abs(b));
}

function channelEnd(store: Linked, name: string): LinkEnd {
  const bound = store.widgets.boundTo(name)[0];
  const read = (): number => toNumber(store.value(name)) ?? 0;
  const range = bound && !schemaOf(bound.widget.type).channels.unbounded ? bound.channel.range : undefined;
  return {
    span: bound?.channel.range ?? UNIT,
    bounded: range !== undefined,
    read,
    write(value, options) {
      const limited = range ? clamp(value, range.min, range.max) : value;
      if (store.value(name) !== undefined && nearlyEqual(limited, read())) return;
      // A switch, a list or a whole number has nothing between its steps. Any other value keeps its precision.
      if (range && (range.increment >= 1 || bound?.channel.type === 'string')) store.setControl(name, value, options);
      else store.write(name, limited, options);
    },
  };
}

function leafAt(widget: Widget, path: string): Leaf | undefined {
  const schema = schemaOf(widget.type);
  const found = fieldAt(schema.fields, currentPaths(schema, path.split('.'))[0] ?? []);
  return found?.kind === 'group' ? leafAt(widget, `${path}.${found.parts?.[0] ?? ''}`) : found;
}

function propertyEnd(store: Linked, widget: Widget, name: string): LinkEnd {
  const part = COLOUR_PARTS.indexOf(name.slice(name.lastIndexOf('.') + 1));
  const isColour = part >= 0 && leafAt(widget, name.slice(0, -2))?.kind === 'colour';
  const path = isColour ? name.slice(0, -2) : name;
  const leaf = leafAt(widget, path);
  const current = (): Json | undefined => store.widgets.get(widget, path);
  const colour = (): number[] => colourParts(current()) ?? [0, 0, 0, 255];
  const written = (value: number): Json => {
    if (isColour) return toColour(colour().with(part, value * 255))!;
    if (leaf?.kind === 'boolean') return value >= 0.5;
    if (leaf?.kind === 'text') return String(Number(value.toPrecision(TEXT_DIGITS)));
    return clamp(value, leaf?.min ?? -Infinity, leaf?.max ?? Infinity);
  };
  return {
    widget,
    span: leaf?.min !== undefined && leaf.max !== undefined ? { min: leaf.min, max: leaf.max } : UNIT,
    bounded: isColour || leaf?.kind === 'boolean' || (leaf?.min !== undefined && leaf.max !== undefined),
    read: () => (isColour ? colour()[part]! / 255 : (toNumber(current()) ?? 0)),
    write(value) {
      if (written(value) !== current()) store.patch(widget.id, patchAt(path, written(value)));
    },
  };
}

/** A widget's channel, else a widget's property, else a channel that only Csound knows. */
export function findEnd(store: Linked, name: string): LinkEnd {
  for (const [id, path] of store.widgets.boundTo(name).length > 0 ? [] : splitProperty(name)) {
    const widget = store.widgets.find(id);
    if (widget) return propertyEnd(store, widget, path);
  }
  return channelEnd(store, name);
}
