import { expect, test } from 'vitest';
import { nodesOf, projectOf } from '../../format/testing/projects.ts';
import { InstrumentState } from '../../state/instrument-state.ts';
import { keepControls } from './controls.ts';

test('widgets that the orchestra creates are put back too, even after a visit without a Run', async () => {
  const steps = nodesOf([{ type: 'checkBox', channels: [{ id: 'step' }] }]).slice(1);
  let stored = [];
  const visit = () => {
    const store = new InstrumentState(nodesOf([{ type: 'rotarySlider', channels: [{ id: 'gain' }] }]), projectOf(''));
    keepControls(store, stored, (controls) => (stored = controls));
    return store;
  };
  const first = visit();
  first.create(steps, 'engine');
  first.setControl('step', 1, { origin: {} });
  await expect.poll(() => stored).toHaveLength(1);
  visit().setControl('gain', 0.5, { origin: {} });
  await expect.poll(() => stored).toHaveLength(2);

  const last = visit();
  last.restart();
  last.create(steps, 'engine');
  expect([last.value('gain'), last.value('step')]).toEqual([0.5, 1]);
});
