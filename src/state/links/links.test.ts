import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readInstrument } from '../../format/instrument.ts';
import { MUX_FUNCTIONS, RESPONSE_CURVES } from '../../format/links/links.ts';
import { projectOf, withInterface } from '../../format/testing/projects.ts';
import { InstrumentState } from '../instrument-state.ts';
import { applyCurve, inverseCurve } from '../range.ts';

const knob = (id, range = {}) => ({ type: 'rotarySlider', channels: [{ id, range }] });
const WIDGETS = [
  { type: 'form' },
  ...['a', 'b', 'c'].map((id) => knob(id)),
  knob('hz', { min: 100, max: 1100, defaultValue: 100 }),
  knob('signed', { min: -1, max: 1, defaultValue: 0.5 }),
  { type: 'checkBox', id: 'on' },
  { type: 'image', id: 'lamp', style: { backgroundColor: 'navy' } },
  { type: 'label', id: 'sign' },
];
const read = (links) => readInstrument(projectOf(withInterface({ widgets: WIDGETS, links })));

/** A store with these links, after some controls have been moved in turn. */
function linked(links, ...moves) {
  const store = new InstrumentState(read(links).widgets, projectOf(''));
  for (const move of moves) for (const [channel, value] of Object.entries(move)) store.setControl(channel, value);
  return store;
}

test('the nine mux functions', () => {
  const results = (a, b) =>
    Object.fromEntries(
      MUX_FUNCTIONS.map((muxFunction) => [
        muxFunction,
        linked([{ from: ['a', 'b'], to: ['signed'], muxFunction }], { a, b }).value('signed'),
      ]),
    );
  expect(results(0.2, 0.7)).toEqual({
    max: 0.7,
    min: 0.2,
    '-max': -0.7,
    '-min': -0.2,
    '>': 0,
    '>=': 0,
    '<': 1,
    '<=': 1,
    '=': 0,
  });
  expect(results(0.5, 0.5)).toMatchObject({ '>': 0, '>=': 1, '<': 0, '<=': 1, '=': 1 });
  expect(linked([{ from: 'a;b;c', to: 'signed', muxFunction: '<' }], { a: 0.1, b: 0.9, c: 0.5 }).value('signed')).toBe(
    0,
  );
});

test('the eleven curves, half-way', () => {
  const halfway = [0.5, 0.25, 0.707107, 0.377541, 0.240253, 0.090909, 0.030653, 0.620115, 0.740363, 0.851646, 0.899801];
  RESPONSE_CURVES.forEach((responseCurve, index) => {
    const store = linked([{ from: ['a'], to: ['hz'], normalized: true, responseCurve }], { a: 0.5 });
    expect(store.value('hz')).toBeCloseTo(100 + 1000 * halfway[index], 2);
  });
});

test('each curve keeps its ends and has an inverse', () => {
  fc.assert(
    fc.property(fc.constantFrom(...RESPONSE_CURVES), fc.double({ min: 0, max: 1, noNaN: true }), (curve, p) => {
      expect([applyCurve(curve, 0), applyCurve(curve, 1)]).toEqual([0, 1]);
      expect(applyCurve(inverseCurve(curve), applyCurve(curve, p))).toBeCloseTo(p, 9);
    }),
  );
});

test.each([
  ['a formula beats the curve', { formula: 'x * 2', responseCurve: 'square' }, [{ a: 0.3 }], 0.6],
  ['a formula may name the sources', { from: ['a', 'c'], formula: 'a - c' }, [{ a: 0.75, c: 0.25 }], 0.5],
  ['a result that is not finite changes nothing', { formula: '0.1 / x' }, [{ a: 0.5 }, { a: 0 }], 0.2],
  ['the target is clamped', { formula: 'x + 5' }, [], 1],
  ['it acts on loading', { reverse: true }, [], 1],
  ['"modify" does not', { reverse: true, triggerCondition: 'modify' }, [], 0],
  ['"modify" acts on a change', { reverse: true, triggerCondition: 'modify' }, [{ a: 0.25 }], 0.75],
  ['a disabled link does nothing', { enabled: false }, [{ a: 1 }], 0],
  [
    'outside the triggers nothing changes',
    { triggerMin: 0.2, triggerMax: 0.6 },
    [{ a: 0.6 }, { a: 0.7 }, { a: 0.1 }],
    0.6,
  ],
  [
    "a curve acts in the first source's range",
    { from: ['hz'], to: ['free'], responseCurve: 'square' },
    [{ hz: 600 }],
    350,
  ],
  ['"diff" passes on movement', { mode: 'diff' }, [{ b: 0.5 }, { a: 0.25 }], 0.75],
  ['a switch has no middle', { to: ['on'] }, [{ a: 0.6 }], 1],
])('%s', (_, link, moves, value) => {
  expect(linked([{ from: ['a'], to: ['b'], ...link }], ...moves).value(link.to?.[0] ?? 'b')).toBe(value);
});

