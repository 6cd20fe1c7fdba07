import { unpackWasm } from '../../format/wasm-packing.ts';

export async function fetchWasm(url: string): Promise<BufferSource> {
  // Node cannot fetch a file.
  if (import.meta.env.SSR && url.startsWith('file:')) {
    return process.getBuiltinModule('node:fs').promises.readFile(new URL(url));
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`Csound could not be loaded (HTTP ${response.status})`);
  return unpackWasm(await response.arrayBuffer());
}

const modules = new Map<string, Promise<WebAssembly.Module>>();

/** The compiled module, which every run instantiates afresh. After a failure the next call tries again. */
export function compileWasm(url: string): Promise<WebAssembly.Module> {
  let module = modules.get(url);
  if (!module) {
    module = fetchWasm(url).then((bytes) => WebAssembly.compile(bytes));
    module.catch(() => modules.delete(url));
    modules.set(url, module);
  }
  return module;
}
