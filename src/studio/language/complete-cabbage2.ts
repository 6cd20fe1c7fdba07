/** Completes Cabbage 2 lines: a widget's type, and then the identifiers that do something for it. */

import {
  snippetCompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { kindNamed, KINDS } from '../../format/cabbage2/kinds.ts';
import { COMMON, type Kind } from '../../format/cabbage2/rules.ts';
import { parseIdentifiers } from '../../format/cabbage2/syntax.ts';
import { schemaOf } from '../../format/widgets/index.ts';
import { textCard } from './cards.ts';

/** The reader keeps identifiers in lower case, but Cabbage 2 itself wants a capital on each of these words but the first. */
const LATER_WORDS =
  /(?<=.)(?:background|base|behind|box|channel|colour|down|element|file|front|grid|group|ignore|inside|interaction|note|number|octave|only|outside|position|postfix|prefix|radius|range|size|skew|style|text|thickness|type|value|variable|width|(?<=range|value)[xy]$)/g;

/** Strings and arguments that are complete. */
const CLOSED = /\((?:"[^"]*"|[^")])*\)/g;

function typeOptions(): Completion[] {
  return Object.entries(KINDS).map(([label, { type }]) => ({
    label,
    type: 'widget',
    info: () => textCard(schemaOf(type).summary),
  }));
}

function identifierOptions({ rules }: Kind, line: string, opened: boolean): Completion[] {
  const present = new Set(
    parseIdentifiers(line).flatMap(({ name, layer }) => (layer === undefined ? name.toLowerCase() : [])),
  );
  return Object.keys({ ...COMMON, ...rules })
    .filter((key) => opened || !present.has(key))
    .map((key) => {
      const option = {
        label: key.replace(LATER_WORDS, (word) => word[0]!.toUpperCase() + word.slice(1)),
        type: 'property',
      };
      return opened ? option : snippetCompletion(`${option.label}(\${})\${}`, option);
    });
}

export function completeCabbage2({ state, pos, explicit }: CompletionContext): CompletionResult | null {
  const line = state.doc.lineAt(pos);
  const [before, after] = [line.text.slice(0, pos - line.from), line.text.slice(pos - line.from)];
  const word = /[\w:]*$/.exec(before)![0];
  const lead = before.slice(0, before.length - word.length);
  if ((word === '' && !explicit) || /[("#$]/.test(lead.replace(CLOSED, '').replace(/\$\w+/g, ''))) return null;
  const type = /^[\s{}]*(\w*)/.exec(lead)![1]!;
  const kind = kindNamed(type);
  const options = type === '' ? typeOptions() : kind && identifierOptions(kind, line.text, after.startsWith('('));
  return options ? { from: pos - word.length, options, validFor: /^[\w:]*$/ } : null;
}
