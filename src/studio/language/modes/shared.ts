/** Tokens that several of the languages have. */

import type { StringStream } from '@codemirror/language';

export const NUMBER = /^(?:0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)/i;
export const STRING = /^"(?:[^"\\]|\\.)*"?/;
/** A macro's use, or a word of the preprocessor. */
export const MACRO = /^(?:\$\w+\.?|#\s*(?:include(?:str)?|define|undef|ifn?def|else|end(?:if)?)\b)/;

export interface Open {
  /** What ends the comment or string that an earlier line began. */
  closer: '' | '*/' | '}}';
}

/** Reads a comment that may run over lines, or with `longStrings` a `{{ string }}` too. */
export function longToken(stream: StringStream, state: Open, longStrings = false): string | undefined {
  if (state.closer === '') {
    if (stream.match('/*')) state.closer = '*/';
    else if (longStrings && stream.match('{{')) state.closer = '}}';
    else return undefined;
  }
  const style = state.closer === '*/' ? 'comment' : 'string';
  if (stream.skipTo(state.closer)) {
    stream.match(state.closer);
    state.closer = '';
  } else stream.skipToEnd();
  return style;
}

/** Reads a comment, a string or a macro as Csound writes them, or space, whose style is null. */
export function commonToken(stream: StringStream, state: Open): string | null | undefined {
  const long = longToken(stream, state);
  if (long) return long;
  if (stream.eatSpace()) return null;
  if (stream.match(/^(?:;|\/\/).*/)) return 'comment';
  if (stream.match(STRING)) return 'string';
  return stream.match(MACRO) ? 'macroName' : undefined;
}

export const CSOUND_COMMENTS = { line: ';', block: { open: '/*', close: '*/' } };
export const BRACKETS = { brackets: ['(', '[', '{', '"'] };
