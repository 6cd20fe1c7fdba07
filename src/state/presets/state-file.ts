/** State files, as `cabbageSaveState` writes them. A preset is one of these too. */

import { savedFor } from '../../format/cabbage2/snaps.ts';
import { toNumber } from '../../format/interface/fields.ts';
import { getPath, isObject, type Json, type JsonObject } from '../../format/json/json.ts';
import type { ChannelValue, Widget } from '../../format/model.ts';
import { withValues, type ValueOf, type WidgetSet } from '../widget-set.ts';

const STATE_VERSION = 1;

export type State = { savoyStateVersion: number; cabbageWidgetsState: JsonObject[] };

/** What loading a state does. */
export interface StateChanges {
  values: [channel: string, value: ChannelValue][];
  patches: [widget: Widget, loose: JsonObject][];
}

/** The channels of every widget that presets include; those named in `inFull` are stored with all their properties. */
export function captureState(widgets: WidgetSet, valueOf: ValueOf, inFull: readonly string[] = []): State {
  const full = new Set(inFull.map((name) => widgets.find(name)));
  const entries = widgets.nodes.flatMap(({ props }): JsonObject[] => {
    if (!props.persistence.preset || (props.channels.length === 0 && !full.has(props))) return [];
    const { populate: _populate, value: _value, ...whole } = withValues(props, valueOf);
    return [full.has(props) ? whole : { id: whole.id, channels: whole.channels }];
  });
  return { savoyStateVersion: STATE_VERSION, cabbageWidgetsState: entries };
}

function entriesOf(list: Json | undefined): JsonObject[] {
  return (Array.isArray(list) ? list : []).filter(isObject);
}

function widgetOf({ id, channels }: JsonObject, widgets: WidgetSet): Widget | undefined {
  const names = [id, entriesOf(channels)[0]?.id].filter((name) => typeof name === 'string');
  return names.map((name) => widgets.find(name)).find(Boolean);
}

/** The entries of a state that belong to none of these widgets. */
export function unmatchedEntries(state: Json, widgets: WidgetSet): JsonObject[] {
  return entriesOf(getPath(state, ['cabbageWidgetsState'])).filter((entry) => !widgetOf(entry, widgets));
}

/** The values that an entry holds, going by what it says of its own channels. */
export function savedValues({ channels }: JsonObject): StateChanges['values'] {
  return entriesOf(channels).flatMap((channel): StateChanges['values'] => {
    const value = channel.type === 'string' ? channel.stringValue : toNumber(getPath(channel, ['range', 'value']));
    const isValue = typeof value === 'string' || typeof value === 'number';
    return typeof channel.id === 'string' && isValue ? [[channel.id, value]] : [];
  });
}

/** Works out what a preset of a Cabbage 2 `.snaps` file asks of these widgets. */
export function readSnap(preset: JsonObject, widgets: WidgetSet): StateChanges {
  const changes: StateChanges = { values: [], patches: [] };
  for (const { props } of widgets.nodes) {
    if (!props.persistence.preset) continue;
    const { values, file } = savedFor(props, preset);
    if (file !== undefined && file !== props.file) changes.patches.push([props, { file }]);
    changes.values.push(...values);
  }
  return changes;
}

/** Works out what a state asks of these widgets. Throws when it is not a state. */
export function readState(state: Json, widgets: WidgetSet): StateChanges {
  const list = getPath(state, ['cabbageWidgetsState']);
  if (!Array.isArray(list)) throw new Error('it has no "cabbageWidgetsState" list');
  if (Number(getPath(state, ['savoyStateVersion']) ?? STATE_VERSION) > STATE_VERSION) {
    throw new Error('it was saved by a newer Savoy');
  }
  const changes: StateChanges = { values: [], patches: [] };
  const visit = (entry: JsonObject): void => {
    const { channels, children, persistence: _persistence, ...properties } = entry;
    entriesOf(children).forEach(visit);
    const saved = entriesOf(channels);
    const widget = widgetOf(entry, widgets);
    if (!widget || !widget.persistence.preset) return;
    if (entry.type !== undefined) changes.patches.push([widget, properties]);
    for (const { id, type } of widget.channels) {
      const channel = saved.find((other) => other.id === id);
      const value = type === 'string' ? channel?.stringValue : toNumber(getPath(channel, ['range', 'value']));
      if (typeof value === type) changes.values.push([id, value as ChannelValue]);
    }
  };
  entriesOf(list).forEach(visit);
  return changes;
}
