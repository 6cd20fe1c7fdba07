/** Lays a theme and a named style under a widget's own properties. It needs no colour maths, so the engine can do it too. */

import { fieldAt, leavesOf } from '../interface/fields.ts';
import { strictPatch, type Report } from '../interface/properties.ts';
import type { WidgetSchema } from '../interface/schema.ts';
import { clone, getPath, mergeInto, own, setPath, type Json, type JsonObject } from '../json/json.ts';
import type { Styling } from '../model.ts';
import { nearest } from '../spelling.ts';
import type { Palette } from './palette.ts';
import { resolveColour } from './tokens.ts';

/** What tells one widget from another, and so is never shared. */
const NOT_SHARED = /^(id|styleName|bounds\.(left|top))$/;

/** Turns tokens into colours in place: in every colour field, and in lists and JSON under a key that says "color". */
function resolveTokens(schema: WidgetSchema, patch: JsonObject, palette: Palette): void {
  const visit = (value: Json, path: string[]): void => {
    if (typeof value === 'object') {
      for (const [key, member] of Object.entries(value ?? {})) visit(member, [...path, key]);
    } else if (typeof value === 'string' && value.startsWith('@')) {
      const isColour = fieldAt(schema.fields, path)?.kind === 'colour' || path.some((key) => /colou?r/i.test(key));
      if (isColour) setPath(patch, path, resolveColour(value, palette));
    }
  };
  visit(patch, []);
}

/** What a named style gives a type. One style may serve several types, so what a type lacks is left out. */
export function stylePatch(schema: WidgetSchema, style: JsonObject, report?: Report): JsonObject {
  const written = strictPatch(schema, style, report);
  const patch: JsonObject = {};
  for (const [path] of leavesOf(schema.fields)) {
    const value = getPath(written, path);
    if (value !== undefined && !NOT_SHARED.test(path.join('.'))) setPath(patch, path, value);
  }
  return patch;
}

/** A strict patch with the named style that it gives laid under it, and colours for its tokens. */
export function restyled(schema: WidgetSchema, written: JsonObject, styling?: Styling, report?: Report): JsonObject {
  const name = typeof written.styleName === 'string' ? written.styleName : '';
  const style = own(styling?.styles ?? {}, name);
  if (name !== '' && !style) {
    const closest = nearest(name, Object.keys(styling?.styles ?? {}));
    report?.(['styleName'], `"styles" has no "${name}"${closest ? `. Did you mean "${closest}"?` : ''}`);
  }
  const patch = style ? stylePatch(schema, style) : written;
  if (style) mergeInto(patch, written);
  if (styling) resolveTokens(schema, patch, styling.palette);
  return patch;
}

/** What each palette gives each type. A form has one palette and few types, but may have a thousand widgets. */
const themePatches = new WeakMap<Palette, Map<WidgetSchema, JsonObject>>();

function themePatch(schema: WidgetSchema, palette: Palette): JsonObject {
  const known = themePatches.get(palette) ?? new Map<WidgetSchema, JsonObject>();
  let patch = known.get(schema);
  if (!patch) {
    patch = { style: { focusColor: palette.focus } };
    mergeInto(patch, schema.themed?.(palette) ?? {});
    themePatches.set(palette, known.set(schema, patch));
  }
  return clone(patch);
}

/** All that a widget has beyond its type's defaults: the theme, then its named style, then what is `written`. */
export function styledPatch(schema: WidgetSchema, written: JsonObject, styling?: Styling, report?: Report): JsonObject {
  const styled = restyled(schema, written, styling, report);
  if (!styling?.theme || !schema.themed) return styled;
  const patch = themePatch(schema, styling.palette);
  mergeInto(patch, styled);
  return patch;
}
