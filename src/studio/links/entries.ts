/** The links as they are written, faulty ones too, and the names that they may use. */

import { Draft, editingObstacle, linkList } from '../../format/edits/index.ts';
import type { FileTree } from '../../format/files/files.ts';
import { leavesOf } from '../../format/interface/fields.ts';
import { isObject } from '../../format/json/json.ts';
import { readCheckedLinks } from '../../format/links/json-links.ts';
import { linkValues, type Link } from '../../format/links/links.ts';
import type { Instrument } from '../../format/model.ts';
import { schemaOf } from '../../format/widgets/index.ts';

export interface Entry {
  /** Its place in the list. */
  index: number;
  link: Link;
  problems: string[];
  /** Where it starts in the text. */
  offset: number | undefined;
}

const MAX_SUGGESTIONS = 60;
const USUAL_PROPERTIES = ['style.opacity', 'visible', 'active'];

export function readEntries(instrument: Instrument, files: FileTree): Entry[] {
  const { source, text, widgets } = instrument;
  const list = source && editingObstacle(instrument) === undefined ? linkList(new Draft(instrument, files)) : undefined;
  if (!list || !source) return [];
  const entries = list.entries.map(({ value }, index): Entry | undefined => {
    const { json } = value;
    if (!isObject(json) || Object.keys(json).join() === '//') return undefined;
    return { index, link: linkValues(json), problems: [], offset: [...value.print()][0]?.at };
  });
  const code = source.file === instrument.path ? text.slice(0, source.from) + text.slice(source.to) : text;
  readCheckedLinks(list.json, widgets, code, ([index], message) => entries[Number(index)]?.problems.push(message));
  return entries.filter((entry) => entry !== undefined);
}

/** The channels that carry numbers, in written order. */
function channelsOf({ widgets }: Instrument): string[] {
  const channels = widgets.flatMap(({ props }) => props.channels.filter(({ type }) => type === 'number'));
  return [...new Set(channels.map(({ id }) => id))];
}

/** Channels and common properties; after a widget's id and a dot, every property of it that a link can set. */
export function suggestions(instrument: Instrument, typed: string): string[] {
  const widgets = instrument.widgets.map(({ props }) => props);
  const owner = widgets.find(({ id }) => typed.startsWith(`${id}.`));
  const paths = [...leavesOf(owner ? schemaOf(owner.type).fields : {})].flatMap(([path, { kind }]) => {
    if (kind === 'colour') return [...'rgba'].map((part) => `${path.join('.')}.${part}`);
    return kind === 'number' || kind === 'size' || kind === 'boolean' ? path.join('.') : [];
  });
  const names = owner
    ? paths.map((path) => `${owner.id}.${path}`)
    : [
        ...channelsOf(instrument),
        ...widgets.slice(1).flatMap(({ id }) => USUAL_PROPERTIES.map((path) => `${id}.${path}`)),
      ];
  return names.filter((name) => name.toLowerCase().includes(typed.toLowerCase())).slice(0, MAX_SUGGESTIONS);
}
