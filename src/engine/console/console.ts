import type { MessageKind } from '../csound/csound.ts';
import { MAX_LINE_LENGTH, type ConsoleLimit } from '../limits.ts';
import type { Secrets } from './secrets.ts';

/** What Csound says about its own housekeeping, which would bury what the instrument prints. */
const HOUSEKEEPING = new RegExp(
  `^\\s*(?:${[
    '--Csound version .*',
    '\\[commit: \\w+\\]',
    'setting (?:dummy interface|path from .*)',
    'using libsndfile.*',
    'displays suppressed',
    'defining argument `.*',
    'sr = [\\d.]+, kr = [\\d.]+, ksmps = \\d+',
    // An orchestra's kr need not divide the host's rate, and Csound finds one that does.
    'warning: (?:resetting orc parameters to: )?sr = [\\d.]+, kr = .*',
    'invalid ksmps value, needs to be integral\\.',
    '0dBFS level = .*',
    'audio buffered in .*',
    'not writing to sound disk',
    'SECTION 1:',
    'ftable \\d+:',
    'deferred alloc for .*',
    'Macro definition for .*',
    'chnl \\d+ using instr .*',
    'end of Performance',
    'inactive allocs returned to freespace',
    '(?:end of score\\.\\s*)?overall (?:amps|samples out of range):.*',
    '\\d+ errors in performance',
    'no sound written to disk',
    'from file \\*string\\* \\(\\d+\\)',
    'warning: Internal error in print_input_backtrace\\(\\)',
    '(?:warning: )?(?:rtmidi|rtaudio|real time midi|real-time MIDI)\\b.*',
    '(?:warning: )?\\w+ is deprecated; use .*',
  ].join('|')})\\s*$`,
);
// eslint-disable-next-line no-control-regex -- terminal colours are what it finds
const COLOURS = /\x1b\[[\d;]*[a-zA-Z]|\r/g;
/** How long text with no line end waits for the rest of its line, in seconds of sound. */
const PATIENCE = 0.25;

/** Gathers Csound's messages into lines, and thins out a flood. */
export class Console {
  readonly #limit: ConsoleLimit;
  readonly #onLine: (line: string, isError: boolean) => void;
  readonly #secrets: Secrets;
  #lines: string[] = [];
  #partial = '';
  #partialIsError = false;
  #waited = 0;
  #allowance: number;
  #dropped = 0;
  #sinceNotice = 0;

  /** `onLine` hears every line of Csound's, even one that is not shown. */
  constructor(limit: ConsoleLimit, secrets: Secrets, onLine: (line: string, isError: boolean) => void) {
    this.#limit = limit;
    this.#allowance = limit.burst;
    this.#secrets = secrets;
    this.#onLine = onLine;
  }

  write(text: string, kind: MessageKind): void {
    for (let start = 0; start < text.length;) {
      const end = text.indexOf('\n', start);
      this.#partial += text.slice(start, end < 0 ? undefined : end);
      this.#partialIsError ||= kind === 'error' && end !== start;
      if (end >= 0 || this.#partial.length >= MAX_LINE_LENGTH) this.endLine();
      start = end < 0 ? text.length : end + 1;
    }
  }

  /** Shows whole lines of the engine's own. */
  print(text: string): void {
    this.endLine();
    for (const line of text.replace(/\n$/, '').split('\n')) this.#show(line.slice(0, MAX_LINE_LENGTH));
  }

  endLine(): void {
    const line = this.#partial.replace(COLOURS, '');
    const isError = this.#partialIsError;
    this.#partial = '';
    this.#partialIsError = false;
    this.#waited = 0;
    if (line === '') return;
    this.#onLine(line, isError);
    if (this.#allowance < 1 || !HOUSEKEEPING.test(line)) this.#show(line);
  }

  /** The lines since the last call, which was `seconds` of sound ago; undefined when there are none. */
  take(seconds: number, last: boolean): string[] | undefined {
    if (this.#partial !== '' && ((this.#waited += seconds) > PATIENCE || last)) this.endLine();
    this.#allowance = Math.min(this.#limit.burst, this.#allowance + seconds * this.#limit.perSecond);
    this.#sinceNotice += seconds;
    if (this.#dropped > 0 && (this.#sinceNotice >= 1 || last)) {
      this.#lines.push(`… ${this.#dropped} lines were left out, because the instrument prints too fast`);
      this.#dropped = this.#sinceNotice = 0;
    }
    const lines = this.#lines;
    if (lines.length === 0) return undefined;
    this.#lines = [];
    return lines;
  }

  #show(line: string): void {
    if (this.#allowance < 1) this.#dropped++;
    else {
      this.#allowance--;
      this.#lines.push(this.#secrets.hide(line));
    }
  }
}
