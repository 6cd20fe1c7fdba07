import { expect, test } from 'vitest';
import { csd, lineOf, pitch, play, tryPlay } from '../../engine/testing/index.ts';
import { findScoreProgram, generateScore, withPlainScore } from './score-program.ts';

const scored = (tag: string, score: string) =>
  csd('instr 1\noutall oscili(0.2, p4)\nendin', { score }).replace('<CsScore>', `<CsScore ${tag}>`);

test.each([
  ['bin="python3 make.py"', ['python3', 'make.py']],
  [`bin = "python3  'my score.py' ''"`, ['python3', 'my score.py', '']],
  [`bin='perl "a b.pl"'`, ['perl', 'a b.pl']],
  ['bin="make; ls $HOME"', ['make;', 'ls', '$HOME']],
  ['bin=""', undefined],
])('the words of %s', (tag, words) => {
  expect(findScoreProgram(scored(tag, ''))?.words).toEqual(words);
});

test('CsBeats plays with no host, and so does the plain score that stands for it', async () => {
  const text = scored('bin="csbeats"', 'beats = 240 ; "x.wav" $A /* \\\ni1 m1 b1 A4 q\ni1 A5');
  const plain = withPlainScore(text, (await generateScore(text)).score);
  expect(plain).toContain('; i1 m1 b1 A4 q\n');
  expect(findScoreProgram(plain)).toBeUndefined();
  for (const each of [text, plain]) {
    const run = await play(each);
    expect([1, 2].map(() => Math.round(pitch(run.render(0.25)[0], 48000)))).toEqual([440, 880]);
    expect(run.diagnostics).toEqual([]);
  }
});

test('a fault in CsBeats has the line of the .csd', async () => {
  const text = scored('bin="csbeats"', 'i1 m1 b1 A4 q\ni1 p2=1');
  expect((await tryPlay(text)).diagnostics).toMatchObject([{ severity: 'error', line: lineOf(text, 'p2=1') }]);
});

test('another program is refused with the option that allows it', async () => {
  const text = scored('bin="python3 make.py"', '');
  expect((await tryPlay(text)).diagnostics).toMatchObject([
    { line: lineOf(text, '<CsScore'), message: expect.stringContaining('only with --allow-bin python3') },
  ]);
});
