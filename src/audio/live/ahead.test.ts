import { describe, expect, test } from 'vitest';
import { encodeWav } from '../../engine/files/wav.ts';
import { LONG_SOUND_BYTES } from '../../engine/limits.ts';
import { csd } from '../../engine/testing/index.ts';
import { MemoryFiles } from '../../format/files/files.ts';
import { encodeText } from '../../format/files/text.ts';
import { readInstrument } from '../../format/instrument.ts';
import { TextVersion } from '../threads/run-text.ts';
import { rehearsalInstrument } from './rehearsal.ts';
import { worklet } from './testing/worklet.ts';

const WAVE = '<Cabbage>[{"type": "genTable", "id": "wave", "file": "a.wav", "tableNumber": 1}]</Cabbage>\n';

describe.each([7, 6] as const)('on Csound %i', (version) => {
  test('a run that is compiled ahead performs nothing, and starts from the state of its Run', async () => {
    const { host, request, play, events } = await worklet(version);
    const text = csd(`giLevel chnget "level"\nprints "global code\\n"
      instr 1\nouts a(giLevel + chnget:k("early")), a(table:i(1, 1))\nendin`);
    host.update([['a.wav', encodeWav({ sampleRate: 48000, channels: [Float32Array.of(0, 0.5, 0, 0)] })]]);
    await host.prepare({ ...request(WAVE + text), state: undefined, ahead: { readsSounds: true } });
    while ((await host.advance()) === 'compiling');
    await host.rehearse({ csound: version, instrument: rehearsalInstrument(), state: { values: [] } });
    host.command({ type: 'channels', values: [['early', 0.125]], retrigger: [] });
    expect([play(8)[0].some(Boolean), events]).toEqual([false, []]);

    expect(await host.start({ values: [['level', 0.25]] })).toMatchObject({ ok: true, diagnostics: [] });
    expect(play(8).map((samples) => samples.at(-1))).toEqual([0.25, expect.closeTo(0.5, 3)]);
    expect(events.flatMap(({ lines }) => lines ?? [])).toContain('global code');
  });

  test('a long sound that is read ahead leaves the pictures alone, and one that Run reads is announced', async () => {
    const { host, request, events } = await worklet(version);
    const text = csd('gi2 ftgen 2, 0, 0, 1, "a.wav", 0, 0, 0');
    host.update([
      ['a.wav', encodeWav({ sampleRate: 48000, channels: [new Float32Array(LONG_SOUND_BYTES / 4)] }, 'float')],
    ]);
    await host.prepare({ ...request(WAVE + text), state: undefined, ahead: { readsSounds: true } });
    while ((await host.advance()) === 'compiling');
    expect(events).toEqual([]);
    await host.start({ values: [] });
    expect(events.flatMap(({ read }) => read?.table ?? [])).toEqual([2]);
  });

  test('the rehearsal is an instrument that plays', async () => {
    const { run, play, events } = await worklet(version);
    expect(await run(rehearsalInstrument().text)).toMatchObject({ ok: true, diagnostics: [] });
    expect(play(16)[0].some(Boolean)).toBe(true);
    expect(events.filter(({ type }) => type === 'diagnostic')).toEqual([]);
  });
});

test('a text with no trial is run only in silence, and only if it is sound', async () => {
  const { host, request, play } = await worklet();
  const run = (code) => host.runUntried(request(csd(`instr 1\n${code}\nendin`)));
  expect(await run('out nonsense(1)')).toMatchObject({ ok: false, needsTrial: true });
  expect(await run('out a(0.5)')).toMatchObject({ ok: true });
  expect(await run('out a(0.25)')).toMatchObject({ ok: false, needsTrial: true });
  expect(play(8)[0].at(-1)).toBe(0.5);
});

test('a version of a text holds until one of its files changes', () => {
  const files = new MemoryFiles([['main.csd', encodeText(WAVE + csd(''))]]);
  const text = () => ({ instrument: readInstrument({ main: 'main.csd', files }), files });
  for (const change of [
    () => files.write('a.udo', encodeText('')),
    () => files.write('a.udo', encodeText(';')),
    () => files.remove('a.udo'),
    () => files.write('main.csd', encodeText(csd(''))),
  ]) {
    const version = new TextVersion(text());
    expect(version.matches(text())).toBe(true);
    expect(version.matches({ files, instrument: { ...text().instrument, score: 'e' } })).toBe(false);
    change();
    expect(version.matches(text())).toBe(false);
  }
});
