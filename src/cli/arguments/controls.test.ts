import { expect, test } from 'vitest';
import { legacyProject } from '../../format/cabbage2/testing/lines.ts';
import { readInstrument } from '../../format/instrument.ts';
import { InstrumentState } from '../../state/instrument-state.ts';
import { resolveControls } from '../jobs/starting-values.ts';
import { readControl } from './controls.ts';

const project = legacyProject(
  `listbox channel("list") channelType("string") populate("*.wav", "kit")
   combobox channel("menu") channelType("string") populate("*.wav", "kit")
   combobox channel("place") populate("*.wav", "kit")`,
  { 'kit/808.wav': '', 'kit/Kick.wav': '', 'kit/Snare 2.wav': '' },
);

function chosenBy(setting: string) {
  const diagnostics = [];
  const [{ channel, value }] = resolveControls([readControl(setting)], project, project.files, diagnostics);
  const store = new InstrumentState(readInstrument(project).widgets, project);
  store.setControl(channel, value);
  return [store.value(channel), ...diagnostics.map(({ message }) => message)];
}

test.each([
  ['2', 'Kick', 2],
  ['kick', 'Kick', 2],
  ['Snare 2.wav', 'Snare 2', 3],
  ['kit/Kick.wav', 'Kick', 2],
  ['808', '808', 1],
])('--set chooses "%s" from a populated list', (text, name, place) => {
  const chosen = ['list', 'menu', 'place'].map((channel) => chosenBy(`${channel}=${text}`));
  expect(chosen).toEqual([[`/project/kit/${name}.wav`], [name], [place]]);
});

test('--set says when a list has no such item', () => {
  expect(chosenBy('place=9')).toEqual([3, '"9" is not one of the items of "place", which are numbered from 1 to 3']);
  expect(() => chosenBy('place=Tom')).toThrow('needs a number');
});
