/** A change to one project file. Offsets count in its text (with LF line ends) before any edit of the same step. */
export interface FileEdit {
  path: string;
  from: number;
  to: number;
  insert: string;
}

/** A file's text after those of the edits that are its own. */
export function applyEdits(text: string, edits: readonly FileEdit[], path: string): string {
  let result = '';
  let at = 0;
  for (const { from, to, insert } of edits.filter((edit) => edit.path === path).sort((a, b) => a.from - b.from)) {
    result += text.slice(at, from) + insert;
    at = to;
  }
  return result + text.slice(at);
}

/** The edit that turns the text at `from` from `before` into `after`, less what they share at either end. */
export function difference(path: string, from: number, before: string, after: string): FileEdit[] {
  if (before === after) return [];
  const shortest = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shortest && before[start] === after[start]) start++;
  while (end < shortest - start && before.at(-1 - end) === after.at(-1 - end)) end++;
  return [{ path, from: from + start, to: from + before.length - end, insert: after.slice(start, after.length - end) }];
}
