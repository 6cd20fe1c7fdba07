import { afterEach, expect, test, vi } from 'vitest';
import { AutoSuspend } from './auto-suspend.ts';

afterEach(() => void vi.useRealTimers().unstubAllGlobals());

test.each([
  [false, /paused the sound/],
  [true, /cannot open an audio output/],
])('a context that does not start is explained (asked during a click: %s)', (isActive, reason) => {
  vi.useFakeTimers().stubGlobal('navigator', { userActivation: { isActive } }).stubGlobal('addEventListener', vi.fn());
  const context = Object.assign(new EventTarget(), { state: 'suspended', resume: () => new Promise(() => undefined) });
  const notices = [];
  new AutoSuspend(context, false, (message) => notices.push(message)).want(true);
  vi.runAllTimers();
  context.state = 'running';
  context.dispatchEvent(new Event('statechange'));
  expect(notices).toEqual([expect.stringMatching(reason), 'The sound is on again']);
});
