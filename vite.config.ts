import { defineConfig } from 'vite';
import { csoundWasm } from './csound.config.ts';

/** Cross-origin isolation gives the page SharedArrayBuffer, which the database mailbox needs. */
const headers = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

export default defineConfig({
  base: './',
  cacheDir: '.cache/vite',
  plugins: [csoundWasm()],
  server: { headers },
  preview: { headers },
  worker: { format: 'es' },
  build: {
    outDir: 'dist/web',
    target: 'es2023',
    reportCompressedSize: false,
    rolldownOptions: {
      input: { index: 'index.html', savoy: 'src/player/index.ts' },
      preserveEntrySignatures: 'exports-only',
      output: { entryFileNames: ({ name }) => (name === 'savoy' ? 'savoy.js' : 'assets/[name]-[hash].js') },
    },
  },
});
