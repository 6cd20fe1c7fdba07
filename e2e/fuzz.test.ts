/** Every parser meets damaged and flooded input. It may report or refuse, but only in words meant for a user. */

import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { textChange } from '../src/engine/opcodes/cabbage/identifiers.ts';
import { repairCode } from '../src/engine/repair/index.ts';
import { prepareSource } from '../src/engine/source/source.ts';
import { convertToCabbage3 } from '../src/format/cabbage2/convert.ts';
import { parseSnaps } from '../src/format/cabbage2/snaps.ts';
import { translateBeats } from '../src/format/csbeats/translate.ts';
import { writeBundle } from '../src/format/files/bundle-writer.ts';
import { readBundle } from '../src/format/files/bundle.ts';
import { readInstrument } from '../src/format/instrument.ts';
import { convertSkin } from '../src/format/kuiml/convert.ts';
import { parseFormula } from '../src/format/links/formula.ts';
import { nodesOf, projectOf } from '../src/format/testing/projects.ts';
import { readLink } from '../src/project/export/link.ts';
import { InstrumentState } from '../src/state/instrument-state.ts';
import { damaged, damagedBytes, flooded } from './support/mutations.ts';

/** FUZZ=n tries n times as many cases. */
const RUNS = Number(process.env.FUZZ ?? 1);
const read = (path: string) => readFileSync(path, 'utf8');

const ORCHESTRA = `#define TWICE(x) #($x*2)#
instr 1 ; a comment
  kx init 0
  again: kx = kx>1?kx:$TWICE(3) /* more */
  Stext = {{ two
  lines }}
  printks, "a \\"b\\"", 1
  a1 oscil 0.5, \\
    p4
  if kx < 2 kgoto again
endin`;
const SECTIONS = `<CsoundSynthesizer>\n<CsOptions>-n -m0</CsOptions>\n<CsInstruments>\nout 1\n</CsInstruments>
<CsScore bin="csbeats">i1 m1 b1 C4 q mf</CsScore>\n</CsoundSynthesizer>`;
const CABBAGE_3 = `<Cabbage>\n{"widgets": [ // the form first
{"type": "form", "size": {"width": 300, "height": 200}},
{"type": "groupBox", "id": "g", "children": [{"type": "comboBox", "channel": "b", "items": ["x", "y"]}]},
{"type": "rotarySlider", "channels": [{"id": "a", "range": {"min": 0, "max": 9, "skew": 0.5}}], "style": {"opacity": 1}},
{"type": "genTable", "tableNumber": [1, 2], "channel": {"id": "t", "start": "s", "length": "l"}}],
"links": [{"from": ["a"], "to": ["b", "g.style.opacity"], "formula": "x*2", "muxFunction": "max"}]}
</Cabbage>\n${SECTIONS}`;
const CABBAGE_2 = `<Cabbage>
form caption("A \\"b\\""), size(300, 200), colour(0, 0, 0), guiMode("queue") ; a comment
#define LOOK colour("red"), fontColour:1(1, 2, 3, 4)
groupbox bounds(0, 0, 100, 100), plant("p"), popup(0) {
rslider bounds(5, 5, 50, 50), channel("a"), range(0, 1, 0.5, 1, 0.01), $LOOK \\
  identChannel("id")
}
checkbox bounds(0, 0, 9, 9), widgetArray("w", 4), text("off", "on")
combobox channel("c"), items("x", "y"), populate("*.wav", "."), value(2)
gentable tableNumber(1:2), ampRange(-1, 1, 1, 0.1), tableColour:0("#ff0000")
</Cabbage>\n${SECTIONS}`;

const SKIN = `<?xml version="1.0"?><SKIN name="A &amp; B" layout_type="column" margin="4" font_size="12">
<VARIABLE id="N" value="3"/><PARAM id="p" min="0" max="9" default="1"/><FORMULA_PARAM id="f" formula="p*2"/>
<ROW spacing="2" width="50%"><REPEAT count="$N$"><CELL flex="1"><TEXT value="Row $index$" text_color="#ff0000"/>
<PARAM_TEXT_CONTROL param_id="dsp.input$index$" content="{value} {unit}"/></CELL></REPEAT></ROW><!-- links -->
<PARAM_MULTI_LINK from="p;f" to="dsp.input0" mux_function="max" formula="x/2"/></SKIN>`;

