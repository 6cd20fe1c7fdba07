/** Presets and the MIDI map know controls by name, so they follow a rename. */

import type { Node } from 'jsonc-parser';
import type { FileEdit } from '../../format/edits/index.ts';
import { parseJson } from '../../format/json/json-text.ts';

export interface Renaming {
  from: string;
  to: string;
  /** Which of the two lost the old name. One widget may have had it for both. */
  widget: boolean;
  channel: boolean;
}

function member(node: Node | undefined, key: string): Node | undefined {
  return node?.children?.find(({ type, children }) => type === 'property' && children?.[0]?.value === key)
    ?.children?.[1];
}

function items(node: Node | undefined, key: string): Node[] {
  return member(node, key)?.children ?? [];
}

function namesIn(root: Node, { widget, channel }: Renaming): (Node | undefined)[] {
  const ofEntry = (entry: Node): (Node | undefined)[] => [
    widget ? member(entry, 'id') : undefined,
    ...(channel ? items(entry, 'channels').map((one) => member(one, 'id')) : []),
    ...items(entry, 'children').flatMap(ofEntry),
  ];
  if (member(root, 'cabbageWidgetsState')) return items(root, 'cabbageWidgetsState').flatMap(ofEntry);
  if (!channel) return [];
  if (member(root, 'savoyMidiMapVersion')) return items(root, 'mappings').map((one) => member(one, 'channel'));
  // A .snaps file has the channels as the keys of each preset.
  return (root.children ?? [])
    .flatMap(({ children }) => children?.[1]?.children ?? [])
    .map(({ children }) => children?.[0]);
}

/** The edits for one file. One that is not JSON is left alone. */
export function renameInSaved(path: string, text: string, renaming: Renaming): FileEdit[] {
  const parsed = parseJson(text);
  return (parsed.fault ? [] : namesIn(parsed.root, renaming)).flatMap((node) =>
    node?.value === renaming.from
      ? { path, from: node.offset, to: node.offset + node.length, insert: JSON.stringify(renaming.to) }
      : [],
  );
}
