/** Copies, pastes and duplicates widgets as text, so that their comments and unknown keys go with them. */

import { declaredId, readChannels } from '../interface/channels.ts';
import { parseJson } from '../json/json-text.ts';
import { own } from '../json/json.ts';
import { isBuiltIn, schemaOf } from '../widgets/index.ts';
import { setChannelProperty } from './channels.ts';
import { isForm, type Draft } from './draft.ts';
import { Names } from './names.ts';
import { setBounds } from './properties.ts';
import {
  boundsOnForm,
  childrenOf,
  cornerOf,
  insertText,
  listOf,
  outermost,
  pinNames,
  type Point,
} from './structure.ts';
import { Syntax } from './syntax.ts';
import { setAt } from './tree.ts';
import { reindent } from './trivia.ts';

/** Gives a copy, and the widgets in it, names that are free. `renamed` keeps shared channels shared among the copies. */
function makeUnique(draft: Draft, widget: Syntax, names: Names, renamed = new Map<string, string>()): void {
  const rename = (name: string): string => renamed.get(name) ?? renamed.set(name, names.claim(name)).get(name)!;
  const written = draft.written(widget);
  const id = declaredId(written);
  // No name is made of a lone NUL, so it marks the channels that take theirs from the widget's.
  readChannels(written, schemaOf(written.type), '\0').forEach((channel, index) => {
    if (channel.id.startsWith('\0') || rename(channel.id) === channel.id) return;
    setChannelProperty(draft, widget, index, ['id'], rename(channel.id));
  });
  if (id !== undefined && rename(id) !== declaredId(draft.written(widget))) {
    const holder = [[], ['channel'], ['channels']].find((path) => widget.find(...path, 'id')) ?? [];
    setAt(widget, [...holder, 'id'], rename(id), draft.style);
  }
  for (const child of childrenOf(draft, widget)) makeUnique(draft, child, names, renamed);
}

function copyOf(widget: Syntax): Syntax {
  return new Syntax(reindent(widget.toString(), widget.indent, ''));
}

function shift(draft: Draft, widget: Syntax, by: Point): void {
  const { left, top } = draft.read(widget).bounds;
  setBounds(draft, widget, { left: left + by.left, top: top + by.top });
}

/** Widgets as a JSON array, with their positions counted from the form. */
export function copyWidgets(draft: Draft, widgets: readonly Syntax[]): string {
  const copies = outermost(draft, widgets).map((widget) => {
    const copy = copyOf(widget);
    const { left, top } = boundsOnForm(draft, widget);
    setBounds(draft, copy, { left, top });
    return `  ${reindent(copy.toString(), '', '  ')}`;
  });
  return `[\n${copies.join(',\n')}\n]`;
}

/** The widgets in a text: one, several with commas between, an array of them or a whole interface. */
function widgetsInText(draft: Draft, text: string): Syntax[] {
  const list = `[${text}\n]`;
  if (parseJson(list).fault) return [];
  const gather = (node: Syntax | undefined): Syntax[] => {
    if (!node) return [];
    if (node.kind === 'array') return node.entries.flatMap(({ value }) => gather(value));
    const type = node.find('type')?.json;
    if (typeof type !== 'string') return gather(node.find('widgets'));
    if (isForm(node)) return gather(node.find('children'));
    return isBuiltIn(type) || own(draft.instrument.customWidgets, type) ? [node] : [];
  };
  return gather(new Syntax(list));
}

/** Adds the widgets in a text, with free names, and returns them. Throws when it holds none. */
export function pasteWidgets(
  draft: Draft,
  text: string,
  parent?: Syntax,
  offset: Point = { left: 0, top: 0 },
): Syntax[] {
  const found = widgetsInText(draft, text);
  if (found.length === 0) throw new Error('There is no widget to paste. Copy one, or its JSON, first.');
  const [names, renamed] = [Names.of(draft.instrument), new Map<string, string>()];
  const list = listOf(draft, parent);
  const corner = cornerOf(draft, parent);
  return found.map((widget) => {
    const copy = insertText(draft, list, list.entries.length, copyOf(widget), '');
    shift(draft, copy, { left: offset.left - corner.left, top: offset.top - corner.top });
    makeUnique(draft, copy, names, renamed);
    return copy;
  });
}

/** Adds copies with free names, after the last of the originals under each parent, and returns them. */
export function duplicateWidgets(draft: Draft, widgets: readonly Syntax[], offset: Point): Syntax[] {
  const [names, renamed] = [Names.of(draft.instrument), new Map<string, string>()];
  pinNames(draft);
  const originals = outermost(draft, widgets);
  const lastIn = new Map(originals.map((widget) => [widget.parent!, widget]));
  return originals.map((widget) => {
    const list = widget.parent!;
    const copy = insertText(draft, list, lastIn.get(list)!.index + 1, copyOf(widget), '');
    lastIn.set(list, copy);
    shift(draft, copy, offset);
    makeUnique(draft, copy, names, renamed);
    return copy;
  });
}
