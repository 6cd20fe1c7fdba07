import { expect, test } from 'vitest';
import { InstrumentState } from '../../state/instrument-state.ts';
import { encodeText } from '../files/text.ts';
import { readInstrument } from '../instrument.ts';
import { capturePreset, formatSnaps, parseSnaps } from './snaps.ts';
import { EVERYTHING, legacyProject } from './testing/lines.ts';

function open(snaps: string | Uint8Array, name = 'main.snaps') {
  const project = legacyProject(EVERYTHING, { [name]: snaps });
  const { widgets, diagnostics } = readInstrument(project);
  return { store: new InstrumentState(widgets, project), diagnostics };
}

const JSON_SNAPS = `{"Süß": {"tilt": -2, "name": "Bo", "x": {"X": 5, "Y": 0.5}, "low": {"Range Min": 3, "Range Max": 4}},
  "808": {"tilt": 6}}`;

test.each([
  JSON_SNAPS,
  encodeText(JSON_SNAPS, { encoding: 'utf-16le', byteOrderMark: true, lineEnd: '\r\n' }),
  encodeText(JSON_SNAPS, { encoding: 'windows-1252', byteOrderMark: false, lineEnd: '\r' }),
])('choosing a preset moves the controls (%#)', (snaps) => {
  const { store } = open(snaps, 'MAIN.snaps');
  expect(store.widgets.find('preset')?.items).toEqual(['Süß', '808']);
  store.setControl('preset', 'Süß');
  const values = ['preset', 'tilt', 'name', 'x', 'y', 'low', 'high', 'level'].map((id) => store.value(id));
  expect(values).toEqual(['Süß', -2, 'Bo', 5, 0.5, 3, 4, 0.5]);
});

test('the early XML form is read', () => {
  const { store } = open(`<?xml version="1.0"?>\n<CABBAGE_PRESETS>
    <PRESET0 PresetName="Up &amp; down" tilt="1.50000"\n y='-1'/><PRESET1 PresetName="B" tilt="2"/></CABBAGE_PRESETS>`);
  store.setControl('preset', 1);
  expect(['preset', 'tilt', 'y'].map((id) => store.value(id))).toEqual(['Up & down', 1.5, -1]);
});

test('a saved preset restores every value', () => {
  const { store } = open('');
  const changes = Object.entries({ tilt: 3, y: -0.25, high: 80, list: 'One', start: 100, length: 50 });
  for (const [id, value] of changes) store.setControl(id, value);
  const widgets = store.widgets.nodes.map(({ props }) => props);
  const text = formatSnaps(new Map([['Mine', capturePreset(widgets, (id) => store.value(id))]]));
  expect(parseSnaps(text).get('Mine')).not.toHaveProperty('preset');
  const other = open(text).store;
  other.setControl('preset', 'Mine');
  expect(changes.map(([id]) => [id, other.value(id)])).toEqual(changes);
});

test('a damaged file is named, with the line', () => {
  expect(open('{"A": {\n"tilt" 1}}').diagnostics[0]?.message).toBe(
    'The presets in "main.snaps" cannot be read: on line 2, a colon is missing after the name',
  );
});
