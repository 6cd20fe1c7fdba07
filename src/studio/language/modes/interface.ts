/** Highlights an interface: JSON with comments, or Cabbage 2's lines. */

import type { StreamParser } from '@codemirror/language';
import { kindNamed } from '../../../format/cabbage2/kinds.ts';
import { BRACKETS, commonToken, longToken, MACRO, NUMBER, STRING, type Open } from './shared.ts';

export const json: StreamParser<Open> = {
  name: 'json',
  startState: () => ({ closer: '' }),
  token(stream, state) {
    const long = longToken(stream, state);
    if (long) return long;
    if (stream.eatSpace()) return null;
    if (stream.match(/^\/\/.*/)) return 'comment';
    if (stream.match(STRING)) return stream.match(/^\s*:/, false) ? 'propertyName' : 'string';
    if (stream.match(MACRO)) return 'macroName';
    if (stream.match(/^-(?=\d)/) || stream.match(NUMBER)) return 'number';
    if (stream.match(/^(?:true|false|null)\b/)) return 'atom';
    if (stream.match(/^\w+/)) return null;
    stream.next();
    return 'punctuation';
  },
  languageData: {
    commentTokens: { line: '//', block: { open: '/*', close: '*/' } },
    closeBrackets: BRACKETS,
    indentOnInput: /^\s*[}\]]$/,
  },
};

export const cabbage2: StreamParser<Open> = {
  name: 'cabbage2',
  startState: () => ({ closer: '' }),
  token(stream, state) {
    const common = commonToken(stream, state);
    if (common !== undefined) return common;
    if (stream.match(NUMBER)) return 'number';
    if (stream.match(/^\w+(?::\d+)?(?=\s*\()/)) return 'propertyName';
    if (stream.match(/^\w+/)) return kindNamed(stream.current()) ? 'keyword' : null;
    stream.next();
    return 'punctuation';
  },
  languageData: { commentTokens: { line: ';' }, closeBrackets: BRACKETS },
};
