import { expect, test } from 'vitest';
import { applyEdits } from '../../format/edits/index.ts';
import { renameInSaved } from './saved-uses.ts';

const STATE = `{"name": "old", // mine
  "cabbageWidgetsState": [{"children": [{"id": "WIDGET", "channels": [{"id": "CHANNEL", "stringValue": "old"}]}]}]}`;
const MIDI_MAP = '{"savoyMidiMapVersion": 1, "mappings": [{"channel": "CHANNEL"}, {"channel": "older"}]}';
const SNAPS = '{"old": {"CHANNEL": 1, "file": "old"}}';

test.each([
  [true, true],
  [true, false],
  [false, true],
])('presets and the MIDI map follow a rename (widget %s, channel %s)', (widget, channel) => {
  const fill = (text, id, name) => text.replace('WIDGET', id ? 'new' : 'old').replace('CHANNEL', name ? 'new' : 'old');
  for (const text of [STATE, MIDI_MAP, SNAPS, '{"old": ', '']) {
    const before = fill(text, false, false);
    const edits = renameInSaved('a', before, { from: 'old', to: 'new', widget, channel });
    expect(applyEdits(before, edits, 'a')).toBe(fill(text, widget, channel));
  }
});