function open(text: string) {
  const project = projectOf(text);
  const instrument = readInstrument(project);
  new InstrumentState(instrument.widgets, project).setControl('a', 1);
  return [...instrument.diagnostics, ...prepareSource(instrument).diagnostics];
}

function setIdentifiers(text: string) {
  const { widgets } = new InstrumentState(nodesOf([{ type: 'rotarySlider', id: 'a' }]), projectOf(''));
  textChange(widgets, widgets.find('a'), text);
}

/** Each parser with its samples. Those that report may return diagnostics; only those marked may throw. */
const PARSERS: [name: string, parse: (text: string) => unknown, samples: string[], mayThrow?: boolean][] = [
  ['sections, JSON and links', open, [CABBAGE_3, SECTIONS]],
  ['Cabbage 2', open, [CABBAGE_2]],
  ['conversion', (text) => convertToCabbage3(projectOf(text)).notes, [CABBAGE_2], true],
  ['identifier strings', setIdentifiers, ['bounds(1, 2, 3, 4), colour:1("red") text("a", "b")', '{"a": [1]}'], true],
  ['the Csound 6 repair', repairCode, [ORCHESTRA]],
  ['CsBeats', (text) => translateBeats(text).diagnostics, [read('src/format/csbeats/fixtures/6-quirks.beats')]],
  ['KUIML', (text) => convertSkin(projectOf('', { 'a.xml': text }).files, 'a.xml').notes, [SKIN], true],
  ['formulas', parseFormula, ['x > 0.5 ? -sin(x * _pi) ^ 2 : max(1, (x + 2) / 3e1)'], true],
  ['.snaps presets', parseSnaps, ['{"one": {"a": 0.5, "b": "text"}, "two": {}}'], true],
  ['shared links', readLink, [read('src/project/export/fixtures/link-v1.txt').trim()], true],
];

/** All that may be said of the samples, which hold these things on purpose. */
const WARNINGS = {
  conversion: ['no macros', 'Popup plants', 'widgetArray'],
  CsBeats: ['negative start'],
};

/** What JavaScript itself says of a mistake in a program. */
const ACCIDENT = /Cannot read prop|is not a function|is not iterable|call stack|Invalid \w+ length|\[object /;

const reportsIn = (result: unknown) => (Array.isArray(result) ? result : []);

function expectClean(work: () => unknown, mayThrow: boolean) {
  let result;
  try {
    result = work();
  } catch (error) {
    if (!mayThrow || [TypeError, RangeError, ReferenceError].some((kind) => error instanceof kind)) throw error;
    result = [{ message: error.message }];
  }
  for (const { message } of reportsIn(result)) {
    expect(message).toMatch(/\w/);
    expect(message.slice(0, 500)).not.toMatch(ACCIDENT);
  }
}

describe.each(PARSERS)('%s', (name, parse, samples, mayThrow = false) => {
  const holdsFor = (input: fc.Arbitrary<string>, numRuns: number) =>
    fc.assert(
      fc.property(input, (text) => expectClean(() => parse(text), mayThrow)),
      { numRuns: numRuns * RUNS, endOnFailure: true },
    );
  test('the samples are accepted', () => {
    const messages = samples.flatMap((text) => reportsIn(parse(text))).map((it) => `${it.severity}: ${it.message}`);
    expect(messages).toEqual((WARNINGS[name] ?? []).map((words) => expect.stringMatching(`^warning: .*${words}`)));
  });
  test('damaged', () => holdsFor(damaged(samples), 200));
  test('flooded', () => holdsFor(flooded(samples), 10));
});

test('a damaged bundle', () => {
  const bundle = writeBundle(projectOf(CABBAGE_3, { 'media/a.wav': 'sound '.repeat(20) }));
  fc.assert(
    fc.property(damagedBytes(bundle), (bytes) => expectClean(() => readBundle(bytes, 'a.zip'), true)),
    { numRuns: 500 * RUNS },
  );
});

const inherited = () => [Object.prototype, Array.prototype, Function.prototype].map(Object.getOwnPropertyNames);
const before = inherited();
afterAll(() => expect(inherited()).toEqual(before));
