/** Collects the player from the built site, and makes its files find one another inside a single page. */

import { basename, dirname, projectPath } from '../../../format/files/paths.ts';

/** Reads a file of the built site. */
export type SiteReader = (path: string) => Promise<Uint8Array>;

export interface RuntimeFile {
  name: string;
  bytes: Uint8Array;
}

const ENTRY = 'page.js';
/** The path in an import. The package's entries are among these, and have no hash in their names. */
const IMPORT = /(\bfrom\s*|\bimport\s*\(?\s*)(["'`])(\.\.?\/[\w./-]+\.js)\2/g;
/** Any other built file's name in quotation marks: after `new URL(`, or in a list of preloads. */
const ASSET = /(\bnew URL\(\s*)?(["'`])(?:\.\.?\/)?(?:assets\/)?([\w.-]+-[\w-]{8}\.(?:js|wasm))\2/g;

/** The player's files, less those that `isWanted` turns down and whatever only they refer to. */
export async function collectRuntime(read: SiteReader, isWanted: (name: string) => boolean): Promise<RuntimeFile[]> {
  const files: RuntimeFile[] = [];
  // Workers, worklets and WebAssembly stand alone, so only the page's own modules are looked into.
  const isModule = new Map([[ENTRY, true]]);
  const redirect = (code: string, folder: string): string =>
    code
      .replace(IMPORT, (_found, use: string, _quote: string, path: string) => {
        if (isWanted(basename(path))) isModule.set(projectPath(path, folder)!, true);
        return `${use}"savoy/${basename(path)}"`;
      })
      .replace(ASSET, (_found, use: string | undefined, _quote: string, name: string) => {
        if (use === undefined) return '"data:text/javascript,"';
        if (isWanted(name)) isModule.set(`assets/${name}`, false);
        return `${use}savoyFile("${name}")`;
      });
  for (const [path, module] of isModule) {
    const bytes = await read(path);
    const code = module ? redirect(new TextDecoder().decode(bytes), dirname(path)) : undefined;
    files.push({ name: basename(path), bytes: code === undefined ? bytes : new TextEncoder().encode(code) });
  }
  return files;
}
