import type { Page } from '@playwright/test';
import { execFileSync } from 'node:child_process';

/** What a page holds after a collection. `bytes` are those of its own thread: objects, buffers and elements. */
export async function holdings(page: Page) {
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable');
  // The first collection frees the wrappers that keep elements and audio nodes alive until the second.
  for (let round = 0; round < 2; round++) await session.send('HeapProfiler.collectGarbage');
  const { usedSize, embedderHeapUsedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
  const { metrics } = await session.send('Performance.getMetrics');
  await session.detach();
  const count = (name: string) => metrics.find((metric) => metric.name === name).value;
  return {
    bytes: usedSize + embedderHeapUsedSize + backingStorageSize,
    nodes: count('Nodes'),
    listeners: count('JSEventListeners'),
    audioNodes: count('AudioHandlers'),
    workers: page.workers().length,
  };
}

/** The resident bytes of the largest page's process, which holds its audio thread and its Workers too. */
export async function residentBytes(page: Page): Promise<number> {
  const session = await page.context().browser().newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  const ids = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id);
  const kilobytes = execFileSync('ps', ['-o', 'rss=', '-p', ids.join()], { encoding: 'utf8' });
  return 1024 * Math.max(...kilobytes.trim().split(/\s+/).map(Number));
}
