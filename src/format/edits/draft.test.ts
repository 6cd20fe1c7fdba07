import { describe, expect, test } from 'vitest';
import * as edits from './index.ts';
import { csd, Workbench } from './testing/workbench.ts';

const KNOB = { type: 'rotarySlider', bounds: { left: 1, top: 2 }, channels: [{ id: 'new' }] };

/** The text of a lone widget after a change. */
function changed(widget: string, change: (draft, widget) => unknown) {
  const bench = new Workbench(csd(`[{"type": "form"}, ${widget}]`));
  bench.change((draft) => change(draft, draft.widget(bench.instrument.widgets[1].props.id)));
  return bench.json.slice('[{"type": "form"}, '.length, -1);
}

describe('a new widget is written like its neighbours', () => {
  test.each([
    [
      'packed',
      '[{"type":"form","size":{"width":9}}]',
      '[{"type":"form","size":{"width":9}},{"type":"rotarySlider","bounds":{"left":1,"top":2},"channels":[{"id":"new"}]}]',
    ],
    [
      'a line each, with trailing commas',
      '[\n\t{ "type": "form" }, // the window\n]',
      '[\n\t{ "type": "form" }, // the window\n\t{ "type": "rotarySlider", "bounds": { "left": 1, "top": 2 }, "channels": [{ "id": "new" }] },\n]',
    ],
    [
      'aligned colons',
      '[\n    {\n        "type"   : "form",\n        "caption": "A",\n        "size"   : {"width": 9}\n    } // the window\n]',
      `[\n    {\n        "type"   : "form",\n        "caption": "A",\n        "size"   : {"width": 9}\n    }, // the window
    {\n        "type"    : "rotarySlider",\n        "bounds"  : {"left": 1, "top": 2},\n        "channels": [{"id": "new"}]\n    }\n]`,
    ],
    [
      'spread out',
      JSON.stringify({ widgets: [{ type: 'form', size: { width: 9 } }] }, null, 3),
      JSON.stringify({ widgets: [{ type: 'form', size: { width: 9 } }, KNOB] }, null, 3),
    ],
  ])('%s', (_, before, after) => {
    const bench = new Workbench(csd(before));
    bench.change((draft) => edits.addWidget(draft, KNOB));
    expect(bench.json).toBe(after);
  });
});

test('an instrument with no interface, an empty one or no form is given what it lacks', () => {
  const plain = '; mine\n<CsoundSynthesizer>\n</CsoundSynthesizer>\n';
  for (const text of [plain, csd(''), csd('{}'), csd('[]'), csd('{"pluginId": "abcd"}'), csd('[ // none\n]')]) {
    const bench = new Workbench(text);
    bench.change((draft) => edits.addWidget(draft, KNOB));
    expect(bench.instrument.widgets.map(({ props }) => props.type)).toEqual(['form', 'rotarySlider']);
    expect(bench.instrument.diagnostics).toEqual([]);
    if (text === plain) expect(bench.text()).toMatch(/^; mine\n<Cabbage>\n[^]*\n<\/Cabbage>\n<CsoundSynthesizer>/);
  }
  const formless = new Workbench(csd('[{"type": "label"}]'));
  formless.change((draft) => edits.setProperty(draft, draft.widget('MainForm'), ['size', 'width'], 333));
  expect(formless.props('MainForm').size).toEqual({ width: 333, height: 50 });
});

test('invalid JSON is refused with its line', () => {
  expect(() => new Workbench(csd('[\n{"type" "form"}]')).change(() => 0)).toThrow(/colon is missing.*\(line 3\)/);
});

test('moving a widget changes only its digits', () => {
  const bench = new Workbench(csd('[{"type":"form"},{"type":"label","id":"a","bounds":{"left":10,"top":20.50}}]'));
  const made = bench.change((draft) => edits.setBounds(draft, draft.widget('a'), { left: 15, top: 20.5, width: 100 }));
  expect(made.map(({ from, to, insert }) => [to - from, insert])).toEqual([[1, '5']]);
});

