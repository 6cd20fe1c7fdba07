/** Adds, changes and removes the entries of `links`. They are known by their place in the list as written. */

import type { Leaf } from '../interface/fields.ts';
import { equal, type Json, type JsonObject } from '../json/json.ts';
import { LINK_FIELDS, type Link } from '../links/links.ts';
import type { Draft } from './draft.ts';
import type { Syntax } from './syntax.ts';

export function linkList(draft: Draft): Syntax | undefined {
  const list = draft.root.find('links') ?? draft.form.find('links');
  return list?.kind === 'array' ? list : undefined;
}

/** Returns its place. */
export function addLink(draft: Draft, link: JsonObject): number {
  const index = linkList(draft)?.entries.length ?? 0;
  draft.setSetting(['links', index], link);
  return index;
}

/** A default, or undefined, is not written. */
export function setLinkProperty(draft: Draft, index: number, key: keyof Link, value: Json | undefined): void {
  const { kind, default: usual }: Leaf = LINK_FIELDS[key];
  draft.setSetting(['links', index, key], kind !== 'list' && equal(value, usual) ? undefined : value);
}

export function removeLink(draft: Draft, index: number): void {
  draft.setSetting(linkList(draft)?.entries.length === 1 ? ['links'] : ['links', index], undefined);
}
