/** Whether a whole text fits a pattern in which `*` is any run of characters and `?` any one. */
export function matchesGlob(text: string, pattern: string): boolean {
  const [letters, wanted] = [[...text], [...pattern]];
  let star = -1;
  let resume = 0;
  let at = 0;
  // Only the latest star is ever tried again, so no pattern can take exponential time.
  for (let i = 0; i < letters.length;) {
    if (wanted[at] === '*') [star, resume] = [at++, i];
    else if (wanted[at] === '?' || wanted[at] === letters[i]) [at, i] = [at + 1, i + 1];
    else if (star < 0) return false;
    else [at, i] = [star + 1, ++resume];
  }
  return wanted.slice(at).every((letter) => letter === '*');
}
