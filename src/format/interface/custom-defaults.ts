/** A custom widget's defaults are in its class, so they are known only once its script has run. */

import { clone, isObject, mergeInto, type Json, type JsonObject } from '../json/json.ts';
import type { WidgetNode } from '../model.ts';
import { readWidget } from './widget.ts';

function objects(list: Json | undefined): JsonObject[] {
  return (Array.isArray(list) ? list : []).map((entry) => (isObject(entry) ? entry : { id: entry }));
}

function over(defaults: JsonObject, written: JsonObject = {}): JsonObject {
  const merged = clone(defaults);
  mergeInto(merged, written);
  return merged;
}

/** The node as if its class's `props` had been written under its own properties. Channels pair up in order. */
export function withCustomDefaults(node: WidgetNode, defaults: JsonObject | undefined): WidgetNode {
  const { written, props } = node;
  if (!written || !defaults) return node;
  const own = Array.isArray(written.channels)
    ? objects(written.channels)
    : props.channels.map(({ id }) => ({ id, range: written.range ?? {} }));
  const usual = objects(clone(defaults.channels ?? []));
  // A class's live value would otherwise win over the starting value that the instrument gives.
  for (const { range } of usual) if (isObject(range)) delete range.value;
  const channels = (own.length > 0 ? own : usual).map((channel, index) => over(usual[index] ?? {}, channel));
  return { ...node, props: readWidget(props.type, { ...over(defaults, written), id: props.id, channels }, props.id) };
}
