/** Writes widgets as short, readable JSON. */

import { defaultsOf } from '../interface/fields.ts';
import { equal, getPath, isObject, own, type Json, type JsonObject } from '../json/json.ts';
import { schemaOf } from '../widgets/index.ts';

const WIDTH = 120;
const INDENT = '  ';

/** The order in which a reader looks for a widget's keys; the rest follow, then the style and the children. */
const FIRST_KEYS = ['//', 'type', 'id', 'caption', 'size', 'bounds', 'channels', 'identChannel', 'label', 'items'];
const LAST_KEYS = ['style', 'children'];

export function ordered(widget: JsonObject): JsonObject {
  const middle = Object.keys(widget).filter((key) => !FIRST_KEYS.includes(key) && !LAST_KEYS.includes(key));
  const keys = [...FIRST_KEYS, ...middle, ...LAST_KEYS].filter((key) => Object.hasOwn(widget, key));
  return Object.fromEntries(keys.map((key) => [key, widget[key]!]));
}

function without(object: JsonObject, defaults: Json | undefined): JsonObject {
  const kept = Object.entries(object).flatMap(([key, value]): [string, Json][] => {
    const usual = isObject(defaults) ? own(defaults, key) : undefined;
    const rest = isObject(value) ? without(value, usual) : value;
    return equal(value, usual) || equal(rest, {}) ? [] : [[key, rest]];
  });
  return Object.fromEntries(kept);
}

/** A widget less everything that its type supplies by default. */
export function withoutDefaults(widget: JsonObject & { type: string }): JsonObject {
  const { fields, channels: rules } = schemaOf(widget.type);
  const defaults = defaultsOf(fields);
  // Bounds read best whole, and `session` follows `preset` unless it is written.
  delete defaults.bounds;
  defaults.persistence = { preset: true };
  const short = without(widget, defaults);
  if (Array.isArray(widget.channels)) {
    short.channels = widget.channels.filter(isObject).map((channel, position) => {
      const range: JsonObject = { min: 0, max: 1, skew: 1, increment: rules.increment ?? 0.001 };
      if (rules.needs[position] !== 'high') range.defaultValue = 0;
      const { id, ...rest } = without(channel, { type: 'number', range });
      return id === undefined ? rest : { id, ...rest };
    });
    if (short.channels.every((channel) => equal(channel, {}))) delete short.channels;
  }
  const text = getPath(widget, ['label', 'text']);
  if (isObject(short.label) && isObject(text) && text.on === text.off) short.label.text = text.on ?? '';
  return short;
}

/** Csound looks for its own tags in the whole file, strings included. */
function literal(value: Json): string {
  return JSON.stringify(value).replace(/<(?=\/?(Cabbage|Cs[A-Zo]))/g, '\\u003c');
}

function oneLine(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(oneLine).join(', ')}]`;
  if (!isObject(value)) return literal(value);
  const members = Object.entries(value).map(([key, member]) => `${literal(key)}: ${oneLine(member)}`);
  return members.length > 0 ? `{ ${members.join(', ')} }` : '{}';
}

/** Whatever fits on a line stays on one, except a widget, whose properties each get their own. */
export function formatJson(value: Json, indent = '', taken = 0): string {
  if (value === null || typeof value !== 'object') return literal(value);
  const isWidget = (each: Json): boolean => isObject(each) && 'type' in each && ('bounds' in each || 'style' in each);
  const opens = [value].flat().some(isWidget) || (isObject(value) && 'widgets' in value);
  const line = opens ? undefined : oneLine(value);
  if (line !== undefined && indent.length + taken + line.length < WIDTH) return line;
  const inner = indent + INDENT;
  const members = Array.isArray(value)
    ? value.map((item) => formatJson(item, inner))
    : Object.entries(value).map(([key, member]) => `${literal(key)}: ${formatJson(member, inner, key.length + 4)}`);
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return `${open}\n${members.map((member) => inner + member).join(',\n')}\n${indent}${close}`;
}
