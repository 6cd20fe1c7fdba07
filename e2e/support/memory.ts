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

/** The resident bytes of the largest page's process, with its audio thread and Workers, and of the browser's others. */
export async function residentBytes(page: Page): Promise<{ page: number; others: number }> {
  const session = await page.context().browser().newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  const bytesOf = (processes: { id: number }[]) =>
    execFileSync('ps', ['-o', 'rss=', '-p', processes.map(({ id }) => id).join()], { encoding: 'utf8' })
      .trim()
      .split(/\s+/)
      .map((kilobytes) => 1024 * Number(kilobytes));
  const largest = Math.max(...bytesOf(processInfo.filter(({ type }) => type === 'renderer')));
  return { page: largest, others: bytesOf(processInfo).reduce((sum, bytes) => sum + bytes, -largest) };
}
