/** Turns CsBeats into a Csound score, line for line as Csound's own `csbeats` program does. */

import type { Diagnostic } from '../diagnostic.ts';
import { statementsOf, type Token } from './tokens.ts';

const FIRST_FIELD = 6;
/** Csound's limit. */
const LAST_FIELD = 1998;
const MAX_DIAGNOSTICS = 100;
/** A position that is negative counts as not given. */
const UNSET = -1;

class Fault extends Error {}

/** As C's `%f` writes a number: an exact half goes to the even digit, where `toFixed` rounds it up. */
function decimals(value: number): string {
  const isHalf = Math.abs((value * 128) % 2) === 1;
  const millionths = Math.trunc(value * 1e6);
  return (isHalf && millionths % 2 === 0 ? millionths / 1e6 : value).toFixed(6);
}

/** Takes the next token, which has to be a number. */
function takeNumber(tokens: Token[], after: string, { whole } = { whole: true }): number {
  const token = tokens.pop();
  if (token?.kind === 'number' && (!whole || Number.isInteger(token.value))) return token.value;
  throw new Fault(`"${after}" needs a ${whole ? 'whole ' : ''}number after it${token ? `, not "${token.text}"` : ''}`);
}

function takeAssigned(tokens: Token[], name: string, options?: { whole: boolean }): number {
  if (tokens.pop()?.kind !== 'equals') throw new Fault(`"${name}" needs "=" and a number after it`);
  return takeNumber(tokens, `${name} =`, options);
}

class Translator {
  readonly lines: string[] = [];
  /** Whether any note starts before the score does. */
  isEarly = false;
  #tempo = 60;
  #perMeasure = 4;
  #origin = 0;
  #lastEnd = 0;
  #pendingBar = UNSET;
  /** What a note inherits. Offsets and lengths are in beats, and a rest has no pitch. */
  #last = { pitch: undefined as number | undefined, dynamic: -1, bar: -1, beat: 0, length: -1 };
  readonly #fields = new Map<number, number[]>();

  /** `tokens` holds the rest of the statement, last first. */
  statement({ kind, text }: Token, tokens: Token[]): void {
    if (kind === 'note') this.#note(takeNumber(tokens, text), tokens);
    else if (kind === 'tempo') this.#setTempo(takeAssigned(tokens, text));
    else if (kind === 'permeasure') {
      this.#perMeasure = takeAssigned(tokens, text);
      this.lines.push(`;;;setting permeasure=${this.#perMeasure}`);
    } else if (kind !== 'bar') throw new Fault(`A line starts with i, beats, permeasure, bar or end, not "${text}"`);
    else if (tokens.length === 0) this.#pendingBar += this.#perMeasure;
    else this.#pendingBar = this.#perMeasure * (takeNumber(tokens, text) - 1);
    if (tokens.length > 0) throw new Fault(`"${tokens.pop()!.text}" is not expected here`);
  }

  #setTempo(tempo: number): void {
    if (tempo === 0) throw new Fault('The tempo must be above 0');
    this.#tempo = tempo;
    this.#origin = this.#lastEnd;
    this.lines.push(`;;;setting bpm=${decimals(tempo)}`);
  }

  #note(instrument: number, tokens: Token[]): void {
    const last = this.#last;
    const fields = this.#fields.get(instrument) ?? [];
    this.#fields.set(instrument, fields);
    let { pitch, dynamic } = last;
    let [bar, beat, length] = [this.#pendingBar, UNSET, 0];
    let hasBeat = false;
    for (let token = tokens.pop(); token; token = tokens.pop()) {
      if (token.kind === 'pitch') pitch = token.value;
      else if (token.kind === 'rest') pitch = undefined;
      else if (token.kind === 'length') length += token.value;
      else if (token.kind === 'dynamic') dynamic = token.value;
      else if (token.kind === 'measure') bar = this.#perMeasure * (takeNumber(tokens, token.text) - 1);
      else if (token.kind === 'beat') {
        const written = takeNumber(tokens, token.text, { whole: false }) - 1;
        if (!hasBeat) beat = written;
        hasBeat = beat >= 0;
      } else if (token.kind === 'field') {
        const field = takeNumber(tokens, token.text);
        if (field < FIRST_FIELD || field > LAST_FIELD) {
          throw new Fault(`Only p${FIRST_FIELD} to p${LAST_FIELD} can be set, not p${field}`);
        }
        fields[field - FIRST_FIELD] = takeAssigned(tokens, `p${field}`, { whole: false });
      } else throw new Fault(`"${token.text}" is not expected in a note`);
    }
    if (bar < 0) bar = last.bar;
    if (beat < 0) beat = last.beat + last.length;
    length ||= last.length;
    this.#last = { pitch, dynamic, bar, beat, length };
    this.#pendingBar = UNSET;

    const start = this.#origin + (60 * (bar + beat)) / this.#tempo;
    const duration = (60 * length) / this.#tempo;
    this.#lastEnd = start + duration;
    if (pitch === undefined) return void this.lines.push(`;;rest at ${decimals(start)} for ${decimals(duration)}`);
    this.isEarly ||= start < 0 || duration < 0;
    const extra = Array.from(fields, (value = 0) => decimals(value));
    this.lines.push([`i${instrument}`, ...[start, duration, pitch].map(decimals), dynamic, ...extra].join(' '));
  }
}

/** Lines in the diagnostics count from the top of `text`. A line with an error is left out of the score. */
export function translateBeats(text: string): { score: string; diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];
  const report = (severity: Diagnostic['severity'], line: number, message: string): void => {
    const room = severity === 'error' ? 2 * MAX_DIAGNOSTICS : MAX_DIAGNOSTICS;
    if (diagnostics.length < room) diagnostics.push({ severity, line, message: `CsBeats: ${message}` });
  };
  const translator = new Translator();
  for (const tokens of statementsOf(text, (line, message) => report('warning', line, message))) {
    const first = tokens.reverse().pop()!;
    if (first.kind === 'end') break;
    const wasEarly = translator.isEarly;
    try {
      translator.statement(first, tokens);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      report('error', first.line, error.message);
    }
    if (translator.isEarly && !wasEarly) {
      report('warning', first.line, 'This note has a negative start or length. Open the score with m1 b1 and a length');
    }
  }
  return { score: translator.lines.map((line) => `${line}\n`).join(''), diagnostics };
}
