import { expect, test } from 'vitest';
import { decodeText } from '../../../format/files/text.ts';
import { csd, pitch, play } from '../../testing/index.ts';
import { joinPath } from './file-names.ts';
import { channels, errorsOf, patchesOf, playing, slider, valuesOf, warningsOf } from './testing/instruments.ts';

test('a saved state restores the sound, the controls and the widgets stored in full', async () => {
  const orchestra = `cabbageCreate {{ {"type": "checkBox", "id": "made"} }}
    instr 1
      out oscili(0.5, cabbageGetValue("tune") * 10)
      schedkwhen trigger(chnget:k("save"), 0.5, 0), 0, 0, "Save", 0, 0
      schedkwhen trigger(chnget:k("load"), 0.5, 0), 0, 0, "Load", 0, 0
    endin
    instr Save
      cabbageSet "title", "text", "Saved"
      Sfull[] fillarray "title", ""
      cabbageSaveState strcat(chnget:S("CSD_PATH"), "/states/new/a.json"), Sfull
    endin
    instr Load
      cabbageLoadState "states/new/a.json"
    endin`;
  const widgets = [
    { type: 'groupBox', children: [slider('tune', { defaultValue: 20 })] },
    slider('volume', {}, { persistence: { preset: false } }),
    { type: 'fileButton', channels: [{ id: 'kit' }] },
    { type: 'label', id: 'title' },
  ];
  const text = csd(orchestra, { widgets });
  const saving = await play(text, { main: 'pad/main.csd' });
  saving.set({ tune: 44, volume: 9, kit: 'dry.wav', made: 1, save: 1 }).step(3);
  const file = saving.files.read('pad/states/new/a.json');
  const entries = JSON.parse(decodeText(file)).cabbageWidgetsState;
  expect(entries.map(({ id, type }) => type ?? id)).toEqual(['tune', 'kit', 'label', 'made']);

  const run = await play(text, { main: 'pad/main.csd', files: { 'pad/states/new/a.json': file } });
  run.set({ volume: 3, load: 1 }).step(3);
  expect(valuesOf(run)).toEqual(Object.entries({ tune: 44, kit: 'dry.wav', made: 1 }));
  expect(patchesOf(run)).toMatchObject([['title', { label: { text: 'Saved' } }]]);
  expect(run.events.at(-1)).toEqual({ type: 'stateLoaded' });
  expect(run.channel('volume')).toBe(3);
  expect(pitch(run.render(0.1)[0])).toBeCloseTo(440, 0);
});

test("desktop Cabbage's state files load, and one that is missing or broken changes nothing", async () => {
  const state = { cabbageWidgetsState: [{ id: 'other', channels: [{ id: 'drive', range: { value: 4 } }] }] };
  const run = await playing(
    `cabbageLoadState "/Users/ada/synth/Warm.json"
     ${['none.json', 'cut.json', 'list.json'].map((name) => `cabbageLoadState "${name}"`).join('\n')}
     chnset chnget:k("drive"), "heard"`,
    [slider('drive')],
    { files: { 'warm.json': `\ufeff${JSON.stringify(state)}\r\n`, 'cut.json': '{"cabbage', 'list.json': '[]' } },
  );
  expect(run.step().channel('heard')).toBe(4);
  expect(warningsOf(run)).toEqual([
    expect.stringMatching(/"none.json" was not loaded: there is no such file/),
    expect.stringMatching(/"cut.json" was not loaded: bad JSON/),
    expect.stringMatching(/"list.json" was not loaded: it has no "cabbageWidgetsState"/),
  ]);
  expect(await errorsOf(['cabbageSaveState ""', 'cabbageSaveState "main.csd/a.json"'])).toEqual([
    expect.stringContaining('the path is empty'),
    expect.stringContaining('"main.csd" is a file, not a folder'),
  ]);
});

test('files are listed by name, and a made-up name is free and creates nothing', async () => {
  const names = ['kit/hit 10.wav', 'kit/hit 2.WAV', 'kit/air.ogg', 'kit/notes.txt', 'kit/old.wav/x.wav'];
  const run = await playing(
    `Ssounds[] cabbageGetFiles cabbageJoinPath(chnget:S("CSD_PATH"), "kit"), ".wav;.ogg"
     Sall[] cabbageGetFiles "kit", ""
     Snone[] cabbageGetFiles "nowhere", ""
     chnset sprintf("%s|%s|%s", Ssounds[0], Ssounds[1], Ssounds[2]), "sounds"
     chnset sprintf("%d %d %d", lenarray(Ssounds), lenarray(Sall), lenarray(Snone)), "counts"
     chnset cabbageCreateFileName("takes", ".wav"), "name"`,
    [],
    { files: Object.fromEntries(names.map((name) => [name, ''])) },
  );
  expect(channels(run.step(), 'sounds', 'counts', 'name')).toEqual([
    '/project/kit/air.ogg|/project/kit/hit 2.WAV|/project/kit/hit 10.wav',
    '3 4 0',
    expect.stringMatching(/^\/project\/takes\/[a-z]+-[a-z]+\.wav$/),
  ]);
  expect(run.eventsOf('file')).toEqual([]);
  expect(joinPath(['/a/', '/b', '', '..', 'take', '.wav'])).toBe('/a/b/../take.wav');
});

test("a genTable's declared file is in its table for global code, and a bad one is named", async () => {
  const recording = await play(csd('instr 1\nfout "hum.wav", 16, a(0.25)\nendin', { score: 'i1 0 0.1' }));
  recording.render(0.2);
  const table = (tableNumber, file) => ({ type: 'genTable', id: `view${tableNumber}`, tableNumber, file });
  const orchestra = `chnset sprintf("%d %d %g", ftlen(3), ftsr(3), table:i(100, 3)), "table"
    cabbageCreate {{ {"type": "genTable", "tableNumber": 6, "file": "hum.wav"} }}
    chnset ftlen(6), "made"`;
  const run = await play(
    csd(orchestra, {
      widgets: [table(3, 'Hum.wav'), table(4, 'gone.wav'), table(5, 'bad.wav'), table(0, 'shown.wav')],
    }),
    {
      files: { 'media/hum.wav': recording.files.read('hum.wav'), 'bad.wav': 'This is not a sound, whatever its name.' },
    },
  );
  expect(channels(run, 'table', 'made')).toEqual(['4800 48000 0.25', 4800]);
  expect(run.diagnostics.filter(({ severity }) => severity === 'warning')).toEqual([
    { severity: 'warning', line: 2, message: expect.stringContaining('"gone.wav" of "view4" is not in the project') },
    { severity: 'warning', line: 2, message: expect.stringContaining('"bad.wav" of "view5" cannot be read') },
    { severity: 'warning', line: 2, message: 'The sound "shown.wav" of "view0" is not in the project' },
  ]);
});
