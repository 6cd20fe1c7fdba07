/** Completes orchestra code: opcodes, variables and macros, and in strings the names of channels and widgets. */

import {
  snippetCompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import type { Text } from '@codemirror/state';
import type { OpcodeReference } from '../../engine/opcodes/reference.ts';
import { quote, readCode } from '../../format/edits/orchestra.ts';
import { leavesOf } from '../../format/interface/fields.ts';
import type { WidgetNode } from '../../format/model.ts';
import { schemaOf } from '../../format/widgets/index.ts';
import { cursorAt, roleOf, type Call } from './calls.ts';
import { fieldCard, opcodeCard, textCard } from './cards.ts';
import { finishString } from './insertion.ts';
import type { Knowledge } from './knowledge.ts';
import type { Region } from './regions.ts';
import { CONSTANTS, KEYWORDS } from './words.ts';

const BLOCKS = [
  ['instr … endin', 'instr ${Name}\n\t${}\nendin'],
  ['opcode … endop', 'opcode ${Name}(${input:a}):(${a})\n\t${}\nendop'],
  ['if … endif', 'if ${condition} then\n\t${}\nendif'],
  ['while … od', 'while ${condition} do\n\t${}\nod'],
].map(([label, template]) => snippetCompletion(template!, { label: label!, type: 'keyword', boost: -1 }));

const WORDS: Completion[] = [
  ...[...KEYWORDS].map((label) => ({ label, type: 'keyword', boost: 1 })),
  ...[...CONSTANTS].map(([label, doc]) => ({ label, type: 'constant', info: () => textCard(doc) })),
];

const OWN_CHANNEL = /\b(?:chn(?:set|mix)\b[^"\n]*|chn_?[kaS][\s(]*)"([^"\n]+)"/g;
const GLOBAL = /\b(g[aikSf]\w+|\w+(?=@global))/g;
const MACRO = /^[ \t]*#define[ \t]+(\w+)/gm;
const NAMING = /^(instr|opcode|struct|#)$/;
const BLOCK_EDGE = /^\s*(instr|opcode|endin|endop)\b/;
const MAX_BLOCK_LINES = 400;

function found(knowledge: Knowledge, pattern: RegExp): string[] {
  const texts = [...knowledge.code().values()];
  return [...new Set(texts.flatMap((text) => Array.from(text.matchAll(pattern), ([, name]) => name!)))];
}

export function channelOptions(widgets: readonly WidgetNode[]): Completion[] {
  return widgets.flatMap(({ props }) =>
    props.channels.map(({ id, type, range }) => ({
      label: id,
      type: 'channel',
      detail: `${props.type}, ${type === 'string' ? 'text' : `${range.min} to ${range.max}`}`,
    })),
  );
}

function namesFor(call: Call, knowledge: Knowledge): Completion[] {
  const widgets = knowledge.sources.widgets();
  const role = roleOf(call);
  if (role === 'widget') return widgets.map(({ props }) => ({ label: props.id, type: 'widget', detail: props.type }));
  if (role === 'property') {
    const named = ({ props }: WidgetNode): boolean =>
      [props, ...props.channels].some(({ id }) => quote(id) === call.starts.at(-2));
    const { fields } = schemaOf(widgets.find(named)?.props.type ?? '');
    return Array.from(leavesOf(fields), ([path, leaf]) => ({
      label: path.join('.'),
      type: 'property',
      info: () => fieldCard(leaf),
    }));
  }
  if (role === undefined) return [];
  const declared = channelOptions(widgets);
  const taken = new Set(declared.map(({ label }) => label));
  const own = found(knowledge, OWN_CHANNEL).filter((label) => !taken.has(label));
  return [...declared, ...own.map((label) => ({ label, type: 'channel', detail: 'set by the code', boost: -1 }))];
}

/** The names that the instrument or opcode around the cursor has used so far. */
function localNames(doc: Text, region: Region, to: number, isOpcode: (name: string) => boolean): string[] {
  let line = doc.lineAt(to);
  const limit = line.number - MAX_BLOCK_LINES;
  while (line.from > region.from && line.number > limit && !BLOCK_EDGE.test(line.text))
    line = doc.line(line.number - 1);
  return readCode('', doc.sliceString(Math.max(line.from, region.from), to)).statements.flatMap((statement) =>
    statement.flatMap(({ text }, index) => {
      const [before, after] = [statement[index - 1]?.text ?? '', statement[index + 1]?.text];
      const declared = after === '=' || (after === ':' && statement[index + 3]?.text !== '(');
      const isName = /^[a-z_]/i.test(text) && !KEYWORDS.has(text) && !CONSTANTS.has(text);
      return isName && !/^([:$#@.]|instr)$/.test(before) && (declared || !isOpcode(text)) ? text : [];
    }),
  );
}

function opcodeOption(opcode: OpcodeReference, boost = 0): Completion {
  return { label: opcode.name, type: 'function', boost, info: () => opcodeCard(opcode) };
}

export async function completeCode(
  context: CompletionContext,
  region: Region,
  knowledge: Knowledge,
): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context;
  const lookUp = knowledge.lookUp();
  const isOpcode = (name: string): boolean => lookUp(name) !== undefined;
  const cursor = cursorAt(state.doc, region.from, pos, isOpcode);
  if (!cursor) return null;
  if (cursor.stringFrom !== undefined) {
    const names = cursor.call ? namesFor(cursor.call, knowledge) : [];
    const options = names.map((option) => ({ ...option, apply: finishString(quote(option.label).slice(1)) }));
    return { from: cursor.stringFrom, options, validFor: /^[^"]*$/ };
  }

  const word = context.matchBefore(/[$#:@.]?\w*/)!;
  if (word.text.startsWith('$')) {
    const options = found(knowledge, MACRO).map((label) => ({ label, type: 'constant' }));
    return { from: word.from + 1, options, validFor: /^\w*$/ };
  }
  const naming = NAMING.test(cursor.before[0]?.text ?? '') || /goto$/.test(cursor.before.at(-1)?.text ?? '');
  if (naming || /^p\d+$/.test(word.text) || !(/^[a-z_]/i.test(word.text) || (explicit && word.text === '')))
    return null;
  const locals = localNames(state.doc, region, word.from, isOpcode);
  const globals = found(knowledge, GLOBAL).filter((name) => name !== word.text);
  const opcodes = [...(await knowledge.engineOpcodes()).values()];
  return {
    from: word.from,
    options: [
      ...[...new Set([...locals, ...globals])].map((label) => ({ label, type: 'variable', boost: 3 })),
      ...knowledge.userOpcodes().map((opcode) => opcodeOption(opcode, 2)),
      ...opcodes.map((opcode) => opcodeOption(opcode, opcode.summary === '' ? -2 : 0)),
      ...WORDS,
      ...(cursor.before.length === 0 ? BLOCKS : []),
    ],
    validFor: /^\w*$/,
  };
}
