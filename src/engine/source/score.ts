/** Reads the score as Csound has sorted it: macros and loops expanded, and each time followed by itself in seconds. */

/** Csound writes most numbers as C's hexadecimal floats. */
function toNumber(text = ''): number {
  const [, sign, whole, fraction = '', exponent] = /^(-?)0x([\da-f]+)\.?([\da-f]*)p([-+]?\d+)$/.exec(text) ?? [];
  if (whole === undefined) return Number(text) || 0;
  return (sign ? -1 : 1) * parseInt(whole + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length);
}

/** The seconds until the score ends. */
export function scoreLength(sorted: string): number {
  let total = 0;
  let section = 0;
  for (const [, letter, rest = ''] of sorted.matchAll(/^([ifse]) *(.*)/gm)) {
    const [, beats, start = beats, , duration] = rest.split(/ +/, 5);
    if (letter === 'e') break;
    if (letter === 's') [total, section] = [total + section, 0];
    else section = Math.max(section, toNumber(start) + (letter === 'i' ? Math.max(0, toNumber(duration)) : 0));
  }
  return total + section;
}

/** The number and size of each table that the score makes. */
export function scoreTables(sorted: string): { table: number; size: number }[] {
  return [...sorted.matchAll(/^f +(\S+) +\S+ +\S+ +(\S+)/gm)].map(([, table, size]) => ({
    table: toNumber(table),
    size: toNumber(size),
  }));
}
