/**
 * Keeps one version of the site for when there is no network: all of it, but a Csound only once a page has used it.
 * It is a classic script, so it imports nothing.
 */

/** The build writes this above the script. So does the export of a site, which `isWhole`: it has only the Csound that it needs. */
declare const SITE: { version: string; files: string[]; isWhole?: boolean };

interface WorkerEvent extends Event {
  request: Request;
  data: unknown;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

const worker = self as unknown as {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};
const { scope } = worker.registration;
/** Several copies of the studio may share one origin, each under its own path. */
const CACHE_PREFIX = `savoy ${scope} `;
const CACHE = CACHE_PREFIX + SITE.version;
/** Some hosts redirect `index.html` to its folder, and a page may not be opened from a stored redirect. */
const keyOf = (url: string): string =>
  url.replace(/[?#].*/, '').replace(/index\.html$/, (name, at) => (at === scope.length ? '' : name));
const KEYS = new Set(SITE.files.map((file) => keyOf(new URL(file, scope).href)));
/** The names in `assets/` hold a hash of their contents, so a stored copy is never stale. */
const isImmutable = (key: string): boolean => key.startsWith(`${scope}assets/`);

/** "6" or "7" for a Csound's WebAssembly. A name with no number is Csound 7's. */
const csoundOf = (url: string): string | undefined =>
  /\/csound(\d?)-[^/]*\.wasm$/.exec(url)?.map((version) => version || '7')[1];

/** Few at a time and at low priority, so that whatever the page asks for meanwhile goes first. */
const FETCHES_AT_ONCE = 3;

/** What an older version holds under an unchanging name is not fetched again. */
async function store(keys: string[]): Promise<void> {
  const cache = await caches.open(CACHE);
  const add = async (key: string): Promise<void> => {
    const held = isImmutable(key) ? await caches.match(key, { ignoreVary: true }) : undefined;
    await (held
      ? cache.put(key, held)
      : cache.add(new Request(key, { cache: isImmutable(key) ? 'default' : 'no-cache', priority: 'low' })));
  };
  const left = keys.values();
  const work = async (): Promise<void> => {
    for (const key of left) await add(key);
  };
  await Promise.all(Array.from({ length: FETCHES_AT_ONCE }, work));
}

/** The Csounds to keep are those that an older version kept. */
async function install(): Promise<void> {
  const used = new Set<string | undefined>([undefined]);
  for (const name of (await caches.keys()).filter((each) => each.startsWith(CACHE_PREFIX)))
    for (const { url } of await (await caches.open(name)).keys()) used.add(csoundOf(url));
  await store([...KEYS].filter((key) => SITE.isWhole ?? used.has(csoundOf(key))));
}

/** A page says which Csound it has loaded. */
async function keep(key: string): Promise<void> {
  if (KEYS.has(key) && !(await caches.match(key, { cacheName: CACHE, ignoreVary: true }))) await store([key]);
}

/** This waits until no tab runs the older version, so none loses its files. */
async function activate(): Promise<void> {
  for (const name of await caches.keys())
    if (name.startsWith(CACHE_PREFIX) && name !== CACHE) await caches.delete(name);
  await worker.clients.claim();
}

async function respond(request: Request, key: string): Promise<Response> {
  const stored = await caches.match(key, { cacheName: CACHE, ignoreVary: true });
  if (!stored) return fetch(request);
  if (isImmutable(key)) return stored;
  const fresh = await fetch(request).catch(() => undefined);
  return fresh && fresh.status < 500 ? fresh : stored;
}

worker.addEventListener('install', (event) => event.waitUntil(install()));
worker.addEventListener('activate', (event) => event.waitUntil(activate()));
worker.addEventListener('message', (event) => event.waitUntil(keep(String(event.data))));
worker.addEventListener('fetch', (event) => {
  const key = keyOf(event.request.url);
  if (event.request.method === 'GET' && KEYS.has(key)) event.respondWith(respond(event.request, key));
});

export {};
