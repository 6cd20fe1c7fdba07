/** Writes the widget reference, as Markdown, from the schemas. */

import { leavesOf, type Field, type Leaf } from '../interface/fields.ts';
import { defineWidget, type Aliases, type WidgetSchema } from '../interface/schema.ts';
import { SCHEMAS } from './index.ts';

const INTRODUCTION = `# Widget reference

<!-- Written from the schemas in src/format/widgets by \`npm run docs:widgets\`. -->

Every property of every widget, with its default. Write a dotted name as nested objects in the \`<Cabbage>\` section, and
as it is in \`cabbageSet\` and \`cabbageGet\`. † marks what only Savoy has. [Controls](controls.md) explains channels,
children, and what the pointer and the keys do.`;

const KINDS: Record<Leaf['kind'], string> = {
  number: 'number',
  size: 'number or "auto"',
  boolean: 'boolean',
  text: 'text',
  longText: 'text',
  colour: 'colour',
  file: 'file name',
  choice: 'choice',
  list: 'list',
  json: 'JSON',
};

/** A type with nothing of its own, which shows what all types share. */
const COMMON: WidgetSchema = defineWidget({
  type: '',
  title: '',
  summary: '',
  automatable: false,
  bounds: [0, 0, 0, 0],
  fields: {},
  style: {},
});
const COMMON_PATHS = new Set([...leavesOf(COMMON.fields)].map(([path]) => path.join('.')));

function code(text: string): string {
  return `\`${text}\``;
}

function table(head: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [head, head.map(() => '---'), ...rows].map(line).join('\n');
}

function row(path: string, field: Field, withDefault = true): string[] {
  const name = `${code(path)}${field.extension ? ' †' : ''}`;
  if (field.kind === 'group') return [`**${name}**`, '', '', field.doc];
  const kind = field.kind === 'choice' ? (field.options ?? []).map(code).join(', ') : KINDS[field.kind];
  const initial = field.default === undefined ? 'absent' : code(JSON.stringify(field.default));
  return [name, kind, withDefault ? initial : 'by type', field.doc];
}

function propertyTable({ fields }: WidgetSchema, common: boolean): string {
  const rowsOf = (path: string, field: Field): string[][] => {
    if (field.kind !== 'group') {
      const byType = common && /^(bounds|automatable)/.test(path);
      return COMMON_PATHS.has(path) === common ? [row(path, field, !byType)] : [];
    }
    const members = Object.entries(field.fields).flatMap(([key, member]) => rowsOf(`${path}.${key}`, member));
    return members.length > 1 ? [row(path, field), ...members] : members;
  };
  const rows = Object.entries(fields).flatMap(([key, field]) => rowsOf(key, field));
  return table(['Property', 'Type', 'Default', 'Meaning'], rows);
}

function spellings({ aliases }: WidgetSchema, except: Aliases = {}): string[][] {
  return Object.entries(aliases)
    .filter(([old, current]) => String(except[old]) !== String(current))
    .map(([old, current]) => [code(old), [current].flat().map(code).join(' and ')]);
}

function summaryRow({ type, extension, fields, channels }: WidgetSchema): string[] {
  const defaults = [...leavesOf(fields)].map(([[first], leaf]) => [first, JSON.stringify(leaf.default)]);
  const of = (key: string): string => defaults.flatMap(([first, value]) => (first === key ? [value] : [])).join(', ');
  const roles = [...channels.needs, ...(channels.accepts ?? []).map((role) => `${role} (optional)`)].join(', ');
  const link = `[${code(type)}](#${type.toLowerCase()})${extension ? ' †' : ''}`;
  return [link, `${roles}${channels.type === 'string' ? ' (string)' : ''}`, of('bounds'), of('automatable')];
}

function section(schema: WidgetSchema): string[] {
  const older = spellings(schema, COMMON.aliases).map((pair) => pair.join(' for '));
  const also = older.length > 0 ? [`Also read: ${older.join('; ')}.`] : [];
  return [`## ${schema.type}`, schema.summary, propertyTable(schema, false), ...also];
}

export function widgetReference(): string {
  return [
    INTRODUCTION,
    table(['Type', 'Channels', 'Left, top, width, height', 'Automatable'], SCHEMAS.map(summaryRow)),
    '## Every widget',
    propertyTable(COMMON, true),
    'These older spellings are read wherever the widget has the current one, in files and in opcodes:',
    table(['Older', 'Current'], spellings(COMMON)),
    ...SCHEMAS.flatMap(section),
  ].join('\n\n');
}
