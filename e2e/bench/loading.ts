/** What a first visit fetches before it shows the studio, beside all that it has fetched once it plays. */

import { readFileSync } from 'node:fs';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { gzipSync } from 'node:zlib';
import { StudioPage } from '../support/studio.ts';
import { inPage, VISITOR } from './browser.ts';
import { ensure, type Row } from './measure.ts';

const MOST_KB = 2000;

/** All that the server sends until there is sound, headers too, whichever thread or service worker asked for it. */
function onTheWire(): Promise<number> {
  const visit = async (page, url: string) => {
    const address = new URL(url);
    const { hostname, port } = address;
    let bytes = 0;
    const relay = createServer((browser) => {
      const server = connect(Number(port), hostname).on('data', ({ length }) => (bytes += length));
      browser
        .on('error', () => server.destroy())
        .pipe(server)
        .on('error', () => browser.destroy())
        .pipe(browser);
    });
    await once(relay.listen(0, hostname), 'listening');
    address.port = String(relay.address().port);
    const studio = new StudioPage(page);
    await studio.goto(address.href, { firstVisit: true });
    await studio.run().finally(() => relay.close());
    return bytes / 1000;
  };
  return inPage(visit, VISITOR, 'allow');
}

export async function loading(): Promise<Row[]> {
  const rows = await requested();
  const name = 'Bytes on the wire until sound, beside the aim';
  return [...rows, { name, ours: await onTheWire(), peer: MOST_KB, unit: 'kB', atMost: 1 }];
}

function requested(): Promise<Row[]> {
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
      {
        name: 'Requested until sound, gzipped, beside the aim',
        ours: kilobytes(all, gzipSync),
        peer: MOST_KB,
        unit: 'kB',
        atMost: 1,
      },
    ];
  });
}
