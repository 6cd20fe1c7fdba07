/** The top-level `links` list: each entry makes some channels or widget properties follow others. */

import { messageOf } from '../diagnostic.ts';
import { coerce, defaultsOf, expectation, field, type Leaf, type ValuesOf } from '../interface/fields.ts';
import { isObject, own, type Json, type JsonObject } from '../json/json.ts';
import { formulaName, parseFormula } from './formula.ts';

export const MAX_LINKS = 5000;
export const MAX_LINK_ENDS = 1000;
const DEEPEST_PROPERTY = 16;

export const MUX_FUNCTIONS = ['max', 'min', '-max', '-min', '>', '>=', '<', '<=', '='] as const;
export type MuxFunction = (typeof MUX_FUNCTIONS)[number];

export const RESPONSE_CURVES = [
  'linear',
  'square',
  'square_root',
  'exp',
  'exp1',
  'exp2',
  'exp3',
  'log',
  'log1',
  'log2',
  'log3',
] as const;
export type ResponseCurve = (typeof RESPONSE_CURVES)[number];

export const LINK_FIELDS = {
  id: field.text('', 'Lets other links set `ID.enabled` and `ID.reverse`.'),
  from: field.list([], 'The sources: channels, or widget properties.'),
  to: field.list([], 'The targets: channels, or widget properties such as `lamp.style.opacity`.'),
  muxFunction: field.choice(MUX_FUNCTIONS, 'Makes one value of the sources. A comparison gives 1 or 0.'),
  responseCurve: field.choice(RESPONSE_CURVES, 'Bends the value.'),
  formula: field.text('', 'Used in place of the curve; `x` is the value.'),
  reverse: field.boolean(false, 'Turns the result upside down.'),
  normalized: field.boolean(false, 'Links places in the ranges, from 0 to 1, in place of values.'),
  enabled: field.boolean(true, 'False leaves the targets alone.'),
  triggerMin: field.optional(field.number(0, 'Below this value the targets are left alone.')),
  triggerMax: field.optional(field.number(1, 'Above this value the targets are left alone.')),
  triggerCondition: field.choice(['always', 'modify'], '"modify" acts only when a source changes, not on loading.'),
  mode: field.choice(['value', 'diff'], '"diff" moves the targets by as much as the result moved.'),
};

export type Link = ValuesOf<typeof LINK_FIELDS>;

export type LinkReport = (path: (string | number)[], message: string) => void;

/** A link's properties with the defaults filled in. `refuse` is told of those that are left out. */
export function linkValues(entry: JsonObject, refuse?: (key: string, member: Leaf | undefined) => void): Link {
  const values = defaultsOf(LINK_FIELDS);
  for (const [key, written] of Object.entries(entry)) {
    const member = own<Leaf>(LINK_FIELDS, key);
    const listed = member?.kind === 'list' && typeof written === 'string' ? written.split(/\s*;\s*/) : written;
    const value = member && coerce(member, listed);
    if (value !== undefined) values[key] = Array.isArray(value) ? value.filter((name) => name !== '') : value;
    else if (key !== '//') refuse?.(key, member);
  }
  return values as Link;
}

function quotingHint(formula: string, from: readonly string[]): string {
  const bare = from.find((name) => name !== 'x' && formula.includes(name) && !formula.includes(formulaName(name)));
  return bare === undefined ? '' : `. Write ${formulaName(bare)} with its quotes`;
}

/** Why a link with these sources cannot have this formula, if it cannot. */
export function formulaProblem(formula: string, from: readonly string[]): string | undefined {
  try {
    const names = formula.trim() === '' ? [] : parseFormula(formula).sources;
    const stray = names.find((name) => !from.includes(name));
    if (stray === undefined) return undefined;
    return `The formula uses "${stray}", which is neither x nor in "from"${quotingHint(formula, from)}`;
  } catch (error) {
    return messageOf(error) + quotingHint(formula, from);
  }
}

function readLink(entry: JsonObject, warn: LinkReport): Link | undefined {
  let sound = true;
  const skip = (key: string, reason: string): void => {
    sound = false;
    warn([key], `${reason}, so this link is skipped`);
  };
  const link = linkValues(entry, (key, member) => {
    if (member) skip(key, `"${key}" must be ${expectation(member)}`);
    else warn([key], `A link has no property "${key}"`);
  });
  for (const key of ['from', 'to'] as const) {
    if (link[key].length === 0) skip(key, `"${key}" names no channel`);
    if (link[key].length > MAX_LINK_ENDS) skip(key, `"${key}" has more than ${MAX_LINK_ENDS} names`);
  }
  const problem = formulaProblem(link.formula, link.from);
  if (problem !== undefined) skip('formula', problem);
  return sound ? link : undefined;
}

/** Each sound link with its place in the list. A faulty one is reported and left out. */
export function readLinks(list: Json | undefined, warn: LinkReport): [link: Link, index: number][] {
  if (list === undefined) return [];
  if (!Array.isArray(list) || list.length > MAX_LINKS) {
    warn([], `"links" must be a list of at most ${MAX_LINKS} links, so it is skipped`);
    return [];
  }
  return list.flatMap((entry, index): [Link, number][] => {
    if (!isObject(entry)) warn([index], 'A link must be an object, so this is skipped');
    if (!isObject(entry) || Object.keys(entry).join() === '//') return [];
    const link = readLink(entry, (path, message) => warn([index, ...path], message));
    return link ? [[link, index]] : [];
  });
}

/** The ways to read a name as a widget and a path, the longest widget name first: a name may itself hold dots. */
export function splitProperty(name: string): [widget: string, path: string][] {
  const dots = [...name.matchAll(/\./g)].map(({ index }) => index);
  return dots
    .slice(-DEEPEST_PROPERTY)
    .reverse()
    .map((dot) => [name.slice(0, dot), name.slice(dot + 1)]);
}
