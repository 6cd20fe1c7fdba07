/** The editor's languages. A `.csd` is cut into its sections, and each is read by the language that it is in. */

import {
  defineLanguageFacet,
  DocInput,
  Language,
  languageDataProp,
  StreamLanguage,
  type StreamParser,
} from '@codemirror/language';
import { NodeType, parseMixed, Parser, Tree, type Input, type PartialParse, type TreeFragment } from '@lezer/common';
import { styleTags, tags } from '@lezer/highlight';
import { extension } from '../../format/files/paths.ts';
import { own } from '../../format/json/json.ts';
import { textOf } from '../editor/text-file.ts';
import { cabbage2, json } from './modes/interface.ts';
import { orchestra } from './modes/orchestra.ts';
import { options, score } from './modes/score.ts';
import { csdRegions, SYNTAXES, syntaxOfFile, type Syntax } from './regions.ts';

const LANGUAGES: Record<Syntax, Language> = {
  json: StreamLanguage.define(json),
  cabbage2: StreamLanguage.define(cabbage2),
  options: StreamLanguage.define(options),
  orchestra: StreamLanguage.define(orchestra),
  score: StreamLanguage.define(score),
};

const script = async (): Promise<StreamParser<unknown>> =>
  (await import('@codemirror/legacy-modes/mode/javascript')).javascript;
const markup = async (): Promise<StreamParser<unknown>> => (await import('@codemirror/legacy-modes/mode/xml')).xml;

/** The other kinds of text that a project may hold. */
const OTHERS: Record<string, () => Promise<StreamParser<unknown>>> = {
  '.css': async () => (await import('@codemirror/legacy-modes/mode/css')).css,
  '.html': async () => (await import('@codemirror/legacy-modes/mode/xml')).html,
  '.js': script,
  '.mjs': script,
  '.xml': markup,
  '.svg': markup,
  '.kuiml': markup,
};

const TAG = /<\/?(?:Cabbage|Cs)\w*(?:\s[^<>\n]*)?>/g;

const data = defineLanguageFacet({ commentTokens: { line: ';' } });
const colours = styleTags({ Tag: tags.tagName, Prose: tags.comment });
const TOP = NodeType.define({ id: 0, name: 'Csd', top: true, props: [[languageDataProp, data]] });
const TYPES = Object.fromEntries(
  ['Tag', 'Prose', ...SYNTAXES].map((name, index) => [
    name,
    NodeType.define({ id: index + 1, name, props: [colours] }),
  ]),
);

/** The sections, their tags, and the text outside them, which Csound ignores. */
function outline(text: string): Tree {
  const children: Tree[] = [];
  const positions: number[] = [];
  let at = 0;
  const add = (type: string, to: number): void => {
    if (to > at) {
      children.push(new Tree(TYPES[type]!, [], [], to - at));
      positions.push(at);
    }
    at = to;
  };
  const addOutside = (to: number): void => {
    const start = at;
    for (const { index, 0: tag } of text.slice(start, to).matchAll(TAG)) {
      add('Prose', start + index);
      add('Tag', start + index + tag.length);
    }
    add('Prose', to);
  };
  for (const { syntax, from, to } of csdRegions(text)) {
    addOutside(from);
    add(syntax, to);
  }
  addOutside(text.length);
  return new Tree(TOP, children, positions, text.length);
}

const mix = parseMixed(({ name }) => {
  const language = own<Language>(LANGUAGES, name);
  return language ? { parser: language.parser } : null;
});

/** One stream of tokens for the whole file would not do: a jump far down starts it afresh, in no section. */
class CsdParser extends Parser {
  createParse(
    input: Input,
    fragments: readonly TreeFragment[],
    ranges: readonly { from: number; to: number }[],
  ): PartialParse {
    const parse = {
      parsedPos: 0,
      stoppedAt: null as number | null,
      stopAt: (position: number) => void (parse.stoppedAt = position),
      advance() {
        parse.parsedPos = input.length;
        return outline(input instanceof DocInput ? textOf(input.doc) : input.read(0, input.length));
      },
    };
    return mix(parse, input, fragments, ranges);
  }
}

const csd = new Language(data, new CsdParser(), [], 'csd');

export async function languageOf(path: string): Promise<Language | undefined> {
  if (extension(path) === '.csd') return csd;
  if (extension(path) === '.sql') return (await import('@codemirror/lang-sql')).SQLite.language;
  const syntax = extension(path) === '.snaps' ? 'json' : syntaxOfFile(path);
  const other = own(OTHERS, extension(path));
  return syntax ? LANGUAGES[syntax] : other && StreamLanguage.define(await other());
}
