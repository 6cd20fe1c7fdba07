/** Splits CsBeats text into statements of tokens. Tokens need no space between them: `C4qd` is a pitch and a length. */

export type Token = { text: string; line: number } & (
  | { kind: 'tempo' | 'permeasure' | 'bar' | 'end' | 'note' | 'measure' | 'beat' | 'field' | 'equals' | 'rest' }
  /** `value` is in hertz, in beats, in steps below `fff`, or the number itself. */
  | { kind: 'pitch' | 'length' | 'dynamic' | 'number'; value: number }
);

export type Warn = (line: number, message: string) => void;

const SEMITONES: Record<string, number> = { C: 0, D: 2, E: 4, F: 5, G: 7, A: 9, B: 11 };
const ACCIDENTALS: Record<string, number> = { '': 0, '#': 1, x: 2, b: -1, bb: -2 };
/** Csound's own table is slightly sharp in these two places, and scores should not change their tuning. */
const SHARP_ENTRIES: Record<number, number> = { 11: 15.4338631643, 12: 16.3516084259 };
const BEATS: Record<string, number> = { w: 4, h: 2, q: 1, e: 1 / 2, s: 1 / 4, th: 1 / 8 };
const STRETCHES: Record<string, number> = { d: 1.5, '.': 1.5, dd: 1.75, '..': 1.75, t: 2 / 3, q: 4 / 5, s: 8 / 7 };
const DYNAMICS = ['fff', 'ff', 'f', 'mf', 'mp', 'p', 'pp', 'ppp', 'pppp'];

function hertz(letter: string, accidental: string, octave: number): number {
  const written = SEMITONES[letter]! + ACCIDENTALS[accidental]!;
  const semitone = written < 0 ? written + 12 : written;
  return (SHARP_ENTRIES[semitone] ?? 440 * 2 ** ((semitone - 69) / 12)) * 2 ** (octave + (written < 0 ? 0 : 1));
}

type Meaning = Pick<Token, 'kind'> & { value?: number };
type Reader = (match: RegExpExecArray, warn: (message: string) => void) => Meaning | undefined;

const plain =
  (kind: Token['kind']): Reader =>
  () => ({ kind });

/** The first that matches is taken, so a longer spelling comes before the shorter ones that it starts with. */
const READERS: readonly [RegExp, Reader][] = [
  [/[ \t+]+|(;|\/\/).*/y, () => undefined],
  [/\/\*[^]*?(\*\/|$)/y, ([, close], warn) => void (close || warn('This comment is not closed'))],
  [/beats|bpm|bps/iy, plain('tempo')],
  [/permeasure/iy, plain('permeasure')],
  [/bar/iy, plain('bar')],
  [/quit|end/iy, plain('end')],
  [/i/iy, plain('note')],
  [/[pP](?=\d)/y, plain('field')],
  [/f{1,3}|p{1,4}|m[fp]/y, ([mark]) => ({ kind: 'dynamic', value: 0 - DYNAMICS.indexOf(mark) })],
  [
    /([A-G])(#|x|bb|b|)(\d*)/y,
    ([text, letter, accidental, octave], warn) => {
      if (octave) return { kind: 'pitch', value: hertz(letter!, accidental!, Number(octave)) };
      warn(`"${text}" has no octave, so it is a rest`);
      return { kind: 'rest' };
    },
  ],
  [/[RZ]/y, plain('rest')],
  [
    /w|(th|[hqes])(dd|\.\.|t\.|[d.tqs]|)/y,
    ([, base = 'w', suffix = '']) => ({ kind: 'length', value: BEATS[base]! * (STRETCHES[suffix] ?? 1) }),
  ],
  [/m/y, plain('measure')],
  [/b/y, plain('beat')],
  [/=/y, plain('equals')],
  [/\d+(\.\d*)?/y, ([digits]) => ({ kind: 'number', value: Number(digits) })],
  [/./suy, ([character], warn) => void warn(`"${character}" means nothing here, so it is skipped`)],
];

/** The tokens of each line that has any. Nothing is read beyond the statement that is asked for. */
export function* statementsOf(text: string, warn: Warn): Generator<Token[]> {
  let tokens: Token[] = [];
  let line = 1;
  for (let at = 0; at <= text.length;) {
    if (at === text.length || text[at] === '\n') {
      if (tokens.length > 0) yield tokens;
      [tokens, line, at] = [[], line + 1, at + 1];
      continue;
    }
    for (const [pattern, read] of READERS) {
      pattern.lastIndex = at;
      const match = pattern.exec(text);
      if (!match) continue;
      const meaning = read(match, (message) => warn(line, message));
      if (meaning) tokens.push({ ...meaning, text: match[0], line } as Token);
      else line += match[0].split('\n').length - 1;
      at += match[0].length;
      break;
    }
  }
}
