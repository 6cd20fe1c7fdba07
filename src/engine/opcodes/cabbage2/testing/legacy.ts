import { csd, play, type PlayOptions, type TestRun } from '../../../testing/index.ts';

/** A Cabbage 2 file whose instrument 1 plays for ever. A form that polls every 4 k-cycles is added unless there is one. */
export function legacyCsd(lines: string, orchestra: string, score?: string) {
  const form = /^form/m.test(lines) ? '' : 'form size(400, 300) guiRefresh(4)\n';
  return `<Cabbage>\n${form}${lines}\n</Cabbage>\n${csd(orchestra, { score })}`;
}

export function playLegacy(lines: string, body: string, options?: PlayOptions) {
  return play(legacyCsd(lines, `instr 1\n${body}\nendin`), options);
}

export function problemsOf(run: TestRun) {
  return run.diagnostics.map(({ severity, message }) => `${severity}: ${message}`);
}
