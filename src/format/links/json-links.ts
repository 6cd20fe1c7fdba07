/** Reads an interface's links, and checks the names in them against its widgets. */

import { fieldAt } from '../interface/fields.ts';
import { currentPaths } from '../interface/properties.ts';
import { MODEL_VALUES } from '../interface/runtime-model.ts';
import { getPath, type Json } from '../json/json.ts';
import type { Widget, WidgetNode } from '../model.ts';
import { schemaOf } from '../widgets/index.ts';
import { readLinks, splitProperty, type Link, type LinkReport } from './links.ts';

/** A string in Csound code, with the opcode before it when that only reads the channel. */
const STRING = /(\b(?:cabbageGet\w*|chnget\w*|invalue)(?::\w+)?[ \t(]*)?"([^"\n]*)"/g;

function hasProperty(widget: Widget, path: string): boolean {
  const schema = schemaOf(widget.type);
  const [current = []] = currentPaths(schema, path.replace(/\.[rgba]$/, '').split('.'));
  return fieldAt(schema.fields, current) !== undefined || getPath(widget, current) !== undefined;
}

/** The sources of an interface's links that are a widget's channel or property. */
export function widgetSources(nodes: readonly WidgetNode[]): Set<string> {
  const sources = nodes.flatMap(({ links = [] }) => links.flatMap(({ from }) => from));
  if (sources.length === 0) return new Set();
  const channels = new Set(nodes.flatMap(({ props }) => props.channels.map(({ id }) => id)));
  const ids = new Set(nodes.map(({ props }) => props.id));
  const isProperty = (name: string): boolean => splitProperty(name).some(([id]) => ids.has(id) || channels.has(id));
  return new Set(sources.filter((name) => channels.has(name) || isProperty(name)));
}

/** `code` is the rest of the file, where a channel that no widget declares may be named. */
export function readCheckedLinks(
  list: Json | undefined,
  nodes: readonly WidgetNode[],
  code: string,
  warn: LinkReport,
): Link[] {
  const links = readLinks(list, warn);
  if (links.length === 0) return [];
  const channels = nodes.flatMap(({ props }) => props.channels.map(({ id }) => [id, props] as const));
  const widgets = new Map([...channels, ...nodes.map(({ props }) => [props.id, props] as const)]);
  const known = new Set([
    ...channels.map(([id]) => id),
    ...Object.keys(MODEL_VALUES),
    ...links.flatMap(([{ id }]) => [`${id}.enabled`, `${id}.reverse`]),
  ]);
  const strings = [...code.matchAll(STRING)];
  const inCode = new Set(strings.map(([, , text]) => text));
  // The lines that read a widget stay behind when it is deleted, and they cannot move a source.
  const movedByCode = new Set(strings.flatMap(([, reader, text]) => (reader ? [] : text)));
  const shown = nodes.map(({ props }) => props.parameter);
  for (const [side, other] of [
    ['from', 'to'],
    ['to', 'from'],
  ] as const) {
    const passedOn = new Set<unknown>([...links.flatMap(([link]) => link[other]), ...(side === 'to' ? shown : [])]);
    for (const [link, index] of links) {
      link[side].forEach((name, at) => {
        if (known.has(name) || (side === 'from' ? movedByCode : inCode).has(name)) return;
        const [id, path] = splitProperty(name).find(([each]) => widgets.has(each)) ?? [];
        if (id === undefined || path === undefined) {
          if (passedOn.has(name)) return;
          const unmoved = `No widget has a channel "${name}" and the Csound code only reads it, so it cannot move this link`;
          warn([index, side, at], inCode.has(name) ? unmoved : `No widget or Csound code has a channel "${name}"`);
        } else if (!hasProperty(widgets.get(id)!, path)) warn([index, side, at], `"${id}" has no property "${path}"`);
      });
    }
  }
  return links.map(([link]) => link);
}
