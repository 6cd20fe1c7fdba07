/** A plug-in comes from another origin, and may share its page and audio thread with other copies of Savoy. */

import { DATABASE_WORKLET_URL } from '../audio/databases/database-host.ts';
import { ENGINE_SCRIPT_URL, ENGINE_URLS, type EngineUrls } from '../audio/threads/thread-link.ts';
import workletUrl from './wam-worklet.ts?worker&url';

export function randomId(): string {
  return [...crypto.getRandomValues(new Uint32Array(2))].map((number) => number.toString(36)).join('');
}

/** Is part of every name that this copy of the code gives to something page-wide. */
export const COPY_ID = randomId();

/** Remembers what it loads. After a failure the next call tries again. */
export function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () =>
    (loading ??= load().catch((error: unknown) => {
      loading = undefined;
      throw error;
    }));
}

export async function download(url: string): Promise<Response> {
  const response = await fetch(url).catch((cause: unknown) => {
    throw new Error(`${url} could not be loaded. Its server must be reachable, and allow this page with CORS`, {
      cause,
    });
  });
  if (!response.ok) throw new Error(`${url} could not be loaded (HTTP ${response.status})`);
  return response;
}

/** Gives a script an address of the page's own origin, as a Worker needs, and tells it which copy it belongs to. */
function localScript(url: string): () => Promise<string> {
  return once(async () => {
    const parts = [`const SAVOY_COPY = "${COPY_ID}";\n`, await (await download(url)).blob()];
    return URL.createObjectURL(new Blob(parts, { type: 'text/javascript' }));
  });
}

const worklet = localScript(workletUrl);
const worker = localScript(ENGINE_SCRIPT_URL);
export const databaseWorklet = localScript(DATABASE_WORKLET_URL);

export async function engineUrls(): Promise<EngineUrls> {
  const urls = await Promise.all([worklet(), worker()]);
  return { wasm: ENGINE_URLS.wasm, worklet: urls[0], worker: urls[1] };
}
