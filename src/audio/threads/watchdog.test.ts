import { expect, onTestFinished, test, vi } from 'vitest';
import { STALL_LIMIT_SECONDS } from '../../engine/limits.ts';
import { Watchdog } from './watchdog.ts';

test('a thread is given up after a silence, and not for being slow or for a clock that jumps', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const onStall = vi.fn();
  const watchdog = new Watchdog(onStall);
  for (let round = 0; round < 10; round++) {
    watchdog.heard();
    vi.setSystemTime(Date.now() + 3_600_000);
    vi.advanceTimersByTime((STALL_LIMIT_SECONDS - 1) * 1000);
  }
  expect(onStall).not.toHaveBeenCalled();
  vi.advanceTimersByTime(600_000);
  expect(onStall).toHaveBeenCalledOnce();
});
