/** Gives the builds and the tests each Csound's WebAssembly, and that of the Fourier transform. */

import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { normalizePath, type Plugin } from 'vite';
import type { CsoundVersion } from '../../format/csd/csound-version.ts';
import { csoundWasmFile, fftFile } from './files.ts';

const ID = /^\0?virtual:csound([67])-wasm$/;
const FFT = 'virtual:fft-wasm';

/**
 * Makes `virtual:csound6-wasm` and `virtual:csound7-wasm` export a URL: an asset's for pages, and a file's for Node.
 * `virtual:fft-wasm` is small, and exports its bytes, since an audio thread cannot fetch.
 */
export function csoundWasm(): Plugin {
  return {
    name: 'csound-wasm',
    resolveId: (id) => (ID.test(id) || id === FFT ? `\0${id}` : undefined),
    async load(id, options) {
      if (id === `\0${FFT}`) return `export default Uint8Array.of(${readFileSync(await fftFile()).join()});`;
      const version = Number(ID.exec(id)?.[1]) as CsoundVersion;
      if (!version) return undefined;
      const file = await csoundWasmFile(version);
      if (!options?.ssr) return `export { default } from ${JSON.stringify(`${normalizePath(file)}?url`)};`;
      if (this.environment.mode !== 'build') return `export default ${JSON.stringify(pathToFileURL(file))};`;
      const asset = this.emitFile({ type: 'asset', fileName: `csound${version}.wasm`, source: readFileSync(file) });
      return `export default import.meta.ROLLUP_FILE_URL_${asset};`;
    },
  };
}
