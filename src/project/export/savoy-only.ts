/** Lists what an instrument uses that desktop Cabbage does not have. */

import { lineFinder, type Diagnostic } from '../../format/diagnostic.ts';
import type { Code, Token } from '../../format/edits/orchestra.ts';
import type { Project } from '../../format/files/files.ts';
import { decodeText } from '../../format/files/text.ts';
import { fieldAt } from '../../format/interface/fields.ts';
import { currentPaths } from '../../format/interface/properties.ts';
import type { WidgetSchema } from '../../format/interface/schema.ts';
import { parseJson } from '../../format/json/json-text.ts';
import { getPath, isObject, type Json } from '../../format/json/json.ts';
import type { Instrument } from '../../format/model.ts';
import { isBuiltIn, schemaOf } from '../../format/widgets/index.ts';
import { stringOf } from './mentions.ts';

/** Families of opcodes that Savoy adds to Csound, other than Cabbage's. */
const OUR_OPCODES: readonly (readonly [family: string, names: RegExp])[] = [
  ['database', /^db(connect|exec|scalar|array)(str)?(_kb?)?$/],
  ['analysis', /^(xt(profile|ractor|dump|accdump|distance|corpus|corpusmatch)|vampFeatures)$/],
];

/** Top-level keys of the interface that only Savoy reads. */
const OUR_SETTINGS = ['links', 'cabbage2'];
/** Keys from earlier versions of Cabbage 3, which Savoy translates and desktop Cabbage now ignores. */
const OLDER_KEYS = ['text', 'colour', 'font', 'corners', 'alpha', 'svgText', 'channelType'];

export interface OpcodeUse {
  name: string;
  /** Its statement's tokens: those before the opcode, and those from it on. */
  outputs: Token[];
  rest: Token[];
  place: Pick<Diagnostic, 'line' | 'file'>;
}

/** Each use of a word that `isWanted` accepts, unless the instrument defines an opcode or a variable of that name. */
export function* opcodeUses(code: readonly Code[], isWanted: (name: string) => boolean): Generator<OpcodeUse> {
  const starts = code.flatMap(({ statements }) => statements.map((statement) => statement.map(({ text }) => text)));
  const defined = new Set(starts.map(([first, second]) => (/^(opcode|instr)$/.test(first!) ? second : undefined)));
  for (const [first, second, third] of starts) {
    if (second === '=' || second === '@' || (second === ':' && !/^(cabbage|db)/.test(first!) && third))
      defined.add(first);
  }
  for (const { path, text, statements } of code) {
    const lineAt = lineFinder(text);
    for (const statement of statements) {
      for (const [index, { text: name, from }] of statement.entries()) {
        if (!isWanted(name) || defined.has(name) || statement[index - 1]?.text === '$') continue;
        const place = { line: lineAt(from), ...(path !== code[0]!.path && { file: path }) };
        yield { name, outputs: statement.slice(0, index), rest: statement.slice(index), place };
      }
    }
  }
}

/** The family of an opcode that only Savoy has. */
export function savoyFamily(name: string): string | undefined {
  return OUR_OPCODES.find(([, names]) => names.test(name))?.[0];
}

/** The start of a path that names one of our own properties, if it does. */
function extensionIn(schema: WidgetSchema, path: readonly string[]): string | undefined {
  const starts = path.map((_, index) => path.slice(0, index + 1));
  return starts.find((start) => fieldAt(schema.fields, start)?.extension)?.join('.');
}

function* writtenPaths(value: Json | undefined, above: string[] = []): Generator<string[]> {
  if (!isObject(value)) yield above;
  else for (const [key, member] of Object.entries(value)) yield* writtenPaths(member, [...above, key]);
}

export function findSavoyOnly(instrument: Instrument, { files }: Project, code: readonly Code[]): Diagnostic[] {
  const { path: main, source, widgets } = instrument;
  const found = new Map<string, Diagnostic>();
  const add = (message: string, place: OpcodeUse['place']): void => {
    if (!found.has(message)) found.set(message, { severity: 'warning', message, ...place });
  };

  const interfaceText = source ? decodeText(files.read(source.file) ?? new Uint8Array()) : '';
  const parsed = parseJson(interfaceText.slice(source?.from, source?.to));
  const json = parsed.fault ? undefined : parsed.value;
  const file = source && source.file !== main ? { file: source.file } : {};
  for (const key of OUR_SETTINGS) {
    const at = interfaceText.indexOf(`"${key}"`);
    const isSet = getPath(json, [key]) !== undefined || widgets[0]?.props[key] !== undefined;
    if (isSet) add(`The setting "${key}"`, { line: lineFinder(interfaceText)(at), ...file });
  }
  for (const { props, source: written } of widgets) {
    if (!written || !isBuiltIn(props.type)) continue;
    const schema = schemaOf(props.type);
    const place = { line: written.line, ...file };
    if (schema.extension) add(`The ${props.type} widget`, place);
    for (const path of schema.extension ? [] : writtenPaths(getPath(json, written.path.map(String)))) {
      const [current = path] = currentPaths(schema, path);
      const ours = extensionIn(schema, current);
      if (ours) add(`The ${props.type} property "${ours}"`, place);
      else if (current !== path && OLDER_KEYS.includes(path[0]!)) {
        add(`The older spelling "${path.join('.')}" (now "${current.join('.')}")`, place);
      }
    }
  }

  for (const { name, place } of opcodeUses(code, (word) => savoyFamily(word) !== undefined)) {
    add(`The ${savoyFamily(name)} opcode ${name}`, place);
  }
  for (const { name, place } of opcodeUses(code, (word) => word.startsWith('sounddb_'))) {
    add(`The sound library opcode ${name}`, place);
  }
  for (const { rest, place } of opcodeUses(code, (word) => word === 'cabbageSet')) {
    const [id, path = ''] = rest.flatMap((token) => stringOf(token) ?? []);
    const widget = widgets.find(({ props }) => [props, ...props.channels].some((each) => each.id === id))?.props;
    const ours = widget && extensionIn(schemaOf(widget.type), path.split('.'));
    if (ours) add(`The ${widget.type} property "${ours}"`, place);
  }
  return [...found.values()];
}
