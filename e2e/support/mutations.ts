import fc from 'fast-check';

/** What parsers stumble over, beside the pieces of their own samples. */
const AWKWARD = [
  ...'"\'\\(){}[]<>,;:$#&%\n\r\t\0 \ufeff\ud800é',
  ...['/*', '*/', '//', '{{', '}}', '<!--', '-1', '1e999', 'NaN', '999999999999', '__proto__', 'constructor'],
];
/** Long enough that a parser whose work grows with the square of its input would never finish. */
const FLOOD = 200_000;

const fraction = fc.noBias(fc.nat(9999)).map((n) => n / 10_000);

/** A sample with a few of its pieces dropped, swapped, doubled or replaced, or cut short. */
export function damaged(samples: string[]): fc.Arbitrary<string> {
  const edit = fc.tuple(fc.nat(5), fraction, fraction, fc.constantFrom(...AWKWARD));
  return fc.tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1 })).map(([sample, edits]) => {
    const pieces = sample.match(/\w+|[^]/g);
    for (const [kind, where, from, awkward] of edits) {
      const [at, other] = [Math.floor(where * pieces.length), pieces[Math.floor(from * pieces.length)]];
      pieces.splice(
        at,
        [1, 1, 0, 0, 1, from < 0.2 ? Infinity : 3][kind],
        ...[[], [other], [other], [awkward], [awkward], []][kind],
      );
    }
    return pieces.join('');
  });
}

/** A sample in which a short stretch comes many thousands of times. */
export function flooded(samples: string[]): fc.Arbitrary<string> {
  return fc
    .tuple(fc.constantFrom(...samples), fraction, fc.integer({ min: 1, max: 6 }))
    .map(([sample, where, count]) => {
      const pieces = sample.match(/\w+|[^]/g);
      const at = Math.floor(where * pieces.length);
      const stretch = pieces.slice(at, at + count).join('');
      return pieces.toSpliced(at, 0, stretch.repeat(FLOOD / stretch.length)).join('');
    });
}

/** Bytes with a few of them changed, and sometimes cut short. */
export function damagedBytes(sample: Uint8Array): fc.Arbitrary<Uint8Array> {
  const change = fc.tuple(fraction, fc.oneof(fc.nat(255), fc.constantFrom(0, 127, 255)));
  return fc.tuple(fc.array(change, { minLength: 1 }), fc.option(fraction, { freq: 2 })).map(([changes, kept]) => {
    const bytes = sample.slice();
    for (const [where, value] of changes) bytes[Math.floor(where * bytes.length)] = value;
    return bytes.subarray(0, (kept ?? 1) * bytes.length);
  });
}
