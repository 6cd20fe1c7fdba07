import { defineConfig } from 'vitest/config';
import { csoundWasm } from './src/build/csound/plugin.ts';

export default defineConfig({
  cacheDir: '.cache/vite',
  plugins: [csoundWasm()],
  test: {
    include: ['{src,widgets,e2e}/**/*.test.ts'],
    setupFiles: ['e2e/support/seed.ts'],
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
