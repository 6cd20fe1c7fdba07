/** Bundles the benchmark, so that the code it times runs as it does in the package. */

import { defineConfig } from 'vite';
import { csoundWasm } from '../../src/build/csound/plugin.ts';
import product from '../../src/build/vite.config.ts';

export default defineConfig({
  cacheDir: '.cache/vite',
  publicDir: false,
  plugins: [csoundWasm()],
  experimental: product.experimental,
  ssr: { noExternal: ['jsonc-parser', 'sql.js', '@csound/browser'] },
  build: { ssr: 'e2e/bench/main.ts', outDir: '.cache/bench', target: 'node20', emitAssets: true },
});