test('properties are targets and sources, and are set again when a run starts', () => {
  const to = ['lamp.style.opacity', 'lamp.style.backgroundColor.r', 'lamp.visible', 'sign.label.text'];
  const store = linked(
    [
      { from: ['a'], to },
      { from: ['lamp.style.opacity'], to: ['b'] },
    ],
    { a: 0.4 },
  );
  store.beginRun();
  expect(store.widgets.find('lamp')).toMatchObject({
    visible: false,
    style: { opacity: 0.4, backgroundColor: '#660080ff' },
  });
  expect([store.widgets.find('sign').label.text, store.value('b')]).toEqual(['0.4', 0.4]);
  store.patch('lamp', { alpha: 0.9 }, 'engine');
  expect(store.value('b')).toBe(0.9);
});

test('one link switches another on, which then acts', () => {
  const store = linked(
    [
      { id: 'gate', from: ['a'], to: ['b'] },
      { from: ['on'], to: ['gate.enabled'] },
    ],
    { a: 0.5 },
  );
  expect(store.value('b')).toBe(0);
  store.setControl('on', 1);
  expect(store.value('b')).toBe(0.5);
});

test('a link sees all that a change leads to, in whatever order the links are written', () => {
  const links = [
    { from: ['a', 'c'], to: ['free'], formula: 'a + c' },
    { from: ['b'], to: ['c'] },
    { from: ['a'], to: ['b'] },
  ];
  fc.assert(
    fc.property(fc.shuffledSubarray(links, { minLength: 3 }), (order) => linked(order, { a: 0.5 }).value('free') === 1),
  );
});

test('a change passes through each link at most once, so any tangle ends', () => {
  const names = fc.subarray(['p', 'q', 'r', 's'], { minLength: 1 });
  fc.assert(
    fc.property(fc.array(fc.record({ from: names, to: names }), { maxLength: 8 }), (links) => {
      const store = linked(links.map((link) => ({ ...link, formula: 'x + 1' })));
      let writes = 0;
      store.events.subscribe(() => writes++);
      store.setControl('p', -100);
      expect(writes).toBeLessThanOrEqual(1 + links.flatMap(({ to }) => to).length);
    }),
  );
});

test('a target moved by hand survives a re-run, an edit and a preset; default brings the link back', () => {
  const links = [{ from: ['a'], to: ['b', 'free'], reverse: true }];
  const store = linked(links, { a: 0.25, b: 0.1 });
  const state = store.capture('preset');
  store.beginRun();
  store.declare(read([...links, { from: ['a'], to: ['c'] }]).widgets);
  expect([store.value('b'), store.value('c')]).toEqual([0.1, 0.25]);
  store.setControl('a', 1);
  store.restore({ ...state, values: state.values.filter(([id]) => id !== 'free') });
  expect([store.value('b'), store.value('free')]).toEqual([0.1, 0.75]);
  store.reset();
  expect([store.value('a'), store.value('b')]).toEqual([0, 1]);
});

test.each([
  [{ from: ['a'] }, /"to" names no channel/],
  [{ from: ['a'], to: ['b'], muxFunction: 'sum' }, /"muxFunction" must be/],
  [{ from: ['a'], to: ['b'], formula: 'y' }, /uses "y"/],
  [{ from: ['a'], to: ['b'], formula: 'x *' }, /cannot be read/],
  [{ from: ['aa'], to: ['b'] }, /channel "aa"/],
  [{ from: ['a'], to: ['lamp.style.opcity'] }, /"lamp" has no property "style.opcity"/],
  [{ from: ['a'], to: ['lamp.__proto__.x'] }, /has no property/],
])('the link %j is reported', (link, message) => {
  expect(read([link]).diagnostics).toEqual([
    expect.objectContaining({ severity: 'warning', message: expect.stringMatching(message) }),
  ]);
  linked([link], { a: 1 });
  expect({}.x).toBeUndefined();
});
