import { expect, test } from 'vitest';
import { csd, play } from '../testing/index.ts';

test.each(['prints "note %d\\n", p4', 'printks "note %d\\n", 1, p4'])('%s takes no memory for good', async (line) => {
  const notes = 'kNote init 0\nkTick metro 500\nkNote += kTick\nschedkwhen kTick, 0, 0, 2, 0, 0.0015, kNote';
  const run = await play(csd(`instr 1\n${notes}\nendin\ninstr 2\n${line}\nendin`));
  const { api } = run.instance.csound;
  const endOfHeapAfter = (seconds: number) => {
    run.render(seconds);
    const address = api.malloc(2 ** 21);
    api.free(address);
    return address;
  };
  expect(endOfHeapAfter(1.5)).toBe(endOfHeapAfter(0.4));
  expect(run.console).toContain('note 1\nnote 2\n');
  expect(run.console).toContain('note 899\nnote 900\n');
});

test('printks follows a format that changes, from note to note and within one', async () => {
  const orchestra = `instr 1
  Sformat sprintfk "%d, %d\\n", p4, timeinsts() > 0.015 ? 1 : 0
  printks Sformat, 0.01
endin`;
  const run = await play(csd(orchestra, { score: 'i1 0 0.025 1\ni1 0.1 0.025 1\ni1 0.2 0.025 2' }));
  run.render(0.3);
  const lines = run.console.split('\n').filter((line, index, all) => line !== all[index - 1]);
  expect(lines).toEqual(['1, 0', '1, 1', '1, 0', '1, 1', '2, 0', '2, 1']);
});
