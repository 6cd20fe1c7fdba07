/** The files that `import(…)` names: lines of macros and widgets, or an XML plant that defines a widget type. */

import { findFile, type FileTree } from '../files/files.ts';
import { decodeText } from '../files/text.ts';
import type { Declaration, Place, Warn } from './lines.ts';
import { argumentsOf } from './widget.ts';

const MAX_IMPORTS = 200;

export interface Imports {
  /** The widgets of each imported plant, by its name in lower case. */
  plants: Map<string, Declaration[]>;
  /** Widgets that the imported files declare outright. */
  declarations: Declaration[];
  /** The plants' Csound code. */
  code: string[];
}

/** Cabbage 2's plants and early presets use little of XML, and neither is reliably well formed. */
const ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

export function unescapeXml(text: string): string {
  return text.replace(/&(?:(lt|gt|amp|quot|apos)|#(\d{1,5})|#x([\da-f]{1,4}));/g, (_entity, ...groups: string[]) => {
    const [name, decimal, hex = ''] = groups;
    return name ? ENTITIES[name]! : String.fromCharCode(decimal ? Number(decimal) : parseInt(hex, 16));
  });
}

/** The text inside the first element of a name. */
function elementText(xml: string, name: string): string | undefined {
  const from = xml.indexOf(`<${name}>`);
  const to = xml.indexOf(`</${name}>`, from);
  if (from < 0 || to < 0) return undefined;
  return unescapeXml(xml.slice(from + name.length + 2, to).replace(/<!\[CDATA\[|\]\]>/g, '')).trim();
}

/** What is imported has no place of its own in the `.csd`, so it takes that of the form's line. */
function placedAt(declarations: Declaration[], { from, to }: Place): Declaration[] {
  return declarations.map((each) => ({ ...each, from, to, children: placedAt(each.children, { from, to }) }));
}

export function readImports(
  form: Declaration,
  files: FileTree,
  folder: string,
  readLines: (text: string) => Declaration[],
  warn: Warn,
): Imports {
  const imports: Imports = { plants: new Map(), declarations: [], code: [] };
  const names = new Set((argumentsOf(form.identifiers, 'import') ?? []).map(String));
  for (const name of [...names].slice(0, MAX_IMPORTS)) {
    const path = findFile(files, name, [folder]);
    const bytes = path === undefined ? undefined : files.read(path);
    if (!bytes) {
      warn(form, `The imported file "${name}" is not in the project`);
      continue;
    }
    const text = decodeText(bytes);
    if (!text.includes('<plant>')) {
      imports.declarations = imports.declarations.concat(placedAt(readLines(text), form));
      continue;
    }
    if (elementText(text, 'cabbagecodescript'))
      warn(form, `The script in "${name}" is not supported, so it is skipped`);
    const widgets = placedAt(readLines(elementText(text, 'cabbagecode') ?? ''), form);
    imports.plants.set((elementText(text, 'name') ?? name).toLowerCase(), widgets);
    imports.code.push(elementText(text, 'csoundcode') ?? '');
  }
  return imports;
}

/** One use of an imported plant. Its channel goes in front of the channels inside, so that each use has its own. */
export function instantiate(plant: readonly Declaration[], use: Declaration): Declaration[] {
  const [prefix = ''] = argumentsOf(use.identifiers, 'channel') ?? [];
  const copy = (declaration: Declaration): Declaration => ({
    ...declaration,
    from: use.from,
    to: use.to,
    identifiers: declaration.identifiers.map((identifier) =>
      /^(ident)?channel$/i.test(identifier.name)
        ? { ...identifier, args: identifier.args.map((name) => `${prefix}${name}`) }
        : identifier,
    ),
    children: declaration.children.map(copy),
  });
  const [outer, ...rest] = plant.map(copy);
  if (!outer) return [];
  const [left = 0, top = 0] = argumentsOf(use.identifiers, 'bounds') ?? [];
  const given = use.identifiers.filter(({ name }) => name.toLowerCase() !== 'bounds');
  outer.identifiers = [...outer.identifiers, ...given, { name: 'pos', args: [left, top] }];
  outer.children = [...outer.children, ...rest];
  return [outer];
}
