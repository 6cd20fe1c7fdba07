import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { csd, lineOf, play, tryPlay } from '../testing/index.ts';
import { repairCode } from './index.ts';

describe('Csound 6 text', () => {
  test.each([
    ['k3 = k1>k2?k1:k2', 'k3 = k1>k2?k1 : k2'],
    ['k3 = (a?b?k1:k2:k3)+(c?p4:p5)', 'k3 = (a?b?k1 : k2 : k3)+(c?p4 : p5)'],
    ['k3 = c?k1:random:k(0,1)', 'k3 = c?k1 : random:k(0,1)'],
    ['k1 = 1\nk3 = c?random:k(0,1)*k1:k(2)', 'k1 = 1\nk3 = c?random:k(0,1)*k1 : k(2)'],
    ['k3 = (c? ; why:not\n k1:k2)', 'k3 = (c? ; why:not\n k1 : k2)'],
    ['k3 = c? \\\r\n k1:k2', 'k3 = c? \\\r\n k1 : k2'],
    ['#define M(N) #k$N = c?k$N.:$B#', '#define M(N) #k$N = c?k$N. : $B#'],
    ["$M(c?k1:k2'c?$N(1):k2)", "$M(c?k1 : k2'c?$N(1) : k2)"],
    ['k1 = oscil : k(1,2)', 'k1 = oscil:k(1,2)'],
    ['outs, a1, a2*2', 'outs  a1, a2*2'],
    ['here: loop_lt,i1,1,8,here', 'here: loop_lt i1,1,8,here'],
    ['prints,"a"', 'prints "a"'],
    ['a1 oscil, 1, 2\nout a1', 'a1 oscil  1, 2\nout a1'],
    ['aL, aR[1] pan2 , a1, 0', 'aL, aR[1] pan2   a1, 0'],
    ['k1 oscil 1, \\ 2', 'k1 oscil 1,   2'],
    ['ksmps = 2^(6 - 1) ; even\nkr=-44100/-32+1*2', 'ksmps = 32 ; even\nkr=1380.125'],
    ['instr Go\nGo:\nreinit Go\nschedule Go, 0, 1', 'instr Go\nGo_:\nreinit Go_\nschedule Go, 0, 1'],
    ['instr arp\narp oscil 1, 2\nout arp', 'instr arp\narp_ oscil 1, 2\nout arp_'],
    ['opcode switch,k,k\nendop\nk1 switch 1', 'opcode switch_,k,k\nendop\nk1 switch_ 1'],
    ['do:\nif k1 > 1 kgoto do\nwhile 1 do', 'do_:\nif k1 > 1 kgoto do_\nwhile 1 do'],
    ['reinit 1st\n1st: turnoff\n_1st:', 'reinit _1st_\n_1st_: turnoff\n_1st:'],
  ])('%j is repaired', (before, after) => {
    expect(repairCode(before)).toBe(after);
    expect(repairCode(after)).toBe(after);
  });

  test('it plays, from the orchestra, a macro and an included file', async () => {
    const udo = 'opcode Larger,k,kk\r\nka,kb xin\r\nxout ka>kb?ka:kb\r\nendop';
    const run = await play(
      csd(`#include "larger.udo"
#define SMALLER(A'B) #($A<$B?$A:$B)#
instr 1
  icount = 0
  default: loop_lt,icount,1,5,default
  kfive init, icount
  kthree = 3
  chnset, Larger(kthree, kfive), "larger"
  chnset $SMALLER(kthree'kfive), "smaller"
  chnset "a?b:c", "text" ; a?b:c
endin`),
      { files: { 'larger.udo': udo } },
    );
    run.step();
    expect(['larger', 'smaller', 'text'].map((name) => run.channel(name))).toEqual([5, 3, 'a?b:c']);
  });

  test('a mistake after a repair is reported on its own line', async () => {
    const text = csd('instr 1\nk1 = 1\nk2 = (k1>0?\nk1:k1)\nprintk2, k2\nk3 = kmissing\nendin');
    const { diagnostics } = await tryPlay(text);
    expect(diagnostics[0]).toMatchObject({ line: lineOf(text, 'kmissing') });
  });
});

describe('a macro of several lines leaves every line its number', () => {
  const macro = (body: string) => `#define TWICE(N)\n#\nk$N = 1\nagain$N:\n${body}\n#`;
  test.each([
    `${macro('k$N *= 2')}\ninstr 1\n$TWICE(1)\n$TWICE(2)\nlabel:\n\nk3 = 1 1 ; here\nendin`,
    `${macro('k$N *= 2')}\ninstr 1\n$TWICE(1)\nendin\ninstr 2\nk3 nosuch 1 ; here\nendin`,
    `${macro('k$N *= 2')}\ninstr 1\n$TWICE(1)\nk3 table 0, 99 ; here\nendin`,
    `${macro('k$N table 0, 99 ; here')}\ninstr 1\n$TWICE(1)\nendin`,
  ])('%j', async (code) => {
    const text = csd(code);
    expect((await tryPlay(text)).step().diagnostics).toMatchObject([{ line: lineOf(text, '; here') }]);
    const included = await tryPlay(csd('#include "code.orc"', { score: 'i1 0 1' }), { files: { 'code.orc': code } });
    expect(included.step().diagnostics[0].line).toBe(lineOf(code, '; here'));
  });
});