test.each([
  ['{"type": "label", "text": "A"}', 'label.text', 'B', '{"type": "label", "text": "B"}'],
  ['{"type": "label", "bounds": [1, 2, 3, 4]}', 'bounds.top', 9, '{"type": "label", "bounds": [1, 9, 3, 4]}'],
  ['{"type": "label", "label": "A"}', 'label.offsetY', 2, '{"type": "label", "label": {"text": "A", "offsetY": 2}}'],
  [
    '{"type": "button", "text": "A"}',
    'label.text.on',
    'B',
    '{"type": "button", "text": "A", "label": {"text": {"on": "B"}}}',
  ],
  [
    '{"type": "button", "text": "A"}',
    'label.text.on',
    undefined,
    '{"type": "button", "label": {"text": {"off": "A"}}}',
  ],
  ['{"type": "label", "alpha": 0, "style": {"opacity": 0}}', 'style.opacity', undefined, '{"type": "label"}'],
  [
    '{"type": "comboBox", "items": ["a", /* b */ "c"]}',
    'items',
    ['a', 'c', 'd'],
    '{"type": "comboBox", "items": ["a", /* b */ "c", "d"]}',
  ],
  ['{"type": "label", "presetIgnore": 1}', 'persistence.preset', undefined, '{"type": "label"}'],
  ['{"type": "label"}', 'popupText', '</Cabbage>', '{"type": "label", "popupText": "\\u003c/Cabbage>"}'],
])('%s with %s set to %s', (before, dotted, value, after) => {
  const path = dotted.split('.');
  const change = (draft, widget) =>
    value === undefined ? edits.resetProperty(draft, widget, path) : edits.setProperty(draft, widget, path, value);
  expect(changed(before, change)).toBe(after);
});

test('channels are added, removed and renamed without renaming the widget', () => {
  expect(changed('{"type": "image", "channel": "a"}', (d, w) => edits.addChannel(d, w, { id: 'b' }))).toBe(
    '{"type": "image", "channels": [{"id": "a"}, {"id": "b"}]}',
  );
  expect(changed('{"type": "image", "channel": "a"}', (d, w) => edits.removeChannel(d, w, 0))).toBe(
    '{"type": "image", "id": "a"}',
  );
  expect(changed('{"type": "button", "id": "a"}', (d, w) => edits.renameWidget(d, w, 'b'))).toBe(
    '{"type": "button", "id": "b", "channels": [{"id": "a"}]}',
  );
});

test('nesting indents the text and takes its comments along', () => {
  const box = '{"type": "image", "id": "box", "bounds": {"left": 5}';
  const bench = new Workbench(
    csd(`[\n  {"type": "form"},\n  // about a\n  {"type": "label", "id": "a"}, // beside a\n  ${box}}\n]`),
  );
  bench.change((draft) => edits.moveInto(draft, [draft.widget('a')], draft.widget('box')));
  expect(bench.json).toBe(
    `[\n  {"type": "form"},\n  ${box}, "children": [\n    // about a\n    {"type": "label", "id": "a", "bounds": {"left": -5}} // beside a\n  ]}\n]`,
  );
  expect(() => bench.change((draft) => edits.moveInto(draft, [draft.widget('box')], draft.widget('a')))).toThrow(
    /itself/,
  );
});

test('a widget that the code names by its position keeps that name', () => {
  const bench = new Workbench(
    csd('[{"type":"form"},{"type":"label"},{"type":"image"}]', 'cabbageSet "image2", "visible", 0'),
  );
  bench.change((draft) => edits.deleteWidgets(draft, [draft.widget('label1')]));
  expect(bench.json).toBe('[{"type":"form"},{"type":"image","id":"image2"}]');
});

test('settings go where the file keeps them', () => {
  const results = ['[{"type":"form"}]', '{"widgets":[{"type":"form"}]}'].map((json) => {
    const bench = new Workbench(csd(json));
    bench.change((draft) => draft.setSetting(['pluginId'], 'abcd'));
    return bench.json;
  });
  expect(results).toEqual(['[{"type":"form","pluginId":"abcd"}]', '{"pluginId":"abcd","widgets":[{"type":"form"}]}']);
});

test('links follow a renamed channel', () => {
  const json = (name: string) =>
    JSON.stringify({
      widgets: [{ type: 'form' }, { type: 'button', channel: 'min.left' }],
      links: [
        { from: [name, 'min2'], to: ['min.left', `${name}.style.opacity`], formula: `min(${name}, min2) * x` },
        { from: `other; ${name}`, to: name },
      ],
    });
  const bench = new Workbench(csd(json('min')));
  bench.change((draft) => edits.renameInLinks(draft, 'min', 'low'));
  expect(bench.json).toBe(json('low'));
});

test('links follow a channel to a name with spaces and signs', () => {
  const link = (from, formula) => JSON.stringify({ widgets: [{ type: 'form' }], links: [{ from, to: 'b', formula }] });
  const bench = new Workbench(csd(link('a; c', 'a * x')));
  bench.change((draft) => edits.renameInLinks(draft, 'a', 'wet; dry'));
  expect(JSON.parse(bench.json)).toEqual(JSON.parse(link(['wet; dry', 'c'], "'wet; dry' * x")));
});
