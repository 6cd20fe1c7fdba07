/** Reads runs of identifiers, such as `bounds(8, 8, 60, 60) colour:1("red")`, from a line or from the orchestra. */

export type Argument = string | number;

export interface Identifier {
  /** As written, less its `:N`. */
  name: string;
  /** The state or layer of `name:N`. */
  layer?: number;
  args: Argument[];
}

export interface Run {
  identifiers: Identifier[];
  /** The `{` and `}` between the identifiers, in order. */
  braces: string;
  /** What follows a `;`. */
  comment: string;
}

const TOKEN = /[;{}]|([A-Za-z_]\w*)(?::(\d+))?(\s*\()?/g;
const SPACE = /\s*/y;
const BARE_END = /[,);]/g;
/** Only a quote at the end of an argument closes it, so quotes inside text need no backslash. */
const CLOSING_QUOTE = /"\s*(?:[,)]|$)/g;

function find(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}

function skipSpace(text: string, from: number): number {
  return from + (find(SPACE, text, from)?.[0].length ?? 0);
}

function closingQuote(text: string, from: number): number {
  for (let match = find(CLOSING_QUOTE, text, from); match; match = CLOSING_QUOTE.exec(text)) {
    // A folder may end in a backslash, so one before `")` escapes the quote only when another quote follows at once.
    const escaped = text[match.index - 1] === '\\' && !/^"\s*\)(?!")/.test(text.slice(match.index, match.index + 9));
    if (!escaped) return match.index;
  }
  return text.length;
}

/** Instruments pass paths without quotes, and a path may hold commas and brackets. */
function barePath(text: string, from: number): [Argument[], end: number] {
  let at = from;
  for (let depth = 0; at < text.length && (text[at] !== ')' || depth > 0); at++) {
    if (text[at] === '(') depth++;
    else if (text[at] === ')') depth--;
  }
  return [[text.slice(from, at).trim()], at + 1];
}

function readArguments(text: string, from: number): [Argument[], end: number] {
  const args: Argument[] = [];
  for (let at = skipSpace(text, from); ; at = skipSpace(text, at + 1)) {
    const quoted = text[at] === '"';
    const close = quoted ? closingQuote(text, at + 1) : at;
    const end = find(BARE_END, text, close)?.index ?? text.length;
    const value = quoted ? text.slice(at + 1, close).replaceAll('\\"', '"') : text.slice(at, end).trim();
    if (quoted || value !== '') args.push(value);
    if (text[end] !== ',') return [args, text[end] === ')' ? end + 1 : end];
    at = end;
  }
}

/** Never fails: whatever is not an identifier is passed over, as Cabbage 2 passes over it. */
export function parseRun(text: string): Run {
  const run: Run = { identifiers: [], braces: '', comment: '' };
  for (let match = find(TOKEN, text, 0); match;) {
    const [token, name, layer, opens] = match;
    let next = match.index + token.length;
    if (token === ';') return { ...run, comment: text.slice(next).trim() };
    if (name === undefined) run.braces += token;
    else if (opens) {
      const isPath = name.toLowerCase() === 'file' && text[skipSpace(text, next)] !== '"';
      const [args, end] = (isPath ? barePath : readArguments)(text, next);
      run.identifiers.push(layer === undefined ? { name, args } : { name, layer: Number(layer), args });
      next = end;
    }
    match = find(TOKEN, text, next);
  }
  return run;
}

export function parseIdentifiers(text: string): Identifier[] {
  return parseRun(text).identifiers;
}

/** An identifier from a name such as `colour:1` and its arguments, as `cabbageSet` takes them. */
export function identifierOf(written: string, args: Argument[] = []): Identifier {
  const [, name, layer] = /^(\w+):(\d+)$/.exec(written) ?? [];
  return name === undefined ? { name: written, args } : { name, layer: Number(layer), args };
}

/** The number that an argument starts with. */
export function numberOf(argument: Argument | undefined): number | undefined {
  const number = typeof argument === 'string' ? parseFloat(argument) : argument;
  return Number.isFinite(number) ? number : undefined;
}