const DECLARATIONS = `instr kick
  schedule kick, 9, 1
endin
struct Pair left:k, right:k
opcode mean(one:k, other:k):k
  xout (one + other) / 2
endop
level@global:k init 2
instr 1
  k1 init 1
  gain:k init 3
  imag init 4
  list:k[] fillarray 5, 6
  pair:Pair init 7, 8`;

/** A conditional's colon is `colon`. Every other colon gives a type. */
function expressions(colon: fc.Arbitrary<string>): fc.Arbitrary<string> {
  const atom = fc.constantFrom('k1', 'gain', 'level', 'k(imag)', 'list[1]', 'pair.right', 'k(9)', 'abs:k(k1)');
  return fc.letrec<{ any: string }>((tie) => ({
    any: fc.oneof(
      { maxDepth: 3 },
      atom,
      fc.tuple(tie('any'), fc.constantFrom('+', ' * ', '-'), tie('any')).map((parts) => parts.join('')),
      fc.tuple(tie('any'), tie('any')).map(([a, b]) => `mean:k(${a},${b})`),
      fc.tuple(atom, atom, tie('any'), colon, tie('any')).map(([a, b, c, sign, d]) => `(${a}>${b}?${c}${sign}${d})`),
    ),
  })).any;
}

describe('laws', () => {
  const valid = expressions(fc.constantFrom(' : ', ' :'));
  const statement = fc.oneof(
    valid.map((value) => `sum:k = ${value} ; c?a:b`),
    valid.map((value) => `printk 9, ${value} /* outs, a?b:c\n */`),
    valid.map((value) => `left:a, right:a pan2 a(${value}), \\ ; on\n 0.5`),
    valid.map((value) => `k2, k3 = ${value}, 1`),
    valid.map((value) => `#define V #${value}#\nk2 = $V\n#undef V`),
    fc.constantFrom(
      'Stext = "c?a:b \\" outs, a"',
      'Stext = {{c?a:b\nouts, a \\ b}}',
      'print imag, imag',
      'schedulek imag, 9, 0',
      'printk imag, gain',
      'part:k[] = list[0 : 1]',
      'for each in list do\nprintk 9, each\nod',
      'switch k1\ncase 1\nk2 = 1\ndefault\nk2 = 2\nendsw',
      'while k1 < 0 do\nbreak\nod',
      '#define LIST #k1, gain#\nk2 max $LIST\n#undef LIST',
    ),
  );
  const program = (lines: string[]): string => `${DECLARATIONS}\n${lines.join('\n')}\nendin`;

  test('valid Csound 7 is left alone', async () => {
    fc.assert(fc.property(fc.array(statement), (lines) => repairCode(program(lines)) === program(lines)));
    // The engine vouches that what is drawn is valid.
    const sample = program(fc.sample(statement, 150));
    expect(repairCode(sample)).toBe(sample);
    expect((await tryPlay(csd(sample))).errors).toEqual([]);
  });

  test('a conditional without spaces means what it means with them', async () => {
    const drawn = fc.sample(expressions(fc.constant('~')), 100);
    const values = async (colon: string) => {
      const lines = drawn.map((value, index) => `chnset ${value.replaceAll('~', colon)}, "c${index}"`);
      const run = (await play(csd(program(lines)))).step();
      return drawn.map((_, index) => run.channel(`c${index}`));
    };
    const spaced = await values(' : ');
    expect(new Set(spaced).size).toBeGreaterThan(10);
    expect(await values(':')).toEqual(spaced);
  });

  test('whatever the text, its lines, strings and comments are kept', () => {
    const kept = fc.constantFrom(' "c?a:b" ', ' {{out, a\n}} ', ' ; c?a:b\n', ' // out, a\n', ' /* \\ c?a:b */ ');
    const code = fc.constantFrom(...'k1 a1 out do goto $M 1 ? : , ( ) [ ] = +'.split(' '), ' ', '\n');
    fc.assert(
      fc.property(fc.array(fc.oneof({ arbitrary: code, weight: 6 }, kept), { size: 'medium' }), (parts) => {
        const pieces = (text: string) => text.match(/".*?"|\{\{[^]*?\}\}|(?:;|\/\/).*|\/\*.*?\*\/|\n/g);
        expect(pieces(repairCode(parts.join('')))).toEqual(pieces(parts.join('')));
      }),
      { numRuns: 500 },
    );
  });

  test('text that never closes is read to its end', () => {
    for (const start of ['"', '{{', '/*', '#define A #', '(', '1', '$', '\\']) {
      const text = start + start.slice(0, 1).repeat(20_000);
      expect(repairCode(text).length).toBe(text.length);
    }
  });
});
