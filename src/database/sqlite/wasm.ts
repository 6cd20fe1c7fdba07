import { unpackWasm } from '../../format/wasm-packing.ts';

async function fetchWasm(): Promise<ArrayBuffer> {
  // Node cannot fetch a file, so its bundle holds the bytes.
  const { default: url } = import.meta.env.SSR
    ? await import('sql.js/dist/sql-wasm-browser.wasm?url&inline')
    : await import('sql.js/dist/sql-wasm-browser.wasm?url');
  const response = await fetch(url);
  if (!response.ok) throw new Error(`SQLite could not be loaded (HTTP ${response.status})`);
  return unpackWasm(await response.arrayBuffer());
}

let fetching: Promise<ArrayBuffer> | undefined;

/** The WebAssembly of sql.js, fetched once. After a failure the next call tries again. */
export function sqliteWasm(): Promise<ArrayBuffer> {
  return (fetching ??= fetchWasm().catch((error: unknown) => {
    fetching = undefined;
    throw error;
  }));
}
