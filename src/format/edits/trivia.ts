/** Trivia is the white space and comments between the tokens of JSON. */

const STRING_OR_COMMENT = /"[^"\\]*(?:\\.[^"\\]*)*"|\/\/[^\n]*|\/\*[^]*?\*\//g;

export function commentsIn(json: string): string[] {
  return json.includes('/') ? (json.match(STRING_OR_COMMENT) ?? []).filter((found) => found[0] === '/') : [];
}

/** Splits off the comments that end the line on which the trivia starts. */
export function splitAtLineEnd(trivia: string): [sameLine: string, rest: string] {
  const sameLine = /^(?:[ \t]*(?:\/\/[^\n]*|\/\*(?:[^*\n]|\*(?!\/))*\*\/))+(?=[ \t]*\n)/.exec(trivia)?.[0] ?? '';
  return [sameLine, trivia.slice(sameLine.length)];
}

/** Joins two runs of trivia, so that a line comment in the first cannot swallow what follows. */
export function joinTrivia(first: string, second: string): string {
  const last = commentsIn(first).at(-1);
  const open = last?.startsWith('//') && first.endsWith(last) && !/^[ \t]*\n/.test(second);
  return open ? `${first}\n${second}` : first + second;
}

/** The indentation of the last line that the trivia starts, if it starts one. */
export function indentAfter(trivia: string): string | undefined {
  const lineEnd = trivia.replace(/\/\*[^]*?\*\//g, (comment) => '*'.repeat(comment.length)).lastIndexOf('\n');
  return lineEnd < 0 ? undefined : /^[ \t]*/.exec(trivia.slice(lineEnd + 1))![0];
}

/** Moves every line but the first from one indentation to another. JSON's strings hold no line ends. */
export function reindent(json: string, from: string, to: string): string {
  if (from === to) return json;
  return json.replace(/\n([ \t]*)(?![ \t]*\n)/g, (_, old: string) => `\n${to}${old.slice(from.length)}`);
}
