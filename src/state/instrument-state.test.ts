import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { nodesOf, projectOf } from '../format/testing/projects.ts';
import { InstrumentState } from './instrument-state.ts';
import { presetFile, readState } from './presets/state-file.ts';

const slider = (id, range = {}, more = {}) => ({
  type: 'rotarySlider',
  channels: [{ id, range: { max: 10, increment: 0.5, ...range } }],
  ...more,
});
const storeOf = (widgets, project = projectOf('')) => new InstrumentState(nodesOf(widgets), project);

test('a control is fitted to its range, and a plain write is not', () => {
  const store = storeOf([slider('gain')]);
  const after = (action) => (action(), store.value('gain'));
  expect(after(() => store.setControl('gain', 3.3))).toBe(3.5);
  expect(after(() => store.setControl('gain', NaN))).toBe(3.5);
  expect(after(() => store.setControl('gain', '99'))).toBe(10);
  expect(after(() => store.write('gain', 12.34))).toBe(12.34);
});

test('a channel that is given to a ring at run time is no setting, and the controls keep their channels', () => {
  const store = storeOf([slider('gain'), slider('tone')]);
  const bound = store.widgets.boundTo('tone');
  store.write('lfo', 2);
  store.patch('gain', { modulation: { channel: 'lfo' } });
  expect(store.capture('preset').values.map(([id]) => id)).toEqual(['gain', 'tone']);
  expect(store.widgets.boundTo('tone')).toBe(bound);
});

test('one button of a radio group is on', () => {
  const store = storeOf(['a', 'b', 'c'].map((id) => ({ type: 'button', id, radioGroup: id === 'c' ? 2 : 1 })));
  for (const id of ['c', 'a', 'b']) store.setControl(id, 1);
  expect(['a', 'b', 'c'].map((id) => store.value(id))).toEqual([0, 1, 1]);
});

test('an edit keeps a value, unless it changes where that control starts', () => {
  const store = storeOf([slider('a'), slider('b'), slider('c')]);
  for (const id of ['a', 'b', 'c']) store.setControl(id, 8);
  store.declare(nodesOf([slider('a', {}, { zIndex: 5 }), slider('b', { defaultValue: 2 }), slider('c', { max: 5 })]));
  expect(['a', 'b', 'c'].map((id) => store.value(id))).toEqual([8, 2, 5]);
});

test("a new run keeps the controls' values and drops what Csound did to the widgets", () => {
  const store = storeOf([slider('kept'), slider('fresh', {}, { persistence: { session: false } })]);
  store.beginRun();
  for (const id of ['kept', 'fresh']) store.setControl(id, 4);
  store.patch('kept', { visible: 0 }, 'engine');
  expect(Object.fromEntries(store.forRun().values)).toEqual({ kept: 4, fresh: 0 });
  store.beginRun();
  expect([store.value('kept'), store.value('fresh'), store.widgets.find('kept').visible]).toEqual([4, 0, true]);
});

test('a state restores what presets include and nothing else', () => {
  const store = storeOf([slider('in'), slider('out', {}, { persistence: { preset: false } })]);
  for (const id of ['in', 'out']) store.setControl(id, 2);
  const state = presetFile(store.capture('preset'), store.widgets, []);
  for (const id of ['in', 'out']) store.setControl(id, 9);
  store.restore(readState(state, store.widgets));
  expect([store.value('in'), store.value('out')]).toEqual([2, 9]);
  expect(() => readState({ ...state, savoyStateVersion: 99 }, store.widgets)).toThrow('newer Savoy');
});

test('a state of version 1 opens', () => {
  const store = storeOf([slider('gain'), { type: 'textEditor', id: 'name' }, { type: 'label', id: 'sign' }]);
  store.restore(
    readState(JSON.parse(readFileSync(new URL('fixtures/state-v1.json', import.meta.url), 'utf8')), store.widgets),
  );
  expect([store.value('gain'), store.value('name'), store.widgets.find('sign').label.text]).toEqual([
    7.5,
    'Élan',
    'Stored',
  ]);
});

test("a populated list follows the project's files and keeps its choice", () => {
  const project = projectOf('', { 'kits/b10.wav': '', 'kits/notes.txt': '' });
  const populate = { directories: 'kits', fileType: 'wav', order: 'name' };
  const store = storeOf([{ type: 'comboBox', channels: [{ id: 'kit', type: 'string' }], populate }], project);
  project.files.write('kits/b9.wav', new Uint8Array());
  store.rescan();
  expect(store.widgets.find('kit').items).toEqual(['/project/kits/b9.wav', '/project/kits/b10.wav']);
  expect(store.value('kit')).toBe('/project/kits/b10.wav');
});

test('a patch cannot reach a prototype', () => {
  const store = storeOf([slider('a')]);
  store.patch('a', JSON.parse('{"__proto__": {"x": 1}, "constructor": {"prototype": {"x": 1}}}'));
  expect([{}.x, store.widgets.find('a').x]).toEqual([undefined, undefined]);
});
