import { expect, test } from 'vitest';
import { renameInSaved } from './renames.ts';

const STATE = `{"name": "old", // mine
  "cabbageWidgetsState": [{"children": [{"id": "WIDGET", "channels": [{"id": "CHANNEL", "stringValue": "old"}]}]}]}`;
const MIDI_MAP = '{"savoyMidiMapVersion": 1, "mappings": [{"channel": "CHANNEL"}, {"channel": "older"}]}';
const SNAPS = '{"old": {"CHANNEL": 1, "file": "old"}}';
const XML = '<CABBAGE_PRESETS><PRESET0 PresetName=" old=\'1\'" CHANNEL="1" older="2"/></CABBAGE_PRESETS>';

test.each([
  [true, true],
  [true, false],
  [false, true],
])('presets and the MIDI map follow a rename (widget %s, channel %s)', (widget, channel) => {
  const fill = (text, id, name) => text.replace('WIDGET', id ? 'new' : 'old').replace('CHANNEL', name ? 'new' : 'old');
  for (const text of [STATE, MIDI_MAP, SNAPS, XML, '{"old": ', '']) {
    const before = fill(text, false, false);
    expect(renameInSaved(before, { from: 'old', to: 'new', widget, channel })).toBe(fill(text, widget, channel));
  }
});
