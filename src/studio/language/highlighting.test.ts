import { ensureSyntaxTree, foldable, getIndentation } from '@codemirror/language';
import { EditorState } from '@codemirror/state';
import { highlightTree, tagHighlighter, tags } from '@lezer/highlight';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blocks } from './blocks.ts';
import { languageOf } from './highlighting.ts';

const NAMED = [
  'keyword',
  'string',
  'number',
  'comment',
  'propertyName',
  'tagName',
  'typeName',
  'labelName',
  'macroName',
];
const highlighter = tagHighlighter([
  ...[...NAMED, 'atom', 'attributeName'].map((name) => ({ tag: tags[name], class: name })),
  { tag: tags.function(tags.variableName), class: 'opcode' },
]);

async function stateOf(doc, path = 'a.csd') {
  return EditorState.create({ doc, extensions: [await languageOf(path), blocks(path)] });
}

/** The highlighted pieces of text, by kind. */
function colours(state) {
  const found = {};
  highlightTree(ensureSyntaxTree(state, state.doc.length, 60_000), highlighter, (from, to, kind) => {
    const text = state.sliceDoc(from, to).trim();
    if (text) (found[kind] ??= []).push(text);
  });
  return found;
}

const CSD = `Notes on <b>it</b>
<Cabbage>
{
  "widgets": [ // all of them
    {"type": "button", "zIndex": -2, "visible": true}
  ]
}
</Cabbage>
<CsOptions>
-n --midi-key=4
</CsOptions>
<CsInstruments>
instr Voice
  if p4 > 1 then
    level:k = port(0.5, $LAG) ; smooth
  else
    out a1
  endif
endin
</CsInstruments>
<CsScore>
i"Voice" 0 z
</CsScore>
`;

test('each section of a .csd is highlighted in its own language', async () => {
  expect(colours(await stateOf(CSD))).toEqual({
    comment: ['Notes on <b>it</b>', '// all of them', '; smooth'],
    tagName: ['Cabbage', 'CsOptions', 'CsInstruments', 'CsScore'].flatMap((name) => [`<${name}>`, `</${name}>`]),
    propertyName: ['"widgets"', '"type"', '"zIndex"', '"visible"'],
    string: ['"button"', '"Voice"'],
    number: ['-2', '4', '1', '0.5', '0', 'z'],
    atom: ['true'],
    attributeName: ['-n', '--midi-key'],
    keyword: ['instr', 'if', 'then', 'else', 'endif', 'endin', 'i'],
    labelName: ['Voice'],
    typeName: [':k'],
    opcode: ['port', 'out'],
    macroName: ['$LAG'],
  });
});

test.each([
  ['aL, aR reverbsc a1, a2, 0.8, 9000', ['reverbsc']],
  ['release:k = lag(release, 0.1)', ['lag']],
  ['out line', ['out']],
  ['line, metro init 0', ['init']],
  ['aOut MyFilter aIn', ['MyFilter']],
  ['kSteps[] fillarray 1,\n  line, 3\nturnoff', ['fillarray', 'turnoff']],
  ['x = cabbageGetValue:k("a")', ['cabbageGetValue']],
  ['cabbageSet "a", {{\nout a1\n}}\n/* out\nout */ outs a1, a1', ['cabbageSet', 'outs']],
  ['again: a1 in', ['in']],
  ['if k1 == 1 kgoto line', undefined],
])('the opcodes of %j are %j', async (code, opcodes) => {
  expect(colours(await stateOf(code, 'a.udo')).opcode).toEqual(opcodes);
});

test('Cabbage 2 lines and included files have their languages too', async () => {
  const lines = '<Cabbage>\nrslider bounds(1, 2) colour:1("red") $LOOK ; knob\n</Cabbage>';
  expect(colours(await stateOf(lines))).toMatchObject({
    keyword: ['rslider'],
    propertyName: ['bounds', 'colour:1'],
    macroName: ['$LOOK'],
    comment: ['; knob'],
  });
  expect(colours(await stateOf('f 1 0 8 10', 'a.SCO')).keyword).toEqual(['f']);
  expect(colours(await stateOf('{"a": 1}', 'ui.json')).propertyName).toEqual(['"a"']);
  expect(colours(await stateOf('SELECT x FROM t -- all', 'a.sql')).keyword).toEqual(['SELECT', 'FROM']);
  expect(colours(await stateOf('const a = 1', 'ui/a.js')).keyword).toEqual(['const']);
  expect(await languageOf('notes.txt')).toBeUndefined();
});

test('highlighting after any edits is that of the same text freshly opened', async () => {
  const long = CSD.replace('endin', `${'  a1 oscili 0.5, 440 ; tone\n'.repeat(60)}endin`);
  const start = await stateOf(long);
  const language = await languageOf('a.csd');
  const insert = fc.constantFrom('', '"', '/*', '*/', '{{', '\n', ',', '</Cabbage>', '<CsScore>\n', 'x');
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(), fc.nat(30), insert), { maxLength: 5 }), (edits) => {
      let state = start;
      for (const [at, length, insert] of edits) {
        colours(state);
        const from = at % state.doc.length;
        state = state.update({ changes: { from, to: Math.min(from + length, state.doc.length), insert } }).state;
      }
      expect(colours(state)).toEqual(colours(EditorState.create({ doc: state.doc, extensions: language })));
    }),
    { numRuns: 60 },
  );
});

test('blocks indent and fold', async () => {
  const state = await stateOf(CSD);
  const lineWith = (text) => state.doc.lineAt(CSD.indexOf(text));
  for (const text of ['"widgets"', '{"type"', '  ]', 'if p4', 'level:k', 'else', 'out a1', 'endif', 'endin']) {
    expect(getIndentation(state, lineWith(text).from), text).toBe(lineWith(text).text.search(/\S/));
  }
  const afterFold = (text) => {
    const range = foldable(state, lineWith(text).from, lineWith(text).to);
    return range && state.sliceDoc(range.to).trim().split('\n')[0];
  };
  expect(['<Cabbage>', '"widgets"', 'instr', 'if p4', 'else', 'out a1'].map(afterFold)).toEqual([
    '</Cabbage>',
    ']',
    'endin',
    'else',
    'endif',
    null,
  ]);
});
