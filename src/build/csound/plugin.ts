/** Gives the builds and the tests each Csound's WebAssembly, as its recipe changes it and with its loops metered. */

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { normalizePath, type Plugin } from 'vite';
import type { CsoundVersion } from '../../format/csd/csound-version.ts';
import { extractCsound, packageFile } from './extract.ts';
import { addMeter } from './meter.ts';
import { RECIPES } from './recipes.ts';

const ID = /^\0?virtual:csound([67])-wasm$/;
const ROOT = join(import.meta.dirname, '../../..');
/** The code that decides what the files hold. */
const MAKERS = [
  ...['extract', 'recipes', 'heap-growth', 'meter', 'loops', 'wasm-reader', 'wasm-writer'].map(
    (name) => `src/build/csound/${name}.ts`,
  ),
  'src/engine/wasm/exports.ts',
  'src/format/wasm-encoding.ts',
];

/** The path of the finished file, which is made when it is missing or out of date. */
function csoundWasmFile(version: CsoundVersion): string {
  const recipe = RECIPES[version];
  const hash = createHash('sha1').update(String(statSync(packageFile(recipe)).size));
  for (const path of MAKERS) hash.update(readFileSync(join(ROOT, path)));
  const folder = join(ROOT, '.cache/csound', hash.digest('hex'));
  const file = join(folder, `csound${version}.wasm`);
  if (!existsSync(file)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${file}.${process.pid}`, addMeter(extractCsound(recipe)));
    renameSync(`${file}.${process.pid}`, file);
  }
  return file;
}

/** Makes `virtual:csound6-wasm` and `virtual:csound7-wasm` export a URL: an asset's for pages, and a file's for Node. */
export function csoundWasm(): Plugin {
  return {
    name: 'csound-wasm',
    resolveId: (id) => (ID.test(id) ? `\0${id}` : undefined),
    load(id, options) {
      const version = Number(ID.exec(id)?.[1]) as CsoundVersion;
      if (!version) return undefined;
      const file = csoundWasmFile(version);
      if (!options?.ssr) return `export { default } from ${JSON.stringify(`${normalizePath(file)}?url`)};`;
      if (this.environment.mode !== 'build') return `export default ${JSON.stringify(pathToFileURL(file))};`;
      const asset = this.emitFile({ type: 'asset', fileName: `csound${version}.wasm`, source: readFileSync(file) });
      return `export default import.meta.ROLLUP_FILE_URL_${asset};`;
    },
  };
}
