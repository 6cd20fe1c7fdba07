/** State files, as `cabbageSaveState` writes them. A preset is one of these too. */

import { savedFor } from '../../format/cabbage2/snaps.ts';
import {
  decodeTables,
  decodeValues,
  encodeTables,
  type ChannelValues,
  type Snapshot,
} from '../../format/files/snapshot.ts';
import { toNumber } from '../../format/interface/fields.ts';
import { getPath, isObject, type Json, type JsonObject } from '../../format/json/json.ts';
import type { ChannelValue, Widget } from '../../format/model.ts';
import { STATE_DATA_CHANNEL, withValues, type ValueOf, type WidgetSet } from '../widget-set.ts';

const STATE_VERSION = 1;

export type StateFile = JsonObject & { savoyStateVersion: number; cabbageWidgetsState: JsonObject[] };

/** What loading a state does. */
export interface StateChanges {
  values: [channel: string, value: ChannelValue][];
  patches: [widget: Widget, loose: JsonObject][];
}

export type Preset = Snapshot & Pick<StateChanges, 'patches'>;

/** The channels of every widget that presets include; those named in `inFull` are stored with all their properties. */
export function writeStateFile(widgets: WidgetSet, valueOf: ValueOf, inFull: readonly string[] = []): StateFile {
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

/** A preset as a state file. What belongs to no widget stands beside their list, where Cabbage does not look. */
export function presetFile(
  { values, tables = [] }: Snapshot,
  widgets: WidgetSet,
  inFull: readonly string[],
): StateFile {
  const byChannel = new Map(values);
  const loose = values.filter(([channel]) => widgets.boundTo(channel).length === 0);
  return {
    ...writeStateFile(widgets, (channel) => byChannel.get(channel), inFull),
    ...(loose.length > 0 && { savoyChannels: Object.fromEntries(loose) }),
    ...(tables.length > 0 && { savoyTables: encodeTables(tables) }),
  };
}

/** The values that an entry holds, going by what it says of its own channels. */
function savedValues({ channels }: JsonObject): ChannelValues {
  return entriesOf(channels).flatMap((channel): ChannelValues => {
    const value = channel.type === 'string' ? channel.stringValue : toNumber(getPath(channel, ['range', 'value']));
    const isValue = typeof value === 'string' || typeof value === 'number';
    return typeof channel.id === 'string' && isValue ? [[channel.id, value]] : [];
  });
}

/** A state file as a preset. It may name widgets that the orchestra has yet to create. Throws when it is not one. */
export function readPresetFile(file: JsonObject, widgets: WidgetSet): Preset {
  const { values, patches } = readState(file, widgets);
  const absent = entriesOf(file.cabbageWidgetsState).filter((entry) => !widgetOf(entry, widgets));
  const loose = [...absent.flatMap(savedValues), ...decodeValues(file.savoyChannels)];
  return { scope: 'preset', values: [...loose, ...values], patches, tables: decodeTables(file.savoyTables) };
}

/** Works out what a preset of a Cabbage 2 `.snaps` file asks of these widgets. */
export function readSnap(preset: JsonObject, widgets: WidgetSet): Preset {
  const changes: StateChanges = { values: [], patches: [] };
  for (const { props } of widgets.nodes) {
    if (!props.persistence.preset) continue;
    const { values, file } = savedFor(props, preset);
    if (file !== undefined && file !== props.file) changes.patches.push([props, { file }]);
    changes.values.push(...values);
  }
  const data = preset[STATE_DATA_CHANNEL];
  if (typeof data === 'string') changes.values.push([STATE_DATA_CHANNEL, data]);
  return { ...changes, tables: decodeTables(preset.savoyTables) };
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
