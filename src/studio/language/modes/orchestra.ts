/** Highlights orchestra code, in Csound 7's syntax and the classic one. */

import type { StreamParser, StringStream } from '@codemirror/language';
import { KEYWORDS } from '../../../engine/symbols/words.ts';
import { CONSTANTS, OPCODE_NAMES } from '../names.ts';
import { BRACKETS, CSOUND_COMMENTS, longToken, MACRO, NUMBER, STRING, type Open } from './shared.ts';

interface State extends Open {
  /** How far the statement has come: nowhere, past an output or its comma, to a defined name, or past its opcode. */
  place: 'start' | 'output' | 'comma' | 'name' | 'arguments';
  /** The last token was a comma or a backslash, so the next line carries the statement on. */
  continues: boolean;
  afterWord: boolean;
}

const OPCODE = 'variableName.function';
const TYPE = /^:(?:[aikSfwbB]|[A-Z]\w*)\b(?:\[\])*/;
const CALL = /^(?::\w+(?:\[\])*)?\(/;
const ASSIGNED = /^(?:[:.]|\s*(?:[-+*/]?=|[,[]))/;
const NAMING = ['instr', 'opcode', 'struct', 'declare'];

function word(name: string, stream: StringStream, state: State): string | null {
  const { place } = state;
  if (place === 'name') {
    state.place = 'arguments';
    return 'labelName';
  }
  const called = stream.match(CALL, false);
  const isInput = name === 'in' && !stream.match(/^\s+[^\s;]/, false);
  if (KEYWORDS.has(name) && !isInput) {
    state.place = NAMING.includes(name) ? 'name' : /^([ik]?then|do|else)$/.test(name) ? 'start' : 'arguments';
    return 'keyword';
  }
  if (place === 'start' && stream.match(/^:(?=\s|$)/)) return 'labelName';
  // Csound 7 lets a variable have an opcode's name, so only the place tells them apart.
  const isOpcode = OPCODE_NAMES.has(name) && !CONSTANTS.has(name) && !KEYWORDS.has(name);
  const leads = place === 'output' || (place === 'start' && isOpcode && !stream.match(ASSIGNED, false));
  if (called || leads) {
    state.place = 'arguments';
    return OPCODE;
  }
  if (place !== 'arguments') state.place = 'output';
  if (CONSTANTS.has(name)) return 'atom';
  return /^p\d+$/.test(name) ? 'variableName.special' : null;
}

function token(stream: StringStream, state: State): string | null {
  if (stream.sol()) {
    if (!state.continues && state.closer !== '}}') state.place = 'start';
    state.afterWord = false;
  }
  const { afterWord } = state;
  state.afterWord = false;
  const long = longToken(stream, state, true);
  if (long === 'string') state.continues = false;
  if (long) return long;
  if (stream.eatSpace()) return null;
  if (stream.match(/^(?:;|\/\/).*/)) return 'comment';
  state.continues = false;
  if (afterWord && stream.match(TYPE)) return 'typeName';
  if (stream.match('@global')) {
    state.afterWord = true;
    return 'keyword';
  }
  if (stream.match(/^\.[a-z_]\w*/i)) return 'propertyName';
  if (stream.match(/^(?:0dbfs\b|[a-z_]\w*)/i)) {
    state.afterWord = true;
    return word(stream.current(), stream, state);
  }
  const style = stream.match(STRING) ? 'string' : stream.match(NUMBER) ? 'number' : stream.match(MACRO) && 'macroName';
  if (style) {
    if (state.place === 'name' || stream.current().startsWith('#')) state.place = 'arguments';
    return style;
  }
  const sign = stream.next()!;
  state.continues = sign === ',' || sign === '\\';
  if (sign === '=' || sign === '(') state.place = 'arguments';
  else if (state.place !== 'arguments' && state.place !== 'name') state.place = sign === ']' ? 'output' : 'comma';
  return 'operator';
}

export const orchestra: StreamParser<State> = {
  name: 'orchestra',
  startState: () => ({ closer: '', place: 'start', continues: false, afterWord: false }),
  token,
  languageData: {
    commentTokens: CSOUND_COMMENTS,
    closeBrackets: BRACKETS,
    indentOnInput: /^\s*(?:endin|endop|endif|endsw|enduntil|else|elseif|od |fi )$/,
  },
};
