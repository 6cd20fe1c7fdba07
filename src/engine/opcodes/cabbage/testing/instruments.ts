import { csd, play, type PlayOptions, type TestRun } from '../../../testing/index.ts';

export const slider = (id, range = {}, rest = {}) => ({
  type: 'horizontalSlider',
  channels: [{ id, range: { min: 0, max: 100, ...range } }],
  ...rest,
});

/** Plays one endless instrument. */
export const playing = (body: string, widgets: object[] = [], options: PlayOptions = {}) =>
  play(csd(`instr 1\n${body}\nendin`, { widgets }), options);

/** The values of some channels. */
export const channels = (run: TestRun, ...names: string[]) => names.map((name) => run.channel(name));

export const patchesOf = (run: TestRun) => run.eventsOf('patches').flatMap(({ patches }) => patches);

export const valuesOf = (run: TestRun) => run.eventsOf('values').flatMap(({ values }) => values);

export const warningsOf = (run: TestRun) =>
  run.diagnostics.filter(({ severity }) => severity === 'warning').map(({ message }) => message);

/** Runs each call in a note of its own, and gives the errors. */
export async function errorsOf(calls: string[], widgets: object[] = [], global = '') {
  const orchestra = calls.map((call, i) => `instr ${i + 1}\n${call}\nendin`).join('\n');
  const score = calls.map((_, i) => `i${i + 1} ${i / 100} 1`).join('\n');
  const run = await play(csd(`${global}\n${orchestra}`, { widgets, score }));
  run.render(calls.length / 100 + 0.01);
  return run.errors;
}
