import { expect, onTestFinished, test, vi } from 'vitest';
import { Heap } from './heap.ts';

test('while a counter makes new strings, one in use is never decoded again, and the idle ones are forgotten', () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const heap = new Heap(new WebAssembly.Memory({ initial: 1 }));
  const decode = vi.spyOn(heap, 'decode');
  const read = (text: string) => (heap.writeText(8, text), expect(heap.text(8)).toBe(text));
  for (let second = 0; second < 60; second++) {
    read('gain');
    read(`Note ${second}`);
    vi.advanceTimersByTime(1000);
  }
  expect(decode).toHaveBeenCalledTimes(61);
  read('Note 58');
  expect(decode).toHaveBeenCalledTimes(61);
  read('Note 40');
  expect(decode).toHaveBeenCalledTimes(62);
});
