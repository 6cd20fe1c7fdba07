/** Highlights the score, and the flags of `<CsOptions>`. */

import type { StreamParser } from '@codemirror/language';
import { BRACKETS, commonToken, CSOUND_COMMENTS, NUMBER, STRING, type Open } from './shared.ts';

export const score: StreamParser<Open> = {
  name: 'score',
  startState: () => ({ closer: '' }),
  token(stream, state) {
    const common = commonToken(stream, state);
    if (common !== undefined) return common;
    if (stream.pos === stream.string.search(/\S/) && stream.match(/^[a-z{}](?![a-z])/i)) return 'keyword';
    if (stream.match(NUMBER) || stream.match(/^z\b/)) return 'number';
    if (stream.match(/^[a-z_]\w*/i)) return null;
    stream.next();
    return 'operator';
  },
  languageData: { commentTokens: CSOUND_COMMENTS, closeBrackets: BRACKETS },
};

export const options: StreamParser<unknown> = {
  name: 'options',
  token(stream) {
    if (stream.eatSpace()) return null;
    if (stream.match(/^[;#].*/)) return 'comment';
    if (stream.match(STRING)) return 'string';
    if (stream.match(/^(?:-[-+][\w-]*|-[a-z]?)/i)) return 'attributeName';
    if (stream.eat('=')) return 'operator';
    stream.match(/^\S+/);
    return /^[\d.]+$/.test(stream.current()) ? 'number' : null;
  },
  languageData: { commentTokens: { line: ';' } },
};
