/** Carries moved files into the text of presets, changing nothing else in it. */

import { applyEdits as applyJsonEdits, modify, type Node } from 'jsonc-parser';
import { unescapeXml } from '../../format/cabbage2/imports.ts';
import { applyEdits, type FileEdit } from '../../format/edits/text-edit.ts';
import { parseJson } from '../../format/json/json-text.ts';
import type { FollowValue } from '../changes.ts';
import { items, member } from '../renames.ts';

/** A value's node, with its channel; a widget's `file` has none. */
type Saved = [channel: string, node: Node | undefined];

function membersOf(object: Node | undefined): Saved[] {
  const members = object?.type === 'object' ? (object.children ?? []) : [];
  return members.map(({ children = [] }) => [String(children[0]?.value), children[1]]);
}

function inEntry(entry: Node): Saved[] {
  const values = items(entry, 'channels').flatMap((channel): Saved[] => {
    const id = String(member(channel, 'id')?.value);
    return [
      [id, member(channel, 'stringValue')],
      [id, member(member(channel, 'range'), 'value')],
    ];
  });
  return [['', member(entry, 'file')], ...values, ...items(entry, 'children').flatMap(inEntry)];
}

function savedIn(root: Node): Saved[] {
  if (member(root, 'cabbageWidgetsState'))
    return [...items(root, 'cabbageWidgetsState').flatMap(inEntry), ...membersOf(member(root, 'savoyChannels'))];
  const values = membersOf(root).flatMap(([, preset]) => membersOf(preset));
  return values.map(([channel, node]) => (node?.type === 'object' ? ['', member(node, 'file')] : [channel, node]));
}

function followInXml(text: string, follow: FollowValue): string {
  return text.replace(
    /(?<=\s)([^\s="']+)(\s*=\s*)("[^"]*"|'[^']*')/g,
    (whole, name: string, sign: string, quoted: string) => {
      const written = unescapeXml(quoted.slice(1, -1));
      const value = /^\d+(\.0*)?$/.test(written) ? Number(written) : written;
      const now = name === 'PresetName' ? value : follow(name, value);
      const escaped = String(now).replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');
      return now === value ? whole : `${name}${sign}"${escaped}"`;
    },
  );
}

/** The text of a preset or a `.snaps` file after a move. One that cannot be read is left alone. */
export function followInSaved(text: string, follow: FollowValue): string {
  if (text.trimStart().startsWith('<')) return followInXml(text, follow);
  const parsed = parseJson(text);
  const edits = (parsed.fault ? [] : savedIn(parsed.root)).flatMap(([channel, node]): FileEdit | [] => {
    if (node?.type !== 'string' && node?.type !== 'number') return [];
    const now = follow(channel, node.value as string | number);
    return now === node.value
      ? []
      : { path: '', from: node.offset, to: node.offset + node.length, insert: JSON.stringify(now) };
  });
  return applyEdits(text, edits, '');
}

/** The text of a preset with another `instrument` or `name`. */
export function withHeading(text: string, key: 'instrument' | 'name', value: string): string {
  return applyJsonEdits(text, modify(text, [key], value, { getInsertionIndex: () => 0 }));
}
