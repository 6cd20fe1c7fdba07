/** Decides whether what an instrument wrote is a path, JSON or Cabbage 2's identifiers, and what it then means. */

import { bareChange, bareValue, identifierChange, type Change } from '../../../format/cabbage2/live.ts';
import { fieldAt } from '../../../format/interface/fields.ts';
import { currentPaths, patchAt } from '../../../format/interface/properties.ts';
import { getPath, type Json } from '../../../format/json/json.ts';
import type { Widget } from '../../../format/model.ts';
import { schemaOf } from '../../../format/widgets/index.ts';
import type { WidgetSet } from '../../../state/widget-set.ts';
import { readMembers } from './json-arguments.ts';

export type { Change };

/** Whether a path means something to a widget in Cabbage 3, in a current or an older spelling. */
function isKnown(widget: Widget, path: string): boolean {
  const schema = schemaOf(widget.type);
  const keys = path.split('.');
  const [current = keys] = currentPaths(schema, keys);
  return current !== keys || fieldAt(schema.fields, keys) !== undefined || getPath(widget, keys) !== undefined;
}

/** What a string with no value after it does to a widget. */
export function textChange(set: WidgetSet, widget: Widget, text: string): Change {
  return /^\s*["{]/.test(text) ? { patch: readMembers(text), values: [] } : identifierChange(set, widget, text);
}

/** What a path and its value do. A name that both versions have takes the meaning of the file's own version. */
export function pathChange(set: WidgetSet, widget: Widget, path: string, value: Json, legacy: boolean): Change {
  const bare = legacy || !isKnown(widget, path) ? bareChange(set, widget, path, [value]) : undefined;
  const counts = bare && (bare.values.length > 0 || Object.keys(bare.patch).length > 0);
  return counts ? bare : { patch: patchAt(path, value), values: [] };
}

export function pathValue(set: WidgetSet, widget: Widget, path: string, legacy: boolean): Json | undefined {
  const [current, bare] = [set.get(widget, path), bareValue(widget, path)];
  return legacy || current === undefined ? (bare ?? current) : current;
}
