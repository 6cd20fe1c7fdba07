/** What a first visit fetches before it shows the studio, beside all that it has fetched once it plays. */

import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { StudioPage } from '../support/studio.ts';
import { inPage } from './browser.ts';
import { ensure, type Row } from './measure.ts';

export function loading(): Promise<Row[]> {
  return inPage(async (page, url) => {
    const all = new Set<string>();
    page.context().on('request', (request) => all.add(request.url()));
    const studio = new StudioPage(page);
    await studio.goto(url);
    await studio.run();
    const early = await page.evaluate(() => {
      const [{ startTime }] = performance.getEntriesByName('first-contentful-paint');
      const before = performance.getEntriesByType('resource').filter(({ responseEnd }) => responseEnd <= startTime);
      return [location.href, ...before.map(({ name }) => name)];
    });
    ensure(!early.some((name) => name.endsWith('.wasm')), 'the engine was loaded before the first paint');
    const kilobytes = (urls: Iterable<string>, pack = (bytes: Buffer) => bytes) =>
      [...urls]
        .filter((each) => each.startsWith('http') && !each.includes('/api/'))
        .map((each) => readFileSync(`dist/web${new URL(each).pathname.replace(/\/$/, '/index.html')}`))
        .reduce((sum, bytes) => sum + pack(bytes).length / 1000, 0);
    const name = 'Bytes before the first paint, beside those until sound';
    return [
      { name, ours: kilobytes(early), peer: kilobytes(all), unit: 'kB' },
      { name: 'The same, gzipped', ours: kilobytes(early, gzipSync), peer: kilobytes(all, gzipSync), unit: 'kB' },
    ];
  });
}
