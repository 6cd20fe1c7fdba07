import { expect, onTestFinished, test, vi } from 'vitest';
import { countTo, ENDLESS, value } from '../testing/ask.ts';
import { inThread } from '../testing/hosts.ts';

async function withClock(read: () => number) {
  const { databases } = await inThread({ limitMs: 300 });
  vi.spyOn(Date, 'now').mockImplementation(read);
  onTestFinished(() => void vi.restoreAllMocks());
  return databases.connect();
}

test('a query survives a clock that jumps, and an endless one is stopped by its work alone', async () => {
  let looks = 0;
  const db = await withClock(() => (looks++ < 40 ? 0 : 3_600_000));
  expect(value(db, `${countTo(50_000)} SELECT count(*) FROM n`)).toBe('50000');
  expect(looks).toBeGreaterThan(40);
  expect(() => value(db, ENDLESS)).toThrow('the query was stopped');
});

test('a query whose every step is slow is stopped by the clock', async () => {
  let now = 0;
  const db = await withClock(() => (now += 100));
  expect(() => value(db, `${countTo(50_000)} SELECT count(*) FROM n`)).toThrow('the query was stopped');
});
