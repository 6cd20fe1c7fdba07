import { chromium, type Browser, type Page } from '@playwright/test';
import { ISOLATION_HEADERS as headers } from '../../src/cli/server/service.ts';
import { savoyServe } from '../../src/cli/testing/command.ts';
import { CHROMIUM_FLAGS, findChromium } from '../support/browser.ts';
import { PlayerPage } from '../support/player.ts';
import { PLAYER_PAGE } from '../support/serve.ts';
import { StudioPage } from '../support/studio.ts';
import { SAVOY } from './material.ts';

/** A browser as a visitor has it, which plays no sound before a gesture. */
export const VISITOR = CHROMIUM_FLAGS.filter((flag) => !flag.startsWith('--autoplay-policy'));

const browsers = new Map<string[], Promise<Browser>>();
let server: ReturnType<typeof savoyServe> | undefined;

/** Does some work in a page of a fresh context, with the built studio served by `savoy`. */
export async function inPage<T>(
  work: (page: Page, url: string) => Promise<T>,
  args = CHROMIUM_FLAGS,
  serviceWorkers: 'allow' | 'block' = 'block',
): Promise<T> {
  if (!browsers.has(args)) browsers.set(args, chromium.launch({ executablePath: findChromium(), args }));
  server ??= savoyServe('.', [], [process.execPath, SAVOY]);
  const [browser, { url }] = await Promise.all([browsers.get(args), server]);
  process.env.SAVOY_URL = url;
  const page = await browser.newPage({ serviceWorkers, viewport: { width: 1280, height: 720 } });
  return work(page, url).finally(() => page.close());
}

export function inStudio<T>(work: (studio: StudioPage, page: Page) => Promise<T>): Promise<T> {
  return inPage((page) => work(new StudioPage(page), page));
}

/** `savoy` does not serve the page that the tests have for a player. */
export async function playerIn(page: Page): Promise<PlayerPage> {
  await page.route('**/player.html', (route) =>
    route.fulfill({ contentType: 'text/html', body: PLAYER_PAGE, headers }),
  );
  return new PlayerPage(page);
}

/** Does some work in an empty page, where the exports of a peer's module are `window.peer`. */
export function withPeer<T>(path: string, work: (page: Page) => Promise<T>, args?: string[]): Promise<T> {
  const body = `<!doctype html><body style="margin:0"><div id="here" style="width:1000px"></div>
    <script type="module">import * as peer from './peer.js'; window.peer = peer;</script>`;
  return inPage(async (page, url) => {
    await page.route('**/peer.js', (route) => route.fulfill({ path: `node_modules/${path}` }));
    await page.route('**/peer.html', (route) => route.fulfill({ contentType: 'text/html', body, headers }));
    await page.goto(new URL('peer.html', url).href);
    await page.waitForFunction(() => window.peer);
    return work(page);
  }, args);
}

export async function closeBrowser(): Promise<void> {
  await Promise.all([...[...browsers.values()].map(async (each) => (await each).close()), (await server)?.stop()]);
}
