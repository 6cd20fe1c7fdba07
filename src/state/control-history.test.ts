import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readInstrument } from '../format/instrument.ts';
import { projectOf, withInterface } from '../format/testing/projects.ts';
import { ControlHistory } from './control-history.ts';
import { InstrumentState } from './instrument-state.ts';

const WIDGETS = [
  { type: 'form' },
  ...['macro', 'tone', 'level'].map((id) => ({ type: 'rotarySlider', id })),
  ...['sine', 'saw'].map((id) => ({ type: 'button', id, radioGroup: 1 })),
  { type: 'button', id: 'back', action: 'undo' },
];

function played() {
  const project = projectOf(
    withInterface({ widgets: WIDGETS, links: [{ from: ['macro'], to: ['tone'], formula: 'x / 2' }] }),
  );
  const store = new InstrumentState(readInstrument(project).widgets, project);
  const clock = { now: 0 };
  return {
    store,
    clock,
    history: new ControlHistory(store, () => clock.now),
    move: async (channel, value, gesture = 'complete', origin = clock) =>
      store.setControl(channel, value, { gesture, origin }),
    values: (...ids) => ids.map((id) => store.value(id)),
  };
}

test('a drag is one step, with what its links did and without what Csound did meanwhile', async () => {
  const { history, move, values } = played();
  await move('tone', 0.9);
  await move('macro', 0, 'begin');
  await move('macro', 0.4, 'value');
  await move('level', 0.7, 'complete', 'engine');
  await move('macro', 0.8, 'value');
  await move('macro', 0.8, 'end');
  for (const gesture of ['begin', 'end']) await move('back', Number(gesture === 'begin'), gesture);
  history.undo();
  expect(values('macro', 'tone', 'level')).toEqual([0, 0.9, 0.7]);
  history.redo();
  expect([values('macro', 'tone'), history.canRedo]).toEqual([[0.8, 0.4], false]);
});

test('what Csound drives through a link is no step; a preset and a radio group are one each', async () => {
  const { store, history, move, values } = played();
  await move('macro', 1, 'complete', 'engine');
  expect(history.canUndo).toBe(false);
  await move('sine', 1);
  await move('saw', 1);
  await store.reset({});
  history.undo();
  expect(values('macro', 'sine', 'saw')).toEqual([1, 0, 1]);
  history.undo();
  expect(values('sine', 'saw')).toEqual([1, 0]);
  await move('level', 0.5);
  expect(history.canRedo).toBe(false);
});

test('a run of small moves is one step until it pauses', async () => {
  const { history, clock, move, values } = played();
  for (const [time, value] of [
    [0, 0.01],
    [100, 0.02],
    [200, 0.03],
    [2000, 0.04],
    [2100, 0.05],
  ]) {
    clock.now = time;
    await move('level', value);
  }
  expect([history.undo(), values('level'), history.undo(), values('level')]).toEqual([
    undefined,
    [0.03],
    undefined,
    [0],
  ]);
});

test('undoing everything comes back to the start, and redoing it to the end', async () => {
  const ids = ['macro', 'tone', 'level', 'sine', 'saw'];
  const moves = fc.array(fc.tuple(fc.constantFrom(...ids), fc.constantFrom(0, 0.01, 0.3, 1)), { maxLength: 12 });
  await fc.assert(
    fc.asyncProperty(moves, async (list) => {
      const { history, move, values } = played();
      for (const [channel, value] of list) await move(channel, value);
      const end = values(...ids);
      while (history.canUndo) history.undo();
      expect(values(...ids)).toEqual([0, 0, 0, 0, 0]);
      while (history.canRedo) history.redo();
      expect(values(...ids)).toEqual(end);
    }),
    { numRuns: 40 },
  );
});
