/** Rewrites a Cabbage 2 section as Cabbage 3 JSON that gives the same model. The orchestra is left as it is. */

import { formatDiagnostic, lineFinder, type Diagnostic } from '../diagnostic.ts';
import type { FileTree, Project } from '../files/files.ts';
import { readInstrument } from '../instrument.ts';
import { isObject, type JsonObject } from '../json/json.ts';
import { readDocument, type Document, type Remark } from './document.ts';
import type { Place } from './lines.ts';
import { formatJson, ordered, withoutDefaults } from './tidy.ts';
import { argumentsOf } from './widget.ts';

export interface Conversion {
  /** The whole new `.csd`, with LF line ends. */
  text: string;
  /** The same change, as offsets into the old text. */
  edits: { from: number; to: number; insert: string }[];
  /** What was not carried over, and what only Savoy will act on. Lines count in the old text. */
  notes: Diagnostic[];
}

function tidyWidgets({ widgets, origins }: Document): JsonObject[] {
  const names = new Set<unknown>();
  const commented = new Set<unknown>();
  const tidy = (widget: JsonObject): JsonObject => {
    const { children, ...own } = widget;
    const short = withoutDefaults(own as JsonObject & { type: string });
    const [channel] = [short.channels].flat();
    const name = short.id ?? (isObject(channel) ? channel.id : undefined);
    if (names.has(name)) delete short.id;
    names.add(name);
    const { comments = [] } = origins.get(widget) ?? {};
    if (comments.length > 0 && !commented.has(comments)) short['//'] = comments.length > 1 ? comments : comments[0]!;
    commented.add(comments);
    if (Array.isArray(children) && children.length > 0) short.children = children.filter(isObject).map(tidy);
    return ordered(short);
  };
  return widgets.map(tidy);
}

/** What is written out in full, and what desktop Cabbage 3 will not do. */
function remarks({ origins, settings }: Document, text: string, section: Place): Remark[] {
  const found: Remark[] = [];
  const tell = (identifier: string, message: string): void => {
    const user = [...origins.values()].find(({ identifiers }) => argumentsOf(identifiers, identifier));
    if (user) found.push({ from: user.from, to: user.to, message });
  };
  if (/^\s*#define/m.test(text.slice(section.from, section.to))) {
    found.push({ ...section, message: 'JSON has no macros, so each is written out where it was used' });
  }
  tell('widgetarray', 'Each widgetArray() is written out as separate widgets');
  tell('import', 'What import() brought in is written out, so the imported files are no longer read');
  tell('popup', 'Popup plants open in Savoy; desktop Cabbage 3 shows them in place');
  if (isObject(settings.cabbage2) && settings.cabbage2.guiRefresh !== undefined) {
    tell('identchannel', 'Ident channels still work in Savoy; desktop Cabbage 3 needs cabbageSet in their place');
    if (/\bchnset\b/.test(text.slice(section.to))) {
      const message = 'chnset still moves widgets in Savoy; desktop Cabbage 3 needs cabbageSetValue for that';
      found.push({ ...section, message });
    }
  }
  return found;
}

/** Throws, with a sentence for the user, when the instrument is not a readable Cabbage 2 one. */
export function convertToCabbage3(project: Project<FileTree>): Conversion {
  const { dialect, text, source, diagnostics } = readInstrument(project);
  const error = diagnostics.find(({ severity }) => severity === 'error');
  if (error) throw new Error(formatDiagnostic(error, project.main));
  if (dialect !== 'cabbage2' || !source) {
    const reason = dialect === 'cabbage3' ? 'is already written for Cabbage 3' : 'has no <Cabbage> section to convert';
    throw new Error(`"${project.main}" ${reason}`);
  }
  const { from, to } = source;
  const document = readDocument({ ...source, text }, project.files);
  const insert = `\n${formatJson({ ...document.settings, widgets: tidyWidgets(document) })}\n`;
  const lineAt = lineFinder(text);
  const notes = [...document.warnings, ...document.dropped, ...remarks(document, text, { from, to })]
    .map(({ from, message }): Diagnostic => ({ severity: 'warning', line: lineAt(from), message }))
    .sort((a, b) => a.line - b.line);
  return { text: text.slice(0, from) + insert + text.slice(to), edits: [{ from, to, insert }], notes };
}
