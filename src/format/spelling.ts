/** Finds what a misspelt name was probably meant to be. */

/** Edits between two words, where swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  let before: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = above[j - 1]! + Number(a[i - 1] !== b[j - 1]);
      row[j] = Math.min(above[j]! + 1, row[j - 1]! + 1, replaced, swapped ? before[j - 2]! + 1 : Infinity);
    }
    [before, above] = [above, row];
  }
  return above[b.length]!;
}

const MAX_LENGTH = 64;

export function nearest(word: string, names: Iterable<string>): string | undefined {
  if (word.length > MAX_LENGTH) return undefined;
  const lower = word.toLowerCase();
  let allowed = word.length < 3 ? 0 : word.length < 6 ? 1 : 2;
  let best: string | undefined;
  for (const name of names) {
    if (name === word || Math.abs(name.length - word.length) > allowed) continue;
    const edits = distance(lower, name.toLowerCase());
    if (edits <= allowed) [best, allowed] = [name, edits - 1];
  }
  return best;
}
