/** Collects the player from the built site, and makes its files find one another inside a single page. */

import { basename } from '../../../format/paths.ts';

/** Reads a file of the built site. */
export type SiteReader = (path: string) => Promise<Uint8Array>;

export interface RuntimeFile {
  name: string;
  bytes: Uint8Array;
}

const ENTRY = 'page.js';
/** A built file's name in quotation marks, with what comes before it: an import, `new URL(`, or a list of preloads. */
const REFERENCE =
  /(\bfrom\s*|\bimport\s*\(?\s*|\bnew URL\(\s*)?(["'`])(?:\.\.?\/)?(?:assets\/)?([\w.-]+-[\w-]{8}\.(?:js|wasm))\2/g;

/** The player's files, less those that `isWanted` turns down and whatever only they refer to. */
export async function collectRuntime(read: SiteReader, isWanted: (name: string) => boolean): Promise<RuntimeFile[]> {
  const files: RuntimeFile[] = [];
  // Workers, worklets and WebAssembly stand alone, so only the page's own modules are looked into.
  const isModule = new Map([[ENTRY, true]]);
  const redirect = (_found: string, use: string | undefined, _quote: string, name: string): string => {
    if (use === undefined) return '"data:text/javascript,"';
    const isImport = !use.startsWith('new');
    if (isWanted(name)) isModule.set(`assets/${name}`, isImport);
    return isImport ? `${use}"savoy/${name}"` : `${use}savoyFile("${name}")`;
  };
  for (const [path, module] of isModule) {
    const bytes = await read(path);
    const text = module ? new TextDecoder().decode(bytes).replace(REFERENCE, redirect) : undefined;
    files.push({ name: basename(path), bytes: text === undefined ? bytes : new TextEncoder().encode(text) });
  }
  return files;
}
